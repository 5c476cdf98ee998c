import type { EdgeRows } from './layout/adjacency.js';

const NO_ROWS = new Uint32Array(0);

/** New edges that are not in the adjacency of their ends yet. Merging many at once rewrites each block once. */
export class EdgeQueue {
  #cells: EdgeRows = NO_ROWS;
  /** Cells before this have been merged, and are kept only for a rollback to the savepoint. */
  #start = 0;
  #end = 0;
  /** How many cells were waiting at the savepoint. */
  #saved = 0;

  /** The bytes that the waiting edges take. */
  get size(): number {
    return (this.#end - this.#start) * this.#cells.BYTES_PER_ELEMENT;
  }

  push(rows: EdgeRows): void {
    const end = this.#end + rows.length;
    const width = Math.max(rows.BYTES_PER_ELEMENT, this.#cells.BYTES_PER_ELEMENT);
    if (end > this.#cells.length || width > this.#cells.BYTES_PER_ELEMENT) {
      const capacity = Math.max(end, 2 * this.#end);
      const larger =
        width === Uint32Array.BYTES_PER_ELEMENT ? new Uint32Array(capacity) : new Float64Array(capacity);
      larger.set(this.#cells.subarray(0, this.#end));
      this.#cells = larger;
    }
    this.#cells.set(rows, this.#end);
    this.#end = end;
  }

  /** Empties the queue. What it gives is valid until the queue is next changed. */
  drain(): EdgeRows {
    const rows = this.#cells.subarray(this.#start, this.#end);
    this.#start = this.#end = this.#saved;
    return rows;
  }

  savepoint(): void {
    if (this.#start > 0) this.#cells.copyWithin(0, this.#start, this.#end);
    this.#end -= this.#start;
    this.#start = 0;
    this.#saved = this.#end;
  }

  releaseSavepoint(): void {
    this.#saved = 0;
  }

  rollbackToSavepoint(): void {
    this.#start = 0;
    this.#end = this.#saved;
    this.#saved = 0;
  }
}
