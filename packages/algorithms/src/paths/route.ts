// Searches for one path between two vertices.
import type { ReadableGraph } from '@edgewise/core';
import { floatValue, PathRef } from '@edgewise/core/internal';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import type { Job } from '../job.js';
import { VERTEX, WEIGHTED_RULES, type WeightedOptions } from '../options.js';
import type { Output } from '../outputs.js';
import type { Projection } from '../projection/projection.js';
import { PathSearch, type SearchGoal } from './path-search.js';
import { TRAVERSAL_RULES, type TraversalOptions } from './reach.js';

/** A path that a search has found. */
export interface Route {
  /** The ids of its vertices, from the source to the target. */
  vertices: number[];
  /** The ids of the edges between them. */
  edges: number[];
  /** The sum of its weights, or without weights the number of its edges. */
  cost: number;
  /** How many vertices the search took up to find it, with both ends. */
  explored: number;
}

/** The options of {@link shortestPath}. */
export interface RouteOptions extends WeightedOptions {
  /** The id of the vertex to start at. */
  readonly source: number;
  /** The id of the vertex to end at. */
  readonly target: number;
}

/** The options of {@link anyPath}. */
export interface AnyPathOptions extends TraversalOptions {
  /** The id of the vertex to end at. */
  readonly target: number;
}

/**
 * The cheapest path between two vertices, by Dijkstra's algorithm; `undefined` if there is none. The
 * direction is `'out'` by default.
 *
 * @example
 * ```ts
 * const route = await shortestPath(db, { source: austin.id, target: perth.id, weight: 'dist' });
 * ```
 */
export function shortestPath(graph: ReadableGraph, options: RouteOptions): Promise<Route | undefined> {
  return runOn(graph, SHORTEST_PATH, options);
}

/** A path of at most `maxDepth` edges between two vertices, if there is one. The direction is `'out'` by default. */
export function anyPath(graph: ReadableGraph, options: AnyPathOptions): Promise<Route | undefined> {
  return runOn(graph, ANY_PATH, options);
}

export const ROUTE: Output<Route | undefined> = {
  fields: [
    { name: 'path', type: ['path'] },
    { name: 'cost', type: ['float'] },
    { name: 'explored', type: ['integer'] },
  ],
  *batches(route) {
    if (route) yield [[new PathRef(route.vertices, route.edges)], [floatValue(route.cost)], [route.explored]];
  },
};

export const SHORTEST_PATH: Algorithm<RouteOptions, Route | undefined> = {
  name: 'shortestPath',
  rules: { ...WEIGHTED_RULES, source: VERTEX, target: VERTEX },
  required: ['source', 'target'],
  output: ROUTE,
  run: onProjection(findRoute),
};

export const ANY_PATH: Algorithm<AnyPathOptions, Route | undefined> = {
  name: 'anyPath',
  rules: { ...TRAVERSAL_RULES, target: VERTEX },
  required: ['source', 'target'],
  output: ROUTE,
  run: onProjection((projection, job, options) =>
    findRoute(projection, job, options, { maxDistance: options.maxDepth }),
  ),
};

export async function findRoute(
  projection: Projection,
  job: Job,
  options: RouteOptions,
  goal?: SearchGoal,
): Promise<Route | undefined> {
  const source = await projection.numberOf(options.source);
  const target = await projection.numberOf(options.target);
  const adjacency = await projection.edges(options.direction ?? 'out', options);
  const search = new PathSearch(adjacency, job);
  const reached = await search.run([source], { ...goal, target });
  if (reached.at(-1) !== target) return undefined;

  const vertices = [options.target];
  const edges: number[] = [];
  for (let vertex = target; vertex !== source; vertex = search.parents[vertex]) {
    vertices.push(projection.ids[search.parents[vertex]]);
    edges.push(projection.edgeId(adjacency, search.slots[vertex]));
  }
  return {
    vertices: vertices.reverse(),
    edges: edges.reverse(),
    cost: search.distances[target],
    explored: reached.length,
  };
}
