/** A table by id is used while it has at most this many slots for each vertex. */
const MAX_SPARSENESS = 16;

/** Numbers vertices from 0, in the order of their ids. */
export class Numbering {
  /** Ascending. */
  readonly ids: Float64Array;
  readonly #first: number;
  readonly #table: Int32Array | undefined;

  constructor(ids: Float64Array) {
    this.ids = ids;
    this.#first = ids.at(0) ?? 0;
    const span = (ids.at(-1) ?? -1) - this.#first + 1;
    if (span > MAX_SPARSENESS * ids.length) return;
    this.#table = new Int32Array(span).fill(-1);
    for (let i = 0; i < ids.length; i++) this.#table[ids[i] - this.#first] = i;
  }

  /** The number of a vertex, or -1. */
  find(id: number): number {
    if (this.#table) {
      const slot = id - this.#first;
      return slot >= 0 && slot < this.#table.length ? this.#table[slot] : -1;
    }
    let low = 0;
    for (let high = this.ids.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.ids[middle] < id) low = middle + 1;
      else high = middle;
    }
    return this.ids[low] === id ? low : -1;
  }
}
