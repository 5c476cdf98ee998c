import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { FINITE, ITERATION_DEFAULTS, ITERATION_RULES, type IterationOptions, VERTICES } from '../options.js';
import { VALUES } from '../outputs.js';
import { gather, strengths } from '../projection/adjacency.js';
import { OPPOSITE, type Projection } from '../projection/projection.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';

/** The options of {@link pageRank}. */
export interface PageRankOptions extends IterationOptions {
  /** The chance of following an edge rather than starting anew. Default: 0.85. */
  readonly damping?: number;
  /** For personalised PageRank, the vertices at which every walk starts. Default: all. */
  readonly sources?: readonly number[];
}

/**
 * How likely a random walk is to be at each vertex. The ranks sum to 1, and a walk that meets a dead end
 * starts anew. The direction is `'out'` by default.
 *
 * @example
 * ```ts
 * const ranks = await pageRank(db, { edgeLabel: 'route' });
 * console.log(ranks.top(10));
 * ```
 */
export function pageRank(graph: ReadableGraph, options?: PageRankOptions): Promise<VertexValues> {
  return runOn(graph, PAGE_RANK, options);
}

export const PAGE_RANK: Algorithm<PageRankOptions, ValueTable> = {
  name: 'pageRank',
  rules: {
    ...ITERATION_RULES,
    damping: {
      expected: 'a number from 0 to 1',
      test: (value) => FINITE.test(value) && (value as number) <= 1,
    },
    sources: VERTICES,
  },
  output: VALUES,
  run: onProjection(async (projection, job, options) => {
    const {
      direction = 'out',
      damping = 0.85,
      iterations,
      tolerance,
    } = { ...ITERATION_DEFAULTS, ...options };
    const starts = await startChances(projection, options.sources);
    const totals = strengths(await projection.edges(direction, options));
    const incoming = await projection.edges(OPPOSITE[direction], options);
    const ranks = starts.slice();
    const shares = new Float64Array(projection.size);
    const received = new Float64Array(projection.size);
    for (let round = 0; round < iterations; round++) {
      job.advance(round / iterations);
      const stranded = share(ranks, totals, shares);
      await gather(job, incoming, shares, received);
      if (update(ranks, received, starts, damping, stranded) < tolerance) break;
    }
    return new ValueTable(projection.ids, ranks, 'float');
  }),
};

async function startChances(
  projection: Projection,
  sources: readonly number[] | undefined,
): Promise<Float64Array> {
  const chances = new Float64Array(projection.size);
  if (!sources) return chances.fill(1 / projection.size);
  const distinct = new Set(sources);
  for (const id of distinct) chances[await projection.numberOf(id)] = 1 / distinct.size;
  return chances;
}

/** Sets what each vertex passes on for a unit of weight, and gives the rank of those that pass nothing on. */
function share(ranks: Float64Array, totals: Float64Array, shares: Float64Array): number {
  let stranded = 0;
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    if (totals[vertex] > 0) shares[vertex] = ranks[vertex] / totals[vertex];
    else stranded += ranks[vertex];
  }
  return stranded;
}

/** Gives how much the ranks have changed. */
function update(
  ranks: Float64Array,
  received: Float64Array,
  starts: Float64Array,
  damping: number,
  stranded: number,
): number {
  const restarting = 1 - damping + damping * stranded;
  let change = 0;
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    const rank = restarting * starts[vertex] + damping * received[vertex];
    change += Math.abs(rank - ranks[vertex]);
    ranks[vertex] = rank;
  }
  return change;
}
