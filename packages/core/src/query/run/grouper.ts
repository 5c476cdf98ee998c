import { type GroupKey, groupKey } from '../../values/equality.js';
import type { Column } from '../functions/definition.js';
import { filled } from './batch.js';

/** Roughly what one more entry of a `Map` takes. */
export const BYTES_PER_GROUP = 80;

/** More than a `Map` can hold, so two numbers of groups fit side by side in one number. */
const PAIR = 2 ** 25;

/** Numbers the distinct rows of some columns from 0, in the order in which they first come. */
export class Grouper {
  /** For each column, a number for each distinct value. */
  readonly #values: Map<GroupKey, number>[];
  /** For each column after the first, a number for each distinct row up to it. */
  readonly #rows: Map<GroupKey, number>[];

  constructor(width: number) {
    this.#values = Array.from({ length: width }, () => new Map<GroupKey, number>());
    this.#rows = this.#values.slice(1).map(() => new Map<GroupKey, number>());
  }

  /** The group of each row. One that is new gets the next number, or with `findOnly`, -1. */
  groups(columns: readonly Column[], size: number, findOnly = false): number[] {
    if (columns.length === 0) return filled(size, 0);
    let groups = numbered(this.#values[0], columns[0], findOnly);
    for (let i = 1; i < columns.length; i++) {
      const next = numbered(this.#values[i], columns[i], findOnly);
      const pairs = groups.map((group, row) => (group < 0 || next[row] < 0 ? -1 : group + next[row] * PAIR));
      groups = numbered(this.#rows[i - 1], pairs, findOnly);
    }
    return groups;
  }
}

function numbered(numbers: Map<GroupKey, number>, column: Column, findOnly: boolean): number[] {
  const groups = new Array<number>(column.length);
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    const key = typeof value === 'number' ? value : groupKey(value);
    let group = numbers.get(key);
    if (group === undefined && !findOnly) numbers.set(key, (group = numbers.size));
    groups[row] = group ?? -1;
  }
  return groups;
}

/** The rows at which a group comes for the first time, if `known` groups have come before. */
export function firstRows(groups: readonly number[], known: number): number[] {
  const rows: number[] = [];
  for (let row = 0; row < groups.length; row++) {
    if (groups[row] === known + rows.length) rows.push(row);
  }
  return rows;
}
