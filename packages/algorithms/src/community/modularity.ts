import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { FINITE, WEIGHTED_RULES, type WeightedOptions, WHOLE } from '../options.js';
import { VALUES } from '../outputs.js';
import { sequence, strengths } from '../projection/adjacency.js';
import { type Groups, groupsOf, type ValueTable } from '../vertex-values.js';
import { type Level, massesOf, merged, type Optimisation, renumber, seededRandom } from './level.js';
import { moveNodes, refine } from './moves.js';

/** The options of {@link louvain} and {@link leiden}, which take every edge as undirected. */
export interface CommunityOptions extends WeightedOptions {
  /** More gives smaller communities. Default: 1. */
  readonly resolution?: number;
  /** The same seed gives the same communities on the same graph. Default: 0. */
  readonly seed?: number;
}

/** Groups of vertices that have many edges within and few between. */
export interface Communities extends Groups {
  /** How much more weight lies within the communities than chance would put there, at the resolution given. */
  readonly modularity: number;
}

/**
 * Finds communities of high modularity by the Louvain method.
 *
 * @example
 * ```ts
 * const communities = await louvain(db, { edgeLabel: 'KNOWS', seed: 7 });
 * console.log(communities.count, communities.modularity, communities.get(ada.id));
 * ```
 */
export function louvain(graph: ReadableGraph, options?: CommunityOptions): Promise<Communities> {
  return runOn(graph, LOUVAIN, options);
}

/** As {@link louvain}, but by the Leiden method, whose communities are always connected. */
export function leiden(graph: ReadableGraph, options?: CommunityOptions): Promise<Communities> {
  return runOn(graph, LEIDEN, options);
}

/** Each pass starts from the communities of the last, until it gains less than `LEAST_IMPROVEMENT`. */
const MAX_PASSES = 4;
const LEAST_IMPROVEMENT = 1e-4;

/** Chooses the sets of nodes that become one node of the next level. */
type Split = (
  optimisation: Optimisation,
  level: Level,
  communities: Int32Array,
) => Int32Array | Promise<Int32Array>;

export const LOUVAIN = optimiser('louvain', (_, __, communities) => communities.slice());
export const LEIDEN = optimiser('leiden', refine);

function optimiser(name: string, split: Split): Algorithm<CommunityOptions, ValueTable & Communities> {
  return {
    name,
    rules: { ...WEIGHTED_RULES, resolution: FINITE, seed: WHOLE },
    output: VALUES,
    run: onProjection(async (projection, job, options) => {
      const { resolution = 1, seed = 0 } = options;
      const edges = await projection.edges('both', options);
      const level = { edges, masses: strengths(edges) };
      const total = level.masses.reduce((sum, mass) => sum + mass, 0);
      const optimisation = { job, expectation: resolution / total, random: seededRandom(seed) };
      let communities = sequence(projection.size);
      let modularity = total > 0 ? -Infinity : 0;
      for (
        let pass = 0, gain = Infinity;
        total > 0 && pass < MAX_PASSES && gain >= LEAST_IMPROVEMENT;
        pass++
      ) {
        job.advance(pass / MAX_PASSES);
        const found = await climb(optimisation, level, communities.slice(), split);
        const reached = (await surplus(optimisation, level, found)) / total;
        gain = reached - modularity;
        if (gain > 0) [communities, modularity] = [found, reached];
      }
      return Object.assign(groupsOf(projection.ids, communities), { modularity });
    }),
  };
}

/** Moves and merges nodes until nothing merges, and gives the node in which each vertex ends. */
async function climb(
  optimisation: Optimisation,
  level: Level,
  communities: Int32Array,
  split: Split,
): Promise<Int32Array> {
  let nodes = sequence(communities.length);
  for (;;) {
    await moveNodes(optimisation, level, communities);
    renumber(communities);
    const parts = await split(optimisation, level, communities);
    const count = renumber(parts);
    if (count === parts.length) return nodes;
    const inherited = new Int32Array(count);
    for (let node = 0; node < parts.length; node++) inherited[parts[node]] = communities[node];
    nodes = nodes.map((node) => parts[node]);
    level = await merged(optimisation.job, level, parts, count);
    communities = inherited;
  }
}

/** The weight within communities, counted from both ends, beyond what is expected. */
async function surplus(
  { job, expectation }: Optimisation,
  level: Level,
  communities: Int32Array,
): Promise<number> {
  const { offsets, targets, weights } = level.edges;
  let within = 0;
  await job.sweep(offsets, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        if (communities[targets[slot]] === communities[vertex]) within += weights ? weights[slot] : 1;
      }
    }
  });
  return massesOf(level, communities).reduce((rest, mass) => rest - expectation * mass * mass, within);
}
