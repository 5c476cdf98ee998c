import { damaged } from '../errors.js';

/** Up to here, a loop copies faster than a call into native code. */
const SHORT = 96;

const DOUBLE_BYTES = Buffer.alloc(8);
const DOUBLE = new DataView(DOUBLE_BYTES.buffer);

/** Builds a value of whole numbers up to 2^53 - 1, seven bits to a byte, and of text and bytes. */
export class ByteWriter {
  #bytes: Buffer;
  length = 0;

  constructor(capacity = 256) {
    this.#bytes = Buffer.allocUnsafe(capacity);
  }

  /** What has been written, without a copy. It holds until more is written. */
  get view(): Uint8Array {
    return new Uint8Array(this.#bytes.buffer, this.#bytes.byteOffset, this.length);
  }

  number(value: number): this {
    if (this.length + 8 > this.#bytes.length) this.#reserve(8);
    const bytes = this.#bytes;
    let at = this.length;
    for (; value > 0x7fffffff; value = Math.floor(value / 128)) bytes[at++] = (value % 128) | 128;
    for (; value > 127; value >>>= 7) bytes[at++] = value | 128;
    bytes[at++] = value;
    this.length = at;
    return this;
  }

  double(value: number): this {
    DOUBLE.setFloat64(0, value, true);
    return this.copy(DOUBLE_BYTES, 0, 8);
  }

  /** Text, behind its length in bytes. */
  text(text: string): this {
    if (text.length <= SHORT && this.#ascii(text)) return this;
    const length = Buffer.byteLength(text);
    this.number(length).#reserve(length);
    this.length += this.#bytes.write(text, this.length, length);
    return this;
  }

  /** Bytes, behind their number. */
  sized(bytes: Uint8Array): this {
    return this.number(bytes.length).copy(bytes, 0, bytes.length);
  }

  copy(source: Uint8Array, start: number, end: number): this {
    this.#reserve(end - start);
    const bytes = this.#bytes;
    if (end - start > SHORT)
      bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), this.length);
    else for (let from = start, to = this.length; from < end;) bytes[to++] = source[from++];
    this.length += end - start;
    return this;
  }

  /** Moves what was written to the end of another writer. */
  moveTo(other: ByteWriter): void {
    other.copy(this.#bytes, 0, this.length);
    this.length = 0;
  }

  /** Gives what was written, and starts again. */
  take(): Uint8Array {
    const value = this.view.slice();
    this.length = 0;
    return value;
  }

  /** Writes a short text if it is all ASCII, and tells whether it is. */
  #ascii(text: string): boolean {
    this.#reserve(1 + text.length);
    const bytes = this.#bytes;
    let at = this.length;
    bytes[at++] = text.length;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit > 127) return false;
      bytes[at++] = unit;
    }
    this.length = at;
    return true;
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(2 * this.#bytes.length, this.length + more));
    this.#bytes.copy(larger, 0, 0, this.length);
    this.#bytes = larger;
  }
}

/** Reads what a {@link ByteWriter} wrote. */
export class ByteReader {
  readonly bytes: Buffer;
  readonly end: number;
  position: number;

  constructor(bytes: Uint8Array, start = 0, end = bytes.length) {
    this.bytes = asBuffer(bytes);
    this.position = start;
    this.end = end;
  }

  get done(): boolean {
    return this.position >= this.end;
  }

  number(): number {
    let value = 0;
    for (let scale = 1; this.position < this.end; scale *= 128) {
      const byte = this.bytes[this.position++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw damaged('a record ends too early');
  }

  double(): number {
    this.position += 8;
    return this.bytes.readDoubleLE(this.position - 8);
  }

  text(): string {
    const length = this.number();
    this.position += length;
    return this.bytes.toString('utf8', this.position - length, this.position);
  }

  sized(): Buffer {
    return this.next(this.number());
  }

  next(length: number): Buffer {
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }
}

/** The same memory, as a `Buffer`. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
