import type { ReadableGraph } from '@edgewise/core';
import { BOOLEAN, invalidArgument } from '@edgewise/core/plugin';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { WEIGHTED_RULES, type WeightedOptions } from '../options.js';
import { VALUES } from '../outputs.js';
import { PathSearch } from '../paths/path-search.js';
import type { Adjacency } from '../projection/adjacency.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';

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
    const paths = new Float64Array(size);
    const credits = new Float64Array(size);
    for (let source = 0; source < size; source++) {
      job.advance(source / size);
      const reached = await search.run([source]);
      countPaths(edges, reached, search.distances, paths);
      addDependencies(edges, reached, search.distances, paths, credits, scores);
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

function countPaths(
  { offsets, targets, weights }: Adjacency,
  reached: Int32Array,
  distances: Float64Array,
  paths: Float64Array,
): void {
  for (const vertex of reached) paths[vertex] = 0;
  paths[reached[0]] = 1;
  for (const vertex of reached) {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const other = targets[slot];
      if (distances[other] === distances[vertex] + (weights ? weights[slot] : 1))
        paths[other] += paths[vertex];
    }
  }
}

/** @param credits - Scratch: what each shortest path to a vertex earns the vertices before it. */
function addDependencies(
  { offsets, targets, weights }: Adjacency,
  reached: Int32Array,
  distances: Float64Array,
  paths: Float64Array,
  credits: Float64Array,
  scores: Float64Array,
): void {
  for (let i = reached.length - 1; i > 0; i--) {
    const vertex = reached[i];
    let credit = 0;
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      const other = targets[slot];
      if (distances[other] === distances[vertex] + (weights ? weights[slot] : 1)) credit += credits[other];
    }
    scores[vertex] += credit * paths[vertex];
    credits[vertex] = credit + 1 / paths[vertex];
  }
}
