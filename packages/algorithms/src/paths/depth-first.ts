import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { VALUES } from '../outputs.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';
import { TRAVERSAL_RULES, type TraversalOptions } from './reach.js';

/**
 * Searches depth first, and gives each vertex when it is first reached, with the depth at which that was.
 * No vertex is entered twice, so `maxDepth` may hide one that a shorter path leads to. The direction is
 * `'out'` by default.
 */
export function dfs(graph: ReadableGraph, options: TraversalOptions): Promise<VertexValues> {
  return runOn(graph, DFS, options);
}

export const DFS: Algorithm<TraversalOptions, ValueTable> = {
  name: 'dfs',
  rules: TRAVERSAL_RULES,
  required: ['source'],
  output: VALUES,
  run: onProjection(async (projection, job, { source, direction = 'out', maxDepth = Infinity }) => {
    const start = await projection.numberOf(source);
    const { offsets, targets } = await projection.edges(direction);
    const nextSlots = offsets.slice();
    const seen = new Uint8Array(projection.size);
    const ids: number[] = [];
    const depths: number[] = [];
    const trail: number[] = [];
    const enter = (vertex: number): void => {
      if (seen[vertex]) return;
      seen[vertex] = 1;
      ids.push(projection.ids[vertex]);
      depths.push(trail.length);
      if (trail.length < maxDepth) trail.push(vertex);
    };
    enter(start);
    while (trail.length > 0) {
      const vertex = trail[trail.length - 1];
      if (nextSlots[vertex] < offsets[vertex + 1]) enter(targets[nextSlots[vertex]++]);
      else trail.pop();
      if (job.spend(1)) await job.pause();
    }
    return new ValueTable(new Float64Array(ids), depths, 'integer');
  }),
};
