import type { ValueColumn } from '../functions/definition.js';
import { filled } from './batch.js';
import { Numbering } from './numbering.js';
import type { Run } from './run.js';

/** Roughly what one more entry of a map takes. */
export const BYTES_PER_GROUP = 80;

/** Two numbers below the first of these fit side by side in a small integer, and two below the second in a double. */
const SMALL = 2 ** 15;
const LARGE = 2 ** 26;

/** Numbers the distinct rows of some columns from 0, in the order in which they first come. */
export class Grouper {
  /** For each column, a number for each distinct value. */
  readonly #values: Numbering[] = [];
  /** For each column after the first, a number for each distinct row up to it. */
  readonly #rows: Numbering[] = [];
  readonly #run: Run | undefined;

  /** @param run - To be given unless the values are all small. */
  constructor(run?: Run) {
    this.#run = run;
  }

  /** The group of each row. One that is new gets the next number, or with `findOnly`, -1. */
  groups(columns: readonly ValueColumn[], size: number, findOnly = false): number[] {
    if (columns.length === 0) return filled(size, 0);
    let groups = (this.#values[0] ??= new Numbering(this.#run)).numbers(columns[0], findOnly);
    for (let i = 1; i < columns.length; i++) {
      const next = (this.#values[i] ??= new Numbering(this.#run)).numbers(columns[i], findOnly);
      const pairs = groups.map((group, row) => pairOf(group, next[row]));
      groups = (this.#rows[i - 1] ??= new Numbering()).numbers(pairs, findOnly);
    }
    return groups;
  }
}

/** One key for two numbers. No group has the key of a pair in which one was not found. */
function pairOf(a: number, b: number): number | string {
  if (a < 0 || b < 0) return -1;
  if (a < SMALL && b < SMALL) return a * SMALL + b;
  return a < LARGE && b < LARGE ? -2 - (a * LARGE + b) : `${a},${b}`;
}

/** The rows at which a group comes for the first time, if `known` groups have come before. */
export function firstRows(groups: readonly number[], known: number): number[] {
  let count = 0;
  for (let row = 0; row < groups.length; row++) {
    if (groups[row] === known + count) count++;
  }
  const rows = new Array<number>(count);
  for (let row = 0, found = 0; found < count; row++) {
    if (groups[row] === known + found) rows[found++] = row;
  }
  return rows;
}
