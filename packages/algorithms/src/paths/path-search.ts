import type { Job } from '../job.js';
import type { Adjacency } from '../projection/adjacency.js';
import { Heap } from './heap.js';

export interface SearchGoal {
  /** Stops on reaching this vertex. */
  readonly target?: number;
  /** Reaches nothing that is farther. */
  readonly maxDistance?: number;
  /** For A*: a bound from below on the distance that is left. Along an edge it falls by at most the weight. */
  readonly estimate?: (vertex: number) => number;
}

/** Finds shortest paths: breadth first where that will do, and else by Dijkstra's algorithm. It can run many times. */
export class PathSearch {
  /** Final for the vertices that the last run gave, and infinite for those that it never saw. */
  readonly distances: Float64Array;
  /** For each vertex that was reached, the one before it on a shortest path, or -1. */
  readonly parents: Int32Array;
  /** The slot of the edge from the parent. */
  readonly slots: Uint32Array;
  readonly #edges: Adjacency;
  readonly #job: Job;
  readonly #seen: Int32Array;
  #seenCount = 0;
  #settled: { readonly order: Int32Array; readonly marks: Uint8Array } | undefined;

  constructor(edges: Adjacency, job: Job) {
    const size = edges.offsets.length - 1;
    this.distances = new Float64Array(size).fill(Infinity);
    this.parents = new Int32Array(size);
    this.slots = new Uint32Array(size);
    this.#edges = edges;
    this.#job = job;
    this.#seen = new Int32Array(size);
  }

  /** Gives the vertices that are reached, nearest first, with the target last. The next run overwrites them. */
  run(sources: Iterable<number>, goal: SearchGoal = {}): Promise<Int32Array> {
    for (let i = 0; i < this.#seenCount; i++) {
      this.distances[this.#seen[i]] = Infinity;
      if (this.#settled) this.#settled.marks[this.#seen[i]] = 0;
    }
    this.#seenCount = 0;
    for (const source of sources) this.#reach(source, 0, -1, 0);
    return this.#edges.weights || goal.estimate ? this.#byPriority(goal) : this.#breadthFirst(goal);
  }

  async #breadthFirst({ target, maxDistance = Infinity }: SearchGoal): Promise<Int32Array> {
    const { offsets, targets } = this.#edges;
    const { distances } = this;
    for (let next = 0; next < this.#seenCount; next++) {
      const vertex = this.#seen[next];
      if (vertex === target) return this.#seen.subarray(0, next + 1);
      const distance = distances[vertex] + 1;
      const end = distance > maxDistance ? offsets[vertex] : offsets[vertex + 1];
      for (let slot = offsets[vertex]; slot < end; slot++) {
        if (distances[targets[slot]] === Infinity) this.#reach(targets[slot], distance, vertex, slot);
      }
      if (this.#job.spend(1 + end - offsets[vertex])) await this.#job.pause();
    }
    return this.#seen.subarray(0, this.#seenCount);
  }

  async #byPriority({ target, maxDistance = Infinity, estimate }: SearchGoal): Promise<Int32Array> {
    const { offsets, targets, weights } = this.#edges;
    const { distances } = this;
    this.#settled ??= { order: new Int32Array(distances.length), marks: new Uint8Array(distances.length) };
    const { order, marks } = this.#settled;
    const heap = new Heap();
    for (let i = 0; i < this.#seenCount; i++) heap.push(this.#seen[i], 0);
    let count = 0;
    while (heap.size > 0) {
      const vertex = heap.pop();
      if (marks[vertex]) continue;
      marks[vertex] = 1;
      order[count++] = vertex;
      if (vertex === target) break;
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        const other = targets[slot];
        const distance = distances[vertex] + (weights ? weights[slot] : 1);
        if (distance >= distances[other] || distance > maxDistance || marks[other]) continue;
        this.#reach(other, distance, vertex, slot);
        heap.push(other, estimate ? distance + estimate(other) : distance);
      }
      if (this.#job.spend(16 + offsets[vertex + 1] - offsets[vertex])) await this.#job.pause();
    }
    return order.subarray(0, count);
  }

  #reach(vertex: number, distance: number, parent: number, slot: number): void {
    if (this.distances[vertex] === Infinity) this.#seen[this.#seenCount++] = vertex;
    this.distances[vertex] = distance;
    this.parents[vertex] = parent;
    this.slots[vertex] = slot;
  }
}
