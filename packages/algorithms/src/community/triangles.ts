import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import type { Job } from '../job.js';
import { type AlgorithmOptions, RULES } from '../options.js';
import { VALUES } from '../outputs.js';
import { type Adjacency, simplified, strengths, turned } from '../projection/adjacency.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';

/**
 * How many triangles each vertex is a corner of, so the values sum to three times the number of triangles.
 * Directions, self-loops and parallel edges make no difference.
 */
export function triangleCount(graph: ReadableGraph, options?: AlgorithmOptions): Promise<VertexValues> {
  return runOn(graph, TRIANGLE_COUNT, options);
}

/**
 * For each vertex, the share of the pairs of its neighbours that are joined. The direction is `'both'` by
 * default. With another, a pair counts half for each way in which it is joined, as in LDBC Graphalytics.
 */
export function clusteringCoefficient(
  graph: ReadableGraph,
  options?: AlgorithmOptions,
): Promise<VertexValues> {
  return runOn(graph, CLUSTERING_COEFFICIENT, options);
}

export const TRIANGLE_COUNT: Algorithm<AlgorithmOptions, ValueTable> = {
  name: 'triangleCount',
  rules: RULES,
  output: VALUES,
  run: onProjection(async (projection, job) => {
    const counts = await weighOpposites(job, await projection.simpleEdges('both'));
    return new ValueTable(projection.ids, counts, 'integer');
  }),
};

export const CLUSTERING_COEFFICIENT: Algorithm<AlgorithmOptions, ValueTable> = {
  name: 'clusteringCoefficient',
  rules: RULES,
  output: VALUES,
  run: onProjection(async (projection, job, { direction = 'both' }) => {
    const isDirected = direction !== 'both';
    const edges = isDirected
      ? await simplified(job, await turned(job, await projection.simpleEdges('out'), 'both'), true)
      : await projection.simpleEdges('both');
    const joined = await weighOpposites(job, edges);
    const shares = strengths({ ...edges, weights: undefined }).map((degree, vertex) => {
      const pairs = (degree * (degree - 1)) / (isDirected ? 1 : 2);
      return pairs > 0 ? joined[vertex] / pairs : 0;
    });
    return new ValueTable(projection.ids, shares, 'float');
  }),
};

/** For each vertex of a simple undirected graph, the sum of the weights of the edges opposite it in triangles. */
async function weighOpposites(job: Job, edges: Adjacency): Promise<Float64Array> {
  const { offsets, targets, weights } = await upward(job, edges);
  const sums = new Float64Array(offsets.length - 1);
  const closing = new Float64Array(sums.length);
  for (let first = 0; first < sums.length; first++) {
    let work = 1;
    for (let slot = offsets[first]; slot < offsets[first + 1]; slot++) closing[targets[slot]] = weights[slot];
    for (let slot = offsets[first]; slot < offsets[first + 1]; slot++) {
      const second = targets[slot];
      work += 1 + offsets[second + 1] - offsets[second];
      for (let next = offsets[second]; next < offsets[second + 1]; next++) {
        const third = targets[next];
        if (closing[third] === 0) continue;
        sums[first] += weights[next];
        sums[second] += closing[third];
        sums[third] += weights[slot];
      }
    }
    for (let slot = offsets[first]; slot < offsets[first + 1]; slot++) closing[targets[slot]] = 0;
    if (!job.spend(work)) continue;
    job.advance(first / sums.length);
    await job.pause();
  }
  return sums;
}

/** Keeps each edge at its end of lower degree, so that each triangle is met once and hubs cost little. */
async function upward(job: Job, edges: Adjacency): Promise<Adjacency & { weights: Float64Array }> {
  const degrees = strengths({ ...edges, weights: undefined });
  const offsets = new Uint32Array(edges.offsets.length);
  const targets = new Int32Array(edges.targets.length / 2);
  const weights = new Float64Array(targets.length);
  await job.sweep(edges.offsets, (from, to) => {
    for (let vertex = from, end = offsets[from]; vertex < to; vertex++) {
      for (let slot = edges.offsets[vertex]; slot < edges.offsets[vertex + 1]; slot++) {
        const other = edges.targets[slot];
        if ((degrees[other] - degrees[vertex] || other - vertex) < 0) continue;
        targets[end] = other;
        weights[end++] = edges.weights ? edges.weights[slot] : 1;
      }
      offsets[vertex + 1] = end;
    }
  });
  return { offsets, targets, weights };
}
