import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { ITERATION_DEFAULTS, ITERATION_RULES, type IterationOptions } from '../options.js';
import { VALUES } from '../outputs.js';
import { gather } from '../projection/adjacency.js';
import { OPPOSITE } from '../projection/projection.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';

/**
 * Scores each vertex by the scores of those that lead to it. The squares of the scores sum to 1. The
 * direction is `'out'` by default.
 */
export function eigenvectorCentrality(
  graph: ReadableGraph,
  options?: IterationOptions,
): Promise<VertexValues> {
  return runOn(graph, EIGENVECTOR, options);
}

export const EIGENVECTOR: Algorithm<IterationOptions, ValueTable> = {
  name: 'eigenvectorCentrality',
  rules: ITERATION_RULES,
  output: VALUES,
  run: onProjection(async (projection, job, options) => {
    const { direction = 'out', iterations, tolerance } = { ...ITERATION_DEFAULTS, ...options };
    const incoming = await projection.edges(OPPOSITE[direction], options);
    const { weights } = incoming;
    const meanWeight = weights ? weights.reduce((sum, weight) => sum + weight / weights.length, 0) : 1;
    const scores = new Float64Array(projection.size).fill(1 / Math.sqrt(projection.size));
    const received = new Float64Array(projection.size);
    for (let round = 0; round < iterations; round++) {
      job.advance(round / iterations);
      await gather(job, incoming, scores, received);
      if (update(scores, received, meanWeight || 1) < tolerance) break;
    }
    return new ValueTable(projection.ids, scores, 'float');
  }),
};

/** Each vertex also keeps its own score: the limit is the same, but a bipartite graph does not swing. */
function update(scores: Float64Array, received: Float64Array, meanWeight: number): number {
  let squares = 0;
  for (let vertex = 0; vertex < scores.length; vertex++) {
    received[vertex] = received[vertex] / meanWeight + scores[vertex];
    squares += received[vertex] ** 2;
  }
  const length = Math.sqrt(squares);
  let change = 0;
  for (let vertex = 0; vertex < scores.length; vertex++) {
    change += Math.abs(received[vertex] / length - scores[vertex]);
    scores[vertex] = received[vertex] / length;
  }
  return change;
}
