// Sorting and top-n for every language. It works on the positions of rows, and leaves the rows with its caller.
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { ITEMS_BETWEEN_PAUSES, mergeSort } from '../../runtime/merge-sort.js';
import { order as orderValues } from '../../values/ordering.js';
import { compareStrings, SHORT_STRING } from '../../values/strings.js';
import { BATCH_SIZE, sequence } from './batch.js';
import type { Run } from './run.js';

/** For each sort key, its value in each row. */
export type KeyColumns<Key> = readonly (readonly Key[])[];

export interface SortOrder<Key> {
  /** For each key, 1 if it ascends and -1 if it descends. */
  readonly signs: readonly number[];
  /** The language's total order. For two JavaScript numbers or two strings, it must be the engine's. */
  readonly compare: (left: Key, right: Key) => number;
}

type Comparator = (a: number, b: number) => number;

/** Sorts positions stably, and may change the list that it is given. */
export function sortPositions<Key>(
  run: Run,
  order: SortOrder<Key>,
  columns: KeyColumns<Key>,
  positions: number[],
): MaybePromise<number[]> {
  const comparator: Comparator = (a, b) => compareRows(order, columns, a, columns, b);
  if (positions.length > ITEMS_BETWEEN_PAUSES) return mergeSort(positions, comparator, () => run.pause());
  positions.sort(comparator);
  return andThen(run.pause(), () => positions);
}

/**
 * Finds the first rows of an order without holding all. The caller buffers the rows that `admit` lets in, and cuts its
 * buffer down to the `best` whenever it `shouldTrim`, and at the end. With a limit of Infinity, that is a whole sort.
 */
export class TopN<Key> {
  readonly #run: Run;
  readonly #order: SortOrder<Key>;
  readonly #limit: number;
  /** The keys of the last row that is in the top so far. */
  #threshold: KeyColumns<Key> | undefined;
  /** How many rows have beaten it, or were kept when it was set. */
  #candidates = 0;

  /** @param limit - At least 1. */
  constructor(run: Run, order: SortOrder<Key>, limit: number) {
    this.#run = run;
    this.#order = order;
    this.#limit = limit;
  }

  get shouldTrim(): boolean {
    return this.#candidates >= 2 * this.#limit + BATCH_SIZE / 8;
  }

  /** The positions, ascending, of those of some new rows that may be in the top. */
  admit(columns: KeyColumns<Key>): number[] {
    const threshold = this.#threshold;
    const rows = threshold ? rowsBefore(this.#order, columns, threshold) : sequence(0, columns[0].length);
    this.#candidates += rows.length;
    return contenders(rows, columns[0], this.#order.signs[0], this.#limit);
  }

  /** The positions, in order, of the buffered rows that are in the top. */
  best(columns: KeyColumns<Key>): MaybePromise<number[]> {
    const limit = this.#limit;
    return andThen(
      sortPositions(this.#run, this.#order, columns, sequence(0, columns[0].length)),
      (sorted) => {
        if (sorted.length < limit) return sorted;
        this.#threshold = columns.map((column) => [column[sorted[limit - 1]]]);
        this.#candidates = limit;
        return sorted.slice(0, limit);
      },
    );
  }
}

function compareRows<Key>(
  { signs, compare }: SortOrder<Key>,
  left: KeyColumns<Key>,
  a: number,
  right: KeyColumns<Key>,
  b: number,
): number {
  for (let i = 0; i < signs.length; i++) {
    const first = left[i][a];
    const second = right[i][b];
    // `compare` differs between languages, and so is not inlined. The usual keys do without it.
    let result: number;
    if (typeof first === 'number' && typeof second === 'number') result = orderValues(first, second);
    else if (typeof first === 'string' && typeof second === 'string' && first.length <= SHORT_STRING)
      result = compareStrings(first, second);
    else result = compare(first, second);
    if (result !== 0) return signs[i] * result;
  }
  return 0;
}

function rowsBefore<Key>(
  order: SortOrder<Key>,
  columns: KeyColumns<Key>,
  threshold: KeyColumns<Key>,
): number[] {
  const [firsts, [bound], sign] = [columns[0], threshold[0], order.signs[0]];
  const rows: number[] = [];
  for (let row = 0; row < firsts.length; row++) {
    const first = firsts[row];
    if (typeof first === 'number' && typeof bound === 'number' && sign * first > sign * bound) continue;
    if (typeof first === 'string' && typeof bound === 'string' && sign * compareStrings(first, bound) > 0)
      continue;
    if (compareRows(order, columns, row, threshold, 0) < 0) rows.push(row);
  }
  return rows;
}

/** Where the first keys are numbers, a native sort of those alone shows which rows cannot be among the best. */
function contenders(rows: number[], firsts: readonly unknown[], sign: number, limit: number): number[] {
  if (rows.length < 64 + 2 * limit) return rows;
  const keys = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const first = firsts[rows[i]];
    if (typeof first !== 'number' || Number.isNaN(first)) return rows;
    keys[i] = sign * first;
  }
  const bound = keys.toSorted()[limit - 1];
  return rows.filter((_, i) => keys[i] <= bound);
}
