import type { Value } from '../../values/value.js';
import type { ValueColumn } from '../functions/definition.js';
import type { Variable } from '../ir/expression.js';

/** How many rows an operator gathers before it passes them on. */
export const BATCH_SIZE = 2048;

/** Whether a later part of the plan uses a variable. */
export type Liveness = (variable: Variable) => boolean;

/**
 * Rows, as a column for each variable. A batch that picks rows of another copies a column only when it is
 * asked for, so variables that are merely carried along cost nothing.
 */
export class Batch {
  readonly size: number;
  readonly #parent: Batch | undefined;
  /** For each row, its row in the parent; or one row for all. */
  readonly #rows: readonly number[] | number;
  readonly #variables: Variable[] = [];
  readonly #columns: ValueColumn[] = [];

  constructor(size: number, parent?: Batch, rows: readonly number[] | number = 0) {
    this.size = size;
    this.#parent = parent;
    this.#rows = rows;
  }

  /** Gives a variable its column, which must not be changed afterwards. */
  set(variable: Variable, column: ValueColumn): this {
    const found = this.#variables.indexOf(variable);
    const position = found < 0 ? this.#variables.push(variable) - 1 : found;
    this.#columns[position] = column;
    return this;
  }

  /** A variable that the rows do not have is null. */
  column(variable: Variable): ValueColumn {
    const position = this.#variables.indexOf(variable);
    if (position >= 0) return this.#columns[position];
    const column = this.#inherit(variable);
    this.#variables.push(variable);
    this.#columns.push(column);
    return column;
  }

  /** The column of a variable that holds vertices or edges, and is known not to be null. */
  ids(variable: Variable): readonly number[] {
    return this.column(variable) as readonly number[];
  }

  /** These rows, in this order. They may repeat. */
  select(rows: readonly number[]): Batch {
    return new Batch(rows.length, this, rows);
  }

  /** Like {@link select}, for rows that are ascending and distinct. */
  keep(rows: readonly number[]): Batch {
    return rows.length === this.size ? this : this.select(rows);
  }

  /** One row, so many times. */
  repeat(row: number, count = 1): Batch {
    return new Batch(count, this, row);
  }

  slice(start: number, end: number): Batch {
    return start === 0 && end >= this.size ? this : this.select(sequence(start, Math.min(end, this.size)));
  }

  /** The variables that the rows have. */
  variables(): Set<Variable> {
    const variables = new Set(this.#variables);
    for (let batch = this.#parent; batch; batch = batch.#parent) {
      for (const variable of batch.#variables) variables.add(variable);
    }
    return variables;
  }

  #inherit(variable: Variable): ValueColumn {
    let rows = this.#rows;
    for (let batch = this.#parent; batch; batch = batch.#parent) {
      const position = batch.#variables.indexOf(variable);
      if (position >= 0) {
        const column = batch.#columns[position];
        if (typeof rows === 'number') return filled(this.size, column[rows]);
        // A long column is not searched for each of its many slices.
        const isOfIds =
          variable.kind !== 'value' && column.length <= 4 * rows.length && !column.includes(null);
        return isOfIds ? pickRows(column as readonly number[], rows) : pick(column, rows);
      }
      const next = batch.#rows;
      if (typeof next === 'number') rows = next;
      else rows = typeof rows === 'number' ? next[rows] : pickRows(next, rows);
    }
    return filled<Value>(this.size, null);
  }
}

export function filled<T>(size: number, value: T): T[] {
  if (size === 1) return [value];
  const column = new Array<T>(size);
  for (let i = 0; i < size; i++) column[i] = value;
  return column;
}

export function pick<T>(column: readonly T[], rows: readonly number[]): T[] {
  const picked = new Array<T>(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
  return picked;
}

/** {@link pick} again, so that the compiler sees only small integers here and keeps their arrays compact. */
function pickRows(column: readonly number[], rows: readonly number[]): number[] {
  const picked = new Array<number>(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
  return picked;
}

/** The whole numbers from `start` up to, but without, `end`. */
export function sequence(start: number, end: number): number[] {
  const numbers = new Array<number>(Math.max(0, end - start));
  for (let i = 0; i < numbers.length; i++) numbers[i] = start + i;
  return numbers;
}

/** Cuts an array to the part that was filled. Filling a long one and cutting it is much quicker than pushing. */
export function shortened<T>(items: T[], length: number): T[] {
  if (length < items.length) items.length = length;
  return items;
}
