import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { type AlgorithmOptions, RULES } from '../options.js';
import { VALUES } from '../outputs.js';
import { type Adjacency, sequence } from '../projection/adjacency.js';
import { type Groups, groupsOf, type ValueTable } from '../vertex-values.js';

/**
 * The groups of vertices that edges join, whichever way those point.
 *
 * @example
 * ```ts
 * const components = await weaklyConnectedComponents(db);
 * const areJoined = components.get(ada.id) === components.get(bob.id);
 * ```
 */
export function weaklyConnectedComponents(graph: ReadableGraph, options?: AlgorithmOptions): Promise<Groups> {
  return runOn(graph, WEAK_COMPONENTS, options);
}

/** Union-find, in which the parent of a vertex never has a higher number. */
export const WEAK_COMPONENTS: Algorithm<AlgorithmOptions, ValueTable & Groups> = {
  name: 'weaklyConnectedComponents',
  rules: RULES,
  output: VALUES,
  run: onProjection(async (projection, job) => {
    const edges = await projection.edges('out');
    const parents = sequence(projection.size);
    await job.sweep(edges.offsets, (from, to) => {
      join(edges, parents, from, to);
      job.advance(to / projection.size);
    });
    return groupsOf(projection.ids, flattened(parents));
  }),
};

function join({ offsets, targets }: Adjacency, parents: Int32Array, from: number, to: number): void {
  for (let vertex = from, slot = offsets[from]; vertex < to; vertex++) {
    let root = rootOf(parents, vertex);
    for (const end = offsets[vertex + 1]; slot < end; slot++) {
      if (parents[targets[slot]] === root) continue;
      const other = rootOf(parents, targets[slot]);
      if (other < root) root = parents[root] = other;
      else parents[other] = root;
    }
  }
}

/** Halves the path on its way. */
function rootOf(parents: Int32Array, vertex: number): number {
  while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]];
  return vertex;
}

function flattened(parents: Int32Array): Int32Array {
  for (let vertex = 0; vertex < parents.length; vertex++) parents[vertex] = parents[parents[vertex]];
  return parents;
}
