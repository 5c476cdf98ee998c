import { EdgewiseError, type ReadableGraph } from '@edgewise/core';
import { oneOf } from '@edgewise/core/internal';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { type AlgorithmOptions, RULES } from '../options.js';
import { reshaped, VALUES } from '../outputs.js';
import { type Adjacency, sequence, strengths } from '../projection/adjacency.js';
import { OPPOSITE } from '../projection/projection.js';
import { ValueTable } from '../vertex-values.js';
import { Heap } from './heap.js';

/**
 * The ids of all vertices, with the source of each edge before its target, or after it if the direction is
 * `'in'`. Where there is a choice, the lowest id comes first.
 * @throws EdgewiseError `CYCLE`, naming the vertices of one, if there is no such order.
 */
export function topologicalSort(graph: ReadableGraph, options?: AlgorithmOptions): Promise<number[]> {
  return runOn(graph, TOPOLOGICAL_SORT, options);
}

const MAX_IDS_SHOWN = 10;

/** Kahn's algorithm. */
export const TOPOLOGICAL_SORT: Algorithm<AlgorithmOptions, number[]> = {
  name: 'topologicalSort',
  rules: { ...RULES, direction: oneOf('out', 'in') },
  output: reshaped(VALUES, (ids) => new ValueTable(new Float64Array(ids), sequence(ids.length), 'integer')),
  run: onProjection(async (projection, job, { direction = 'out' }) => {
    const { offsets, targets } = await projection.edges(direction);
    const incoming = await projection.edges(OPPOSITE[direction]);
    const waiting = strengths(incoming);
    const ready = new Heap();
    waiting.forEach((count, vertex) => count === 0 && ready.push(vertex, vertex));
    const order: number[] = [];
    while (ready.size > 0) {
      const vertex = ready.pop();
      order.push(projection.ids[vertex]);
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        if (--waiting[targets[slot]] === 0) ready.push(targets[slot], targets[slot]);
      }
      if (!job.spend(8 + offsets[vertex + 1] - offsets[vertex])) continue;
      job.advance(order.length / projection.size);
      await job.pause();
    }
    if (order.length === projection.size) return order;

    const cycle = findCycle(incoming, waiting);
    const shown = cycle.slice(0, MAX_IDS_SHOWN).map((vertex) => projection.ids[vertex]);
    const end = cycle.length > shown.length ? '…' : shown[0];
    throw new EdgewiseError(
      'CYCLE',
      `There is no topological order, as these vertices form a cycle: ${[...shown, end].join(' → ')}`,
    );
  }),
};

/** Each vertex that still waits does so for another, so going back from one must come round. */
function findCycle({ offsets, targets }: Adjacency, waiting: Float64Array): number[] {
  const trail = new Set<number>();
  let vertex = waiting.findIndex((count) => count > 0);
  while (!trail.has(vertex)) {
    trail.add(vertex);
    let slot = offsets[vertex];
    while (waiting[targets[slot]] === 0) slot++;
    vertex = targets[slot];
  }
  const walked = [...trail];
  return walked.slice(walked.indexOf(vertex)).reverse();
}
