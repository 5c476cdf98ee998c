import { partitionPoint } from '@edgewise/core/internal';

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
    if (!this.#table) return search(this.ids, id);
    const slot = id - this.#first;
    return slot >= 0 && slot < this.#table.length ? this.#table[slot] : -1;
  }
}

/** It is apart from `find`, which would otherwise allocate for this closure on every call. */
function search(ids: Float64Array, id: number): number {
  const position = partitionPoint(0, ids.length, (i) => ids[i] < id);
  return position < ids.length && ids[position] === id ? position : -1;
}
