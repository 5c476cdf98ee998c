import { type GroupKey, groupKey } from '../../values/equality.js';
import { isContainer, sizeOf } from '../../values/size.js';
import { SHORT_STRING } from '../../values/strings.js';
import type { Value } from '../../values/value.js';
import type { ValueColumn } from '../functions/definition.js';
import { IntMap, isInt32 } from './int-map.js';
import type { Run } from './run.js';

/** From this many rows on, recent strings are looked for before the map is asked. */
const MANY_ROWS = 512;
const RECENT_STRINGS = 1024;

/** Numbers distinct values from 0, in the order in which they first come. */
export class Numbering {
  size = 0;
  #integers: IntMap | undefined;
  #others: Map<GroupKey, number> | undefined;
  /** Strings by a hash of a few of their characters, and their numbers. Stored strings that are equal are often one object. */
  #recent: { readonly strings: (string | undefined)[]; readonly numbers: number[] } | undefined;
  /** Rows in a run often share one collected list, whose key takes as long to make as the list is. */
  #last: Value | undefined;
  #lastNumber = -1;
  #lastSize = 0;
  readonly #run: Run | undefined;

  constructor(run?: Run) {
    this.#run = run;
  }

  /** The number of each value. One that is new gets the next, or with `findOnly`, -1. */
  numbers(column: ValueColumn, findOnly = false): number[] {
    const numbers = new Array<number>(column.length);
    if (column.length >= MANY_ROWS && typeof column[0] === 'string') {
      this.#recent ??= {
        strings: new Array<undefined>(RECENT_STRINGS).fill(undefined),
        numbers: new Array<number>(RECENT_STRINGS).fill(0),
      };
    }
    for (let row = 0; row < column.length; row++) {
      const value = column[row];
      if (typeof value === 'string') numbers[row] = this.#ofString(value, findOnly);
      else if (typeof value === 'number') numbers[row] = this.ofKey(value, findOnly, column.length);
      else numbers[row] = this.#ofValue(value, findOnly, column.length);
    }
    return numbers;
  }

  /** @param expected - About how many values will come. */
  ofKey(key: GroupKey, findOnly: boolean, expected: number): number {
    if (typeof key !== 'number' || !isInt32(key)) return this.#ofOther(key, findOnly);
    const integers = (this.#integers ??= new IntMap(expected));
    if (findOnly) return integers.get(key | 0);
    const number = integers.getOrSet(key | 0, this.size);
    if (number === this.size) this.size++;
    return number;
  }

  #ofValue(value: Value, findOnly: boolean, expected: number): number {
    if (value === this.#last && (this.#lastNumber >= 0 || (findOnly && this.#lastSize === this.size)))
      return this.#lastNumber;
    if (isContainer(value) || ArrayBuffer.isView(value)) this.#run?.willCopy(sizeOf(value));
    this.#last = value;
    this.#lastNumber = this.ofKey(groupKey(value), findOnly, expected);
    this.#lastSize = this.size;
    return this.#lastNumber;
  }

  #ofString(text: string, findOnly: boolean): number {
    const recent = this.#recent;
    const { length } = text;
    if (length > SHORT_STRING) this.#run?.spend(length);
    if (!recent || length < 2) return this.#ofOther(groupKey(text), findOnly);
    const hash =
      (text.charCodeAt(length - 1) +
        31 * text.charCodeAt(length - 2) +
        199 * text.charCodeAt(0) +
        401 * length) %
      RECENT_STRINGS;
    if (recent.strings[hash] === text) return recent.numbers[hash];
    const number = this.#ofOther(groupKey(text), findOnly);
    if (number >= 0) {
      recent.strings[hash] = text;
      recent.numbers[hash] = number;
    }
    return number;
  }

  #ofOther(key: GroupKey, findOnly: boolean): number {
    const others = (this.#others ??= new Map<GroupKey, number>());
    const known = others.get(key);
    if (known !== undefined || findOnly) return known ?? -1;
    others.set(key, this.size);
    return this.size++;
  }
}
