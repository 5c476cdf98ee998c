import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { type AlgorithmOptions, RULES } from '../options.js';
import { VALUES } from '../outputs.js';
import { type Groups, groupsOf, type ValueTable } from '../vertex-values.js';

/** The groups in which each vertex can reach each other. The direction is `'out'` by default. */
export function stronglyConnectedComponents(
  graph: ReadableGraph,
  options?: AlgorithmOptions,
): Promise<Groups> {
  return runOn(graph, STRONG_COMPONENTS, options);
}

/** Tarjan's algorithm, on a stack of its own. */
export const STRONG_COMPONENTS: Algorithm<AlgorithmOptions, ValueTable & Groups> = {
  name: 'stronglyConnectedComponents',
  rules: RULES,
  output: VALUES,
  run: onProjection(async (projection, job, { direction = 'out' }) => {
    const { size } = projection;
    const { offsets, targets } = await projection.edges(direction);
    const nextSlots = offsets.slice();
    const entered = new Int32Array(size);
    const lowest = new Int32Array(size);
    const components = new Int32Array(size).fill(-1);
    const trail: number[] = [];
    const unassigned: number[] = [];
    let clock = 0;

    function enter(vertex: number): void {
      entered[vertex] = lowest[vertex] = ++clock;
      trail.push(vertex);
      unassigned.push(vertex);
    }

    function leave(vertex: number): void {
      trail.pop();
      if (lowest[vertex] === entered[vertex]) {
        for (const member of unassigned.splice(unassigned.lastIndexOf(vertex))) components[member] = vertex;
      } else {
        const parent = trail[trail.length - 1];
        lowest[parent] = Math.min(lowest[parent], lowest[vertex]);
      }
    }

    for (let start = 0; start < size; start++) {
      if (entered[start] === 0) enter(start);
      while (trail.length > 0) {
        const vertex = trail[trail.length - 1];
        if (nextSlots[vertex] === offsets[vertex + 1]) {
          leave(vertex);
        } else {
          const other = targets[nextSlots[vertex]++];
          if (entered[other] === 0) enter(other);
          else if (components[other] < 0) lowest[vertex] = Math.min(lowest[vertex], entered[other]);
        }
        if (!job.spend(1)) continue;
        job.advance(clock / size);
        await job.pause();
      }
    }
    return groupsOf(projection.ids, components);
  }),
};
