import type { Job } from '../job.js';

/**
 * Edges in compressed rows. Vertices are numbered from 0, and the edges of vertex `v` lie in the slots from
 * `offsets[v]` up to `offsets[v + 1]`.
 */
export interface Adjacency {
  readonly offsets: Uint32Array;
  /** The other end of the edge in each slot. */
  readonly targets: Int32Array;
  /** Absent if every edge weighs 1. */
  readonly weights?: Float64Array;
  /** For rearranged edges, the slot that each had before. */
  readonly origins?: Uint32Array;
}

/** The numbers from 0 up to, but without, `size`. */
export function sequence(size: number): Int32Array {
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}

/** Turns each edge round. With `'both'` it also stays as it is, so a self-loop is there twice. */
export async function turned(job: Job, edges: Adjacency, direction: 'in' | 'both'): Promise<Adjacency> {
  const { offsets: from, targets: ends } = edges;
  const size = from.length - 1;
  const keeps = direction === 'both';
  const offsets = new Uint32Array(size + 1);
  await job.sweep(from, (first, last) => {
    for (let slot = from[first], end = from[last]; slot < end; slot++) offsets[ends[slot] + 1]++;
  });
  const next = new Uint32Array(size);
  for (let vertex = 0; vertex < size; vertex++) {
    next[vertex] = offsets[vertex] + (keeps ? from[vertex + 1] - from[vertex] : 0);
    offsets[vertex + 1] += next[vertex];
  }
  const targets = new Int32Array(offsets[size]);
  const origins = new Uint32Array(offsets[size]);
  await job.sweep(from, (first, last) => {
    for (let vertex = first; vertex < last; vertex++) {
      for (let slot = from[vertex], own = offsets[vertex]; slot < from[vertex + 1]; slot++, own++) {
        const back = next[ends[slot]]++;
        targets[back] = vertex;
        origins[back] = slot;
        if (!keeps) continue;
        targets[own] = ends[slot];
        origins[own] = slot;
      }
    }
  });
  return { offsets, targets, origins };
}

/** Drops self-loops, and makes one edge of parallel ones. It has their least weight, and none if they had none. */
export function simplified(job: Job, edges: Adjacency): Promise<Adjacency>;
/** The same, but each edge weighs as much as the number of edges that it stands for. */
export function simplified(
  job: Job,
  edges: Adjacency,
  counts: true,
): Promise<Adjacency & { weights: Float64Array }>;
export async function simplified(job: Job, edges: Adjacency, counts = false): Promise<Adjacency> {
  const size = edges.offsets.length - 1;
  const offsets = new Uint32Array(size + 1);
  const targets = new Int32Array(edges.targets.length);
  const weights = counts || edges.weights ? new Float64Array(targets.length) : undefined;
  const lastSlots = new Int32Array(size).fill(-1);
  await job.sweep(edges.offsets, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      let end = offsets[vertex];
      for (let slot = edges.offsets[vertex]; slot < edges.offsets[vertex + 1]; slot++) {
        const other = edges.targets[slot];
        if (other === vertex) continue;
        const isNew = lastSlots[other] < offsets[vertex];
        if (isNew) targets[(lastSlots[other] = end++)] = other;
        if (!weights) continue;
        const kept = lastSlots[other];
        if (counts) weights[kept]++;
        else if (edges.weights && (isNew || edges.weights[slot] < weights[kept]))
          weights[kept] = edges.weights[slot];
      }
      offsets[vertex + 1] = end;
    }
  });
  return {
    offsets,
    targets: targets.subarray(0, offsets[size]),
    weights: weights?.subarray(0, offsets[size]),
  };
}

/** For each vertex, the sum of the weights of its edges. */
export function strengths({ offsets, weights }: Adjacency): Float64Array {
  const sums = new Float64Array(offsets.length - 1);
  for (let vertex = 0; vertex < sums.length; vertex++) {
    if (!weights) sums[vertex] = offsets[vertex + 1] - offsets[vertex];
    else for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) sums[vertex] += weights[slot];
  }
  return sums;
}

/** Sets each of `sums` to the weighted sum of `values` over the vertex's neighbours. */
export function gather(job: Job, edges: Adjacency, values: Float64Array, sums: Float64Array): Promise<void> {
  const { offsets, targets, weights } = edges;
  return job.sweep(offsets, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      const start = offsets[vertex] | 0;
      const end = offsets[vertex + 1] | 0;
      sums[vertex] = weights
        ? weightedSum(values, targets, weights, start, end)
        : sum(values, targets, start, end);
    }
  });
}

/** Four at a time, as each turn of a loop costs the engine's checks, and each addition waits for the last. */
function sum(values: Float64Array, targets: Int32Array, slot: number, end: number): number {
  let total = 0;
  for (; slot + 3 < end; slot += 4) {
    const first = values[targets[slot]] + values[targets[slot + 1]];
    total += first + (values[targets[slot + 2]] + values[targets[slot + 3]]);
  }
  for (; slot < end; slot++) total += values[targets[slot]];
  return total;
}

function weightedSum(
  values: Float64Array,
  targets: Int32Array,
  weights: Float64Array,
  slot: number,
  end: number,
): number {
  let total = 0;
  for (; slot < end; slot++) total += values[targets[slot]] * weights[slot];
  return total;
}
