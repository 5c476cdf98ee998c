import { isNumeric, toDouble, type Value } from '@edgewise/core/internal';

/** What a file calls a vertex. A whole number is one key whether it is a number or its plain digits. */
export type Key = number | string;

/** In place of an id: no element has the key. */
export const NONE = -1;
/** In place of an id: more than one has. */
export const SEVERAL = -2;

const WHOLE = /^(?:0|-?[1-9]\d{0,15})$/;

export function keyOf(value: Value): Key {
  if (typeof value === 'number') return value;
  if (typeof value !== 'bigint' && isNumeric(value)) return toDouble(value);
  const text = (value as string | bigint).toString();
  return WHOLE.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : text;
}

/** Small keys go in a table that is this long, or has at most this many slots for each key. */
const FREE_SLOTS = 2 ** 20;
const SLOTS_PER_KEY = 16;
/** A `Map` holds at most 2^24 entries. */
const MAP_SIZE = 2 ** 23;
const MAX_INT32 = 2 ** 31 - 1;

/** The id for each key. Keys that count up from about 0, as most do, cost four bytes and no hashing. */
export class IdMap {
  #size = 0;
  #table = new Int32Array(0);
  readonly #maps = [new Map<Key, number>()];

  /** The id, {@link NONE} or {@link SEVERAL}. */
  find(key: Key): number {
    if (isSlot(key) && key < this.#table.length && this.#table[key] !== NONE) return this.#table[key];
    for (const map of this.#maps) {
      const id = map.get(key);
      if (id !== undefined) return id;
    }
    return NONE;
  }

  /** With {@link NONE}, forgets the key. */
  set(key: Key, id: number): void {
    this.#size++;
    if (id === NONE) for (const map of this.#maps) map.delete(key);
    if (isSlot(key) && key >= this.#table.length) this.#growFor(key);
    if (isSlot(key) && key < this.#table.length) {
      this.#table[key] = id <= MAX_INT32 ? id : NONE;
      if (id <= MAX_INT32) return;
    }
    if (this.#maps[0].size === MAP_SIZE) this.#maps.unshift(new Map());
    this.#maps[0].set(key, id);
  }

  #growFor(key: number): void {
    if (key >= Math.max(FREE_SLOTS, this.#size * SLOTS_PER_KEY)) return;
    const table = new Int32Array(Math.max(key + 1, this.#table.length * 2)).fill(NONE);
    table.set(this.#table);
    this.#table = table;
  }
}

function isSlot(key: Key): key is number {
  return typeof key === 'number' && key >= 0 && (key | 0) === key;
}
