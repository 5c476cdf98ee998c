import type { ReadableGraph } from '@edgewise/core';
import { BOOLEAN } from '@edgewise/core/internal';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { WEIGHTED_RULES, type WeightedOptions, WHOLE } from '../options.js';
import { VALUES } from '../outputs.js';
import { sequence } from '../projection/adjacency.js';
import { Tally } from '../tally.js';
import { ValueTable, type Groups } from '../vertex-values.js';
import { renumber } from './level.js';

/** The options of {@link labelPropagation}. */
export interface LabelPropagationOptions extends WeightedOptions {
  /** The most rounds. Default: 10. */
  readonly iterations?: number;
  /**
   * By default, all vertices change at once, as LDBC Graphalytics defines it, and two of them may swap their
   * labels for ever. With `false` they change in turn, and keep their label in a tie, which settles.
   */
  readonly synchronous?: boolean;
}

/**
 * Finds communities. Each vertex starts with its id as its label, and in each round takes the label that is
 * most common among its neighbours, or the lowest of those. The direction is `'both'` by default.
 */
export function labelPropagation(graph: ReadableGraph, options?: LabelPropagationOptions): Promise<Groups> {
  return runOn(graph, LABEL_PROPAGATION, options);
}

export const LABEL_PROPAGATION: Algorithm<LabelPropagationOptions, ValueTable & Groups> = {
  name: 'labelPropagation',
  rules: { ...WEIGHTED_RULES, iterations: WHOLE, synchronous: BOOLEAN },
  output: VALUES,
  run: onProjection(async (projection, job, options) => {
    const { direction = 'both', iterations = 10, synchronous = true } = options;
    const edges = await projection.edges(direction, options);
    const labels = sequence(projection.size);
    const votes = new Tally(projection.size);
    for (let round = 0, hasChanged = true; round < iterations && hasChanged; round++) {
      job.advance(round / iterations);
      hasChanged = false;
      const heard = synchronous ? labels.slice() : labels;
      await job.sweep(edges.offsets, (from, to) => {
        for (let vertex = from; vertex < to; vertex++) {
          votes.clear();
          votes.addEdges(edges, vertex, heard);
          if (votes.size === 0) continue;
          const own = labels[vertex];
          const best = winner(votes);
          if (best === own || (!synchronous && votes.sums[best] === votes.sums[own])) continue;
          labels[vertex] = best;
          hasChanged = true;
        }
      });
    }
    const values = new Float64Array(labels).map((label) => projection.ids[label]);
    return Object.assign(new ValueTable(projection.ids, values, 'integer'), { count: renumber(labels) });
  }),
};

function winner({ keys, sums, size }: Tally): number {
  let best = keys[0];
  for (let i = 1; i < size; i++) {
    const label = keys[i];
    if (sums[label] > sums[best] || (sums[label] === sums[best] && label < best)) best = label;
  }
  return best;
}
