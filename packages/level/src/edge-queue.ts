import type { NumberedEdges } from './layout/adjacency.js';

const NO_COLUMN = new Float64Array(0);

/** New edges that are not in the adjacency of their ends yet. Merging many at once rewrites each block once. */
export class EdgeQueue {
  #columns = [NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN];
  /** Rows before this have been merged, and are kept only for a rollback to the savepoint. */
  #start = 0;
  #end = 0;
  /** How many edges were waiting at the savepoint. */
  #saved = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  push({ ids, labels, sources, targets }: NumberedEdges): void {
    const end = this.#end + ids.length;
    if (end > this.#columns[0].length) this.#grow(Math.max(end, 2 * this.#end));
    [ids, labels, sources, targets].forEach((values, i) => this.#columns[i].set(values, this.#end));
    this.#end = end;
  }

  /** Empties the queue. What it gives is valid until the queue is next changed. */
  drain(): NumberedEdges {
    const [ids, labels, sources, targets] = this.#columns.map((all) => all.subarray(this.#start, this.#end));
    this.#start = this.#end = this.#saved;
    return { ids, labels, sources, targets };
  }

  savepoint(): void {
    if (this.#start > 0) for (const column of this.#columns) column.copyWithin(0, this.#start, this.#end);
    this.#saved = this.#end = this.length;
    this.#start = 0;
  }

  releaseSavepoint(): void {
    this.#saved = 0;
  }

  rollbackToSavepoint(): void {
    this.#start = 0;
    this.#end = this.#saved;
    this.#saved = 0;
  }

  #grow(capacity: number): void {
    this.#columns = this.#columns.map((column) => {
      const larger = new Float64Array(capacity);
      larger.set(column);
      return larger;
    });
  }
}
