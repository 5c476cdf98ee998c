import { sizeOfColumn } from '../../values/size.js';
import type { Value } from '../../values/value.js';
import type { Variable } from '../ir/expression.js';
import { Batch, type Liveness } from './batch.js';
import { MemoryReservation, type Run } from './run.js';

/** Gathers batches into one. It keeps only what is still used, and counts that towards the query's memory. */
export class RowBuffer {
  size = 0;
  readonly #isLive: Liveness;
  readonly #memory: MemoryReservation;
  /** A lone batch is kept as it is, which spares a script of single rows all copying. */
  #lone: Batch | undefined;
  readonly #columns = new Map<Variable, Value[]>();

  constructor(run: Run, isLive: Liveness) {
    this.#isLive = isLive;
    this.#memory = new MemoryReservation(run);
  }

  add(batch: Batch): true {
    if (this.size === 0) {
      this.#lone = batch;
    } else {
      if (this.#lone) this.#append(this.#lone, 0);
      this.#lone = undefined;
      this.#append(batch, this.size);
    }
    this.size += batch.size;
    return true;
  }

  /** All rows so far. Nothing may be added afterwards. */
  all(): Batch {
    if (this.#lone) return this.#lone;
    const batch = new Batch(this.size);
    for (const [variable, column] of this.#columns) batch.set(variable, padded(column, this.size));
    return batch;
  }

  /** To be called when the rows have been passed on. */
  release(): void {
    this.#memory.release();
  }

  #append(batch: Batch, start: number): void {
    this.#memory.add(8 * batch.size);
    for (const variable of batch.variables()) {
      if (!this.#isLive(variable)) continue;
      let column = this.#columns.get(variable);
      if (!column) this.#columns.set(variable, (column = []));
      const added = batch.column(variable);
      this.#memory.add(variable.kind === 'value' ? sizeOfColumn(added) : 8 * added.length);
      padded(column, start);
      for (const value of added) column.push(value);
    }
  }
}

/** Rows that lack a variable have null for it. */
function padded(column: Value[], size: number): Value[] {
  while (column.length < size) column.push(null);
  return column;
}
