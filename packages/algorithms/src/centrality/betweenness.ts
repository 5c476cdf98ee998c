import type { ReadableGraph } from '@edgewise/core';
import { BOOLEAN, invalidArgument } from '@edgewise/core/internal';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { WEIGHTED_RULES, type WeightedOptions } from '../options.js';
import { VALUES } from '../outputs.js';
import { PathSearch } from '../paths/path-search.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';
import { PathShares } from './path-shares.js';

/** The options of {@link betweennessCentrality}. */
export interface BetweennessOptions extends WeightedOptions {
  /** Divides by the number of pairs of other vertices, so that scores lie from 0 to 1. */
  readonly normalized?: boolean;
}

/**
 * For each vertex, its share of the shortest paths between two others, summed over all pairs. Parallel edges
 * count as one. The direction is `'out'` by default; with `'both'`, each pair counts once.
 */
export function betweennessCentrality(
  graph: ReadableGraph,
  options?: BetweennessOptions,
): Promise<VertexValues> {
  return runOn(graph, BETWEENNESS, options);
}

/** Brandes's algorithm. */
export const BETWEENNESS: Algorithm<BetweennessOptions, ValueTable> = {
  name: 'betweennessCentrality',
  rules: { ...WEIGHTED_RULES, normalized: BOOLEAN },
  output: VALUES,
  run: onProjection(async (projection, job, options) => {
    const { size } = projection;
    const { direction = 'out', normalized, weight } = options;
    const edges = await projection.simpleEdges(direction, options);
    if (edges.weights?.includes(0)) {
      throw invalidArgument(
        `betweennessCentrality needs weights above 0 to count paths, but ${weight} of an edge is 0`,
      );
    }
    const search = new PathSearch(edges, job);
    const scores = new Float64Array(size);
    const shares = new PathShares(edges, search);
    for (let source = 0; source < size; source++) {
      job.advance(source / size);
      shares.addTo(scores, await search.run([source]));
    }
    const timesCounted = direction === 'both' ? 2 : 1;
    const divisor = normalized && size > 2 ? (size - 1) * (size - 2) : timesCounted;
    return new ValueTable(
      projection.ids,
      scores.map((score) => score / divisor),
      'float',
    );
  }),
};
