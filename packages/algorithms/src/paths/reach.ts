// Searches that give a value for each vertex that they reach.
import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import type { Job } from '../job.js';
import {
  type AlgorithmOptions,
  BOUND,
  COST_BOUND,
  RULES,
  VERTEX,
  WEIGHTED_RULES,
  type WeightedOptions,
} from '../options.js';
import { VALUES } from '../outputs.js';
import type { Projection } from '../projection/projection.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';
import { PathSearch } from './path-search.js';

/** The options of {@link bfs} and {@link dfs}. */
export interface TraversalOptions extends AlgorithmOptions {
  /** The id of the vertex to start at. */
  readonly source: number;
  /** Goes at most this many edges deep. */
  readonly maxDepth?: number;
}

/** The options of {@link kHopNeighborhood}. */
export interface NeighborhoodOptions extends AlgorithmOptions {
  /** The id of the vertex in the middle. */
  readonly source: number;
  /** How many edges away a vertex may be. */
  readonly hops: number;
}

/** The options of {@link dijkstra}. */
export interface DijkstraOptions extends WeightedOptions {
  /** The id of the vertex to start at. */
  readonly source: number;
  /** Leaves out the vertices that cost more to reach. */
  readonly maxCost?: number;
}

/**
 * Searches breadth first, and gives the depth of each vertex that it reaches, with 0 for the source. The
 * direction is `'out'` by default.
 *
 * @example
 * ```ts
 * for (const [id, depth] of await bfs(db, { source: ada.id, maxDepth: 3 })) console.log(id, depth);
 * ```
 */
export function bfs(graph: ReadableGraph, options: TraversalOptions): Promise<VertexValues> {
  return runOn(graph, BFS, options);
}

/**
 * The vertices within some hops of a source, without the source, each with its number of hops. The direction
 * is `'both'` by default.
 */
export function kHopNeighborhood(graph: ReadableGraph, options: NeighborhoodOptions): Promise<VertexValues> {
  return runOn(graph, NEIGHBORHOOD, options);
}

/**
 * The cost of the cheapest path from a source to each vertex that it reaches. {@link shortestPath} gives the
 * path to one of them. The direction is `'out'` by default.
 */
export function dijkstra(graph: ReadableGraph, options: DijkstraOptions): Promise<VertexValues> {
  return runOn(graph, DIJKSTRA, options);
}

export const TRAVERSAL_RULES = { ...RULES, source: VERTEX, maxDepth: BOUND };

export const BFS: Algorithm<TraversalOptions, ValueTable> = {
  name: 'bfs',
  rules: TRAVERSAL_RULES,
  required: ['source'],
  output: VALUES,
  run: onProjection((projection, job, options) =>
    reach(projection, job, { ...options, maxCost: options.maxDepth }),
  ),
};

export const NEIGHBORHOOD: Algorithm<NeighborhoodOptions, ValueTable> = {
  name: 'kHopNeighborhood',
  rules: { ...RULES, source: VERTEX, hops: BOUND },
  required: ['source', 'hops'],
  output: VALUES,
  run: onProjection((projection, job, { source, hops, direction = 'both' }) =>
    reach(projection, job, { source, direction, maxCost: hops }, 1),
  ),
};

export const DIJKSTRA: Algorithm<DijkstraOptions, ValueTable> = {
  name: 'dijkstra',
  rules: { ...WEIGHTED_RULES, source: VERTEX, maxCost: COST_BOUND },
  required: ['source'],
  output: VALUES,
  run: onProjection(reach),
};

async function reach(
  projection: Projection,
  job: Job,
  options: DijkstraOptions,
  skipped = 0,
): Promise<ValueTable> {
  const source = await projection.numberOf(options.source);
  const edges = await projection.edges(options.direction ?? 'out', options);
  const search = new PathSearch(edges, job);
  const reached = (await search.run([source], { maxDistance: options.maxCost })).subarray(skipped);
  const pick = (column: Float64Array): Float64Array =>
    new Float64Array(reached).map((vertex) => column[vertex]);
  return new ValueTable(pick(projection.ids), pick(search.distances), edges.weights ? 'float' : 'integer');
}
