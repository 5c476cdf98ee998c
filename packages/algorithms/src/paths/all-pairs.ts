import type { ReadableGraph } from '@edgewise/core';
import { MAX_BATCH_SIZE } from '@edgewise/core/storage';
import { type Algorithm, onProjection, streamOn } from '../algorithm.js';
import { WEIGHTED_RULES, type WeightedOptions } from '../options.js';
import { rowsOf, streamed } from '../outputs.js';
import { PathSearch } from './path-search.js';

/** The cost of the cheapest path between two vertices. */
export interface PairCost {
  /** The id of the vertex at which the path starts. */
  source: number;
  /** The id of the vertex at which it ends. */
  target: number;
  /** The sum of its weights, or without weights the number of its edges. */
  cost: number;
}

/**
 * The cost from each vertex to each other that it reaches: by source, and then the nearest first. It searches
 * from one source at a time, as the pairs are asked for. The direction is `'out'` by default.
 *
 * @example
 * ```ts
 * for await (const { source, target, cost } of allPairsShortestPaths(db)) console.log(source, target, cost);
 * ```
 */
export function allPairsShortestPaths(
  graph: ReadableGraph,
  options?: WeightedOptions,
): AsyncIterableIterator<PairCost> {
  return streamOn(graph, ALL_PAIRS, options);
}

export const ALL_PAIRS: Algorithm<WeightedOptions, AsyncIterable<readonly PairCost[]>> = {
  name: 'allPairsShortestPaths',
  rules: WEIGHTED_RULES,
  output: streamed<readonly PairCost[]>(rowsOf({ source: 'vertex', target: 'vertex', cost: 'float' })),
  run: onProjection(async (projection, job, options) => {
    const { ids, size } = projection;
    const search = new PathSearch(await projection.edges(options.direction ?? 'out', options), job);
    async function* pairs(): AsyncGenerator<PairCost[]> {
      for (let source = 0; source < size; source++) {
        job.advance(source / size);
        const reached = await search.run([source]);
        for (let from = 1; from < reached.length; from += MAX_BATCH_SIZE) {
          yield Array.from(reached.subarray(from, from + MAX_BATCH_SIZE), (target) => ({
            source: ids[source],
            target: ids[target],
            cost: search.distances[target],
          }));
        }
      }
    }
    return pairs();
  }),
};
