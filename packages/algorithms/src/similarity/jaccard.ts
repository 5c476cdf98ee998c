import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { type AlgorithmOptions, BOUND, RULES, VERTEX } from '../options.js';
import { reshaped, rowsOf } from '../outputs.js';
import type { Adjacency } from '../projection/adjacency.js';
import { OPPOSITE } from '../projection/projection.js';
import { Tally } from '../tally.js';
import { ValueTable } from '../vertex-values.js';

/** The options of {@link jaccardSimilarity}. */
export interface JaccardOptions extends AlgorithmOptions {
  /** The id of one vertex. */
  readonly source: number;
  /** The id of the other. */
  readonly target: number;
}

/** The options of {@link kNearestNeighbors}. */
export interface NearestOptions extends AlgorithmOptions {
  /** The id of the one vertex to find similar ones for. Default: each vertex. */
  readonly source?: number;
  /** How many to find for each. Default: 10. */
  readonly k?: number;
}

/** Two vertices that have neighbours in common. */
export interface SimilarPair {
  /** The id of the vertex that was compared with the others. */
  source: number;
  /** The id of one that is like it. */
  target: number;
  /** Their Jaccard similarity. */
  similarity: number;
}

/**
 * The number of neighbours that two vertices share, over the number that either has; 0 if they have none.
 * No vertex is its own neighbour. The direction is `'out'` by default.
 */
export function jaccardSimilarity(graph: ReadableGraph, options: JaccardOptions): Promise<number> {
  return runOn(graph, JACCARD, options);
}

/**
 * For each vertex, the others with the highest {@link jaccardSimilarity} above 0, the most similar first.
 *
 * @example
 * ```ts
 * const alike = await kNearestNeighbors(db, { source: ada.id, edgeLabel: 'BOUGHT', k: 5 });
 * ```
 */
export function kNearestNeighbors(graph: ReadableGraph, options?: NearestOptions): Promise<SimilarPair[]> {
  return runOn(graph, NEAREST_NEIGHBORS, options);
}

export const JACCARD: Algorithm<JaccardOptions, number> = {
  name: 'jaccardSimilarity',
  rules: { ...RULES, source: VERTEX, target: VERTEX },
  required: ['source', 'target'],
  output: reshaped(rowsOf({ similarity: 'float' }), (similarity) => [{ similarity }]),
  run: onProjection(async (projection, _, { source, target, direction = 'out' }) => {
    const edges = await projection.simpleEdges(direction);
    const left = new Set(neighborsOf(edges, await projection.numberOf(source)));
    const right = neighborsOf(edges, await projection.numberOf(target));
    return jaccard(right.filter((vertex) => left.has(vertex)).length, left.size, right.length);
  }),
};

export const NEAREST_NEIGHBORS: Algorithm<NearestOptions, SimilarPair[]> = {
  name: 'kNearestNeighbors',
  rules: { ...RULES, source: VERTEX, k: BOUND },
  output: rowsOf({ source: 'vertex', target: 'vertex', similarity: 'float' }),
  run: onProjection(async (projection, job, { source, k = 10, direction = 'out' }) => {
    const { ids, size } = projection;
    const edges = await projection.simpleEdges(direction);
    const back = await projection.simpleEdges(OPPOSITE[direction]);
    const degree = (vertex: number): number => edges.offsets[vertex + 1] - edges.offsets[vertex];
    const shared = new Tally(size);
    const pairs: SimilarPair[] = [];
    for (const vertex of source === undefined ? ids.keys() : [await projection.numberOf(source)]) {
      job.advance(vertex / size);
      shared.clear();
      for (const neighbor of neighborsOf(edges, vertex)) {
        const others = neighborsOf(back, neighbor);
        for (const other of others) if (other !== vertex) shared.add(other, 1);
        if (job.spend(8 * others.length)) await job.pause();
      }
      if (job.spend(64)) await job.pause();
      const candidates = new Float64Array(shared.keys.subarray(0, shared.size));
      const similarities = candidates.map((other) =>
        jaccard(shared.sums[other], degree(vertex), degree(other)),
      );
      for (const { id, value } of new ValueTable(candidates, similarities, 'float').top(k)) {
        pairs.push({ source: ids[vertex], target: ids[id], similarity: value });
      }
    }
    return pairs;
  }),
};

function neighborsOf({ offsets, targets }: Adjacency, vertex: number): Int32Array {
  return targets.subarray(offsets[vertex], offsets[vertex + 1]);
}

function jaccard(shared: number, left: number, right: number): number {
  return shared === 0 ? 0 : shared / (left + right - shared);
}
