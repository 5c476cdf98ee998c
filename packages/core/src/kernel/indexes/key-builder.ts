// Values as bytes that sort as ORDER BY sorts the values, and are the same exactly where it sees a tie.
// A value is the rank of its type and then its content. No value's bytes are the start of another's.
import { SPACE_LENGTH, WHOLE_LENGTH, writeWhole } from '../../storage/keyspace.js';
import { toDouble } from '../../values/numbers.js';
import { TYPE_RANK } from '../../values/ordering.js';
import { rankOfUnit } from '../../values/strings.js';
import type { KeyWriter } from '../../values/type-entry.js';
import { entryOf } from '../../values/value-types.js';
import { type Numeric, typeOf, type Value } from '../../values/value.js';

/** Ends a string or a list. It is less than any first byte of a character or an item. */
const END = 0;

const USUAL_CAPACITY = 1024;

const double = new DataView(new ArrayBuffer(8));

/** Builds one key at a time, in a buffer that it keeps. */
export class KeyBuilder implements KeyWriter {
  #bytes = new Uint8Array(USUAL_CAPACITY);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** Begins a key with a space and some values. */
  start(space: number, values: readonly Value[]): this {
    if (this.#bytes.length > USUAL_CAPACITY) this.#bytes = new Uint8Array(USUAL_CAPACITY);
    this.#word(0, space);
    this.#length = SPACE_LENGTH;
    for (let i = 0; i < values.length; i++) this.value(values[i]);
    return this;
  }

  value(value: Value): this {
    if (typeof value === 'number') return this.byte(TYPE_RANK.float).number(value);
    if (typeof value === 'string') return this.stringStart(value).byte(END);
    if (typeof value === 'boolean') return this.byte(TYPE_RANK.boolean).byte(Number(value));
    const entry = entryOf(typeOf(value));
    this.byte(entry.rank);
    if (!entry.parts) {
      entry.writeKey(value, this);
      return this;
    }
    for (const part of entry.parts(value)) this.value(part);
    return this.byte(END);
  }

  /** What the bytes of every string that starts with `text` start with. */
  stringStart(text: string): this {
    return this.byte(TYPE_RANK.string).#units(text);
  }

  string(text: string): this {
    return this.#units(text).byte(END);
  }

  bytes(bytes: Uint8Array): this {
    this.#reserve(2 * bytes.length);
    for (const byte of bytes) this.#unit(byte);
    return this.byte(END);
  }

  byte(byte: number): this {
    this.#reserve(1);
    this.#bytes[this.#length++] = byte;
    return this;
  }

  id(id: number): this {
    this.#reserve(WHOLE_LENGTH);
    writeWhole(this.#bytes, this.#length, id);
    this.#length += WHOLE_LENGTH;
    return this;
  }

  /** Replaces the bytes from `length` on with no more than there were room for. */
  replaceFrom(length: number, rest: (whole: Uint8Array) => Uint8Array): this {
    const bytes = rest(this.#bytes.subarray(SPACE_LENGTH, this.#length));
    this.#bytes.set(bytes, length);
    this.#length = length + bytes.length;
    return this;
  }

  finish(): Uint8Array {
    // For keys this short, a loop is quicker than slice().
    const key = new Uint8Array(this.#length);
    for (let i = 0; i < key.length; i++) key[i] = this.#bytes[i];
    return key;
  }

  /** The nearest double. Where doubles no longer tell integers apart, the distance from it follows. */
  number(value: Numeric): this {
    const nearest = toDouble(value);
    this.#reserve(10);
    // Adding 0 turns -0 into 0.
    double.setFloat64(0, nearest + 0);
    const high = Number.isNaN(nearest) ? 0x7ff80000 : double.getInt32(0);
    const low = Number.isNaN(nearest) ? 0 : double.getInt32(4);
    this.#word(this.#length, high < 0 ? ~high : high | 0x80000000);
    this.#word(this.#length + 4, high < 0 ? ~low : low);
    this.#length += 8;
    if (!(Math.abs(nearest) >= 2 ** 53)) return this;
    const distance = 0x8000 + (typeof value === 'bigint' ? Number(value - BigInt(nearest)) : 0);
    return this.byte(distance >>> 8).byte(distance);
  }

  #units(text: string): this {
    this.#reserve(3 * text.length);
    for (let i = 0; i < text.length; i++) this.#unit(rankOfUnit(text.charCodeAt(i)));
    return this;
  }

  /** One to three bytes, of which the first says how many. */
  #unit(unit: number): void {
    const bytes = this.#bytes;
    const shifted = unit + 1;
    if (shifted >= 0x4000) {
      bytes[this.#length++] = 0xc0 | (shifted >>> 16);
      bytes[this.#length++] = shifted >>> 8;
    } else if (shifted >= 0x80) {
      bytes[this.#length++] = 0x80 | (shifted >>> 8);
    }
    bytes[this.#length++] = shifted;
  }

  #word(at: number, word: number): void {
    const bytes = this.#bytes;
    bytes[at] = word >>> 24;
    bytes[at + 1] = word >>> 16;
    bytes[at + 2] = word >>> 8;
    bytes[at + 3] = word;
  }

  #reserve(count: number): void {
    if (this.#length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.#length + count));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
