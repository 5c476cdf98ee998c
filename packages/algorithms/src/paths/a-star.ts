import type { ReadableGraph } from '@edgewise/core';
import { describeValue, invalidArgument, isNumeric, STRING, toDouble } from '@edgewise/core/internal';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import type { Job } from '../job.js';
import { FINITE } from '../options.js';
import type { Projection } from '../projection/projection.js';
import { findRoute, ROUTE, type Route, type RouteOptions, SHORTEST_PATH } from './route.js';

/** The options of {@link aStar}. */
export interface AStarOptions extends RouteOptions {
  /** The property that holds the latitude of each vertex, in degrees. Default: `'latitude'`. */
  readonly latitude?: string;
  /** The property that holds the longitude of each vertex, in degrees. Default: `'longitude'`. */
  readonly longitude?: string;
  /**
   * What a kilometre is taken to cost at least. Default: the least that it costs on any edge, so weights may
   * have any unit. With more, less is explored, but the path may not be the cheapest.
   */
  readonly costPerKilometer?: number;
}

/**
 * As {@link shortestPath}, but it explores less, as it heads for the target by the distance over the globe.
 *
 * @example
 * ```ts
 * const route = await aStar(db, { source, target, weight: 'dist', latitude: 'lat', longitude: 'lon' });
 * ```
 */
export function aStar(graph: ReadableGraph, options: AStarOptions): Promise<Route | undefined> {
  return runOn(graph, A_STAR, options);
}

const EARTH_DIAMETER_KM = 12_742;

/** Kilometres between two vertices; NaN if one has no place. */
type Distance = (from: number, to: number) => number;

export const A_STAR: Algorithm<AStarOptions, Route | undefined> = {
  name: 'aStar',
  rules: { ...SHORTEST_PATH.rules, latitude: STRING, longitude: STRING, costPerKilometer: FINITE },
  required: ['source', 'target'],
  output: ROUTE,
  run: onProjection(async (projection, job, options) => {
    const { latitude = 'latitude', longitude = 'longitude', weight, defaultWeight } = options;
    const target = await projection.numberOf(options.target);
    const { distance, leastCost } = await projection.derive(
      ['places', latitude, longitude, weight, defaultWeight],
      async () => {
        const distance = greatCircle(
          await radians(projection, latitude),
          await radians(projection, longitude),
        );
        return {
          distance,
          leastCost: await leastCostOf(projection, job, { ...options, latitude, longitude }, distance),
        };
      },
    );
    const cost = options.costPerKilometer ?? leastCost;
    return findRoute(projection, job, options, {
      estimate: (vertex) => cost * distance(vertex, target) || 0,
    });
  }),
};

function radians(projection: Projection, key: string): Promise<Float64Array> {
  return projection.numbers('vertex', key, (value, id) => {
    if (value === null) return NaN;
    if (isNumeric(value)) return (toDouble(value) * Math.PI) / 180;
    throw invalidArgument(
      `A coordinate must be a number, but ${key} of the vertex ${id} is ${describeValue(value)}`,
    );
  });
}

/** The haversine formula. */
function greatCircle(latitudes: Float64Array, longitudes: Float64Array): Distance {
  const cosines = latitudes.map(Math.cos);
  return (from, to) => {
    const northward = Math.sin((latitudes[to] - latitudes[from]) / 2) ** 2;
    const eastward = Math.sin((longitudes[to] - longitudes[from]) / 2) ** 2 * cosines[from] * cosines[to];
    return EARTH_DIAMETER_KM * Math.asin(Math.sqrt(Math.min(1, Math.abs(northward + eastward))));
  };
}

/** The least cost of a kilometre on any edge. Both ends of every edge must have a place. */
async function leastCostOf(
  projection: Projection,
  job: Job,
  options: AStarOptions,
  distance: Distance,
): Promise<number> {
  const { offsets, targets, weights } = await projection.edges('out', options);
  let least = Infinity;
  await job.sweep(offsets, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        const length = distance(vertex, targets[slot]);
        if (length > 0) least = Math.min(least, (weights ? weights[slot] : 1) / length);
        if (!Number.isNaN(length)) continue;
        const id = projection.ids[Number.isNaN(distance(vertex, vertex)) ? vertex : targets[slot]];
        throw invalidArgument(
          `The vertex ${id} needs the properties ${options.latitude} and ${options.longitude} for aStar. ` +
            'The options latitude and longitude name others, and vertexLabel or edgeLabel leaves vertices out',
        );
      }
    }
  });
  return least === Infinity ? 0 : least;
}
