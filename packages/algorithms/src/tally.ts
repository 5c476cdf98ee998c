import type { Adjacency } from './projection/adjacency.js';

/** Sums by small whole keys. Clearing it costs only as much as it holds. */
export class Tally {
  /** The first {@link size} of these have been added to. */
  readonly keys: Int32Array;
  readonly sums: Float64Array;
  size = 0;
  readonly #marks: Uint8Array;

  constructor(capacity: number) {
    this.keys = new Int32Array(capacity);
    this.sums = new Float64Array(capacity);
    this.#marks = new Uint8Array(capacity);
  }

  add(key: number, amount: number): void {
    if (this.#marks[key] === 0) {
      this.#marks[key] = 1;
      this.keys[this.size++] = key;
    }
    this.sums[key] += amount;
  }

  /** Adds the weight of each edge of a vertex, but for self-loops, under the group of its other end. */
  addEdges({ offsets, targets, weights }: Adjacency, vertex: number, groups: Int32Array): void {
    for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
      if (targets[slot] !== vertex) this.add(groups[targets[slot]], weights ? weights[slot] : 1);
    }
  }

  clear(): void {
    for (let i = 0; i < this.size; i++) this.sums[this.keys[i]] = this.#marks[this.keys[i]] = 0;
    this.size = 0;
  }
}
