// What Louvain and Leiden share: a graph whose nodes stand for sets of vertices.
import type { Job } from '../job.js';
import { type Adjacency, sequence } from '../projection/adjacency.js';
import { Tally } from '../tally.js';

/** What stays the same through one optimisation. */
export interface Optimisation {
  readonly job: Job;
  /** The resolution over twice the weight of all edges. Times two masses, it is the weight expected between them. */
  readonly expectation: number;
  /** From 0 up to, but without, 1. */
  readonly random: () => number;
}

export interface Level {
  /** Each edge is there in both directions. Self-loops play no part. */
  readonly edges: Adjacency;
  /** For each node, the summed degrees of the vertices that it stands for. */
  readonly masses: Float64Array;
}

/** A linear congruential generator, whose upper bits are random enough to shuffle by. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

export function shuffled(size: number, random: () => number): Int32Array {
  const order = sequence(size);
  for (let i = 1; i < size; i++) {
    const other = Math.floor(random() * (i + 1));
    order[i] = order[other];
    order[other] = i;
  }
  return order;
}

/** Numbers groups from 0 without gaps, in place, and gives how many there are. */
export function renumber(groups: Int32Array): number {
  const numbers = new Int32Array(groups.length).fill(-1);
  let count = 0;
  for (let node = 0; node < groups.length; node++) {
    if (numbers[groups[node]] < 0) numbers[groups[node]] = count++;
    groups[node] = numbers[groups[node]];
  }
  return count;
}

export function massesOf({ masses }: Level, groups: Int32Array, count = groups.length): Float64Array {
  const totals = new Float64Array(count);
  for (let node = 0; node < groups.length; node++) totals[groups[node]] += masses[node];
  return totals;
}

/** For each node, the weight of its edges to the other nodes of its group. */
export async function innerWeights(job: Job, edges: Adjacency, groups: Int32Array): Promise<Float64Array> {
  const { offsets, targets, weights } = edges;
  const sums = new Float64Array(groups.length);
  await job.sweep(offsets, (from, to) => {
    for (let node = from; node < to; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const other = targets[slot];
        if (other !== node && groups[other] === groups[node]) sums[node] += weights ? weights[slot] : 1;
      }
    }
  });
  return sums;
}

/** The level that has a node for each group. */
export async function merged(job: Job, level: Level, groups: Int32Array, count: number): Promise<Level> {
  const firstMembers = new Int32Array(count).fill(-1);
  const nextMembers = new Int32Array(groups.length);
  groups.forEach((group, node) => {
    nextMembers[node] = firstMembers[group];
    firstMembers[group] = node;
  });

  const { edges } = level;
  const offsets = new Uint32Array(count + 1);
  const targets = new Int32Array(edges.offsets[groups.length]);
  const weights = new Float64Array(targets.length);
  const links = new Tally(count);
  for (let group = 0, end = 0; group < count; group++) {
    links.clear();
    for (let node = firstMembers[group]; node >= 0; node = nextMembers[node]) {
      links.addEdges(edges, node, groups);
      if (job.spend(1 + edges.offsets[node + 1] - edges.offsets[node])) await job.pause();
    }
    for (let i = 0; i < links.size; i++) {
      if (links.keys[i] === group) continue;
      targets[end] = links.keys[i];
      weights[end++] = links.sums[links.keys[i]];
    }
    offsets[group + 1] = end;
  }
  return { edges: { offsets, targets, weights }, masses: massesOf(level, groups, count) };
}
