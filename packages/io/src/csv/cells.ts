export const QUOTED = 1;
/** The cell has doubled quotes. */
export const ESCAPED = 2;

const SPACE = 0x20;
const TAB = 0x09;

/** Texts of up to this many bytes are looked for among those that were made before. */
const SHARED_LENGTH = 24;
const SHARED_SLOTS = 4096;

/** Where text follows a closing quote. */
export interface StrayQuote {
  readonly column: number;
  readonly line: number;
}

/** A block of rows, whose cells are numbered through. They are ranges of the bytes, without their quotes. */
export class Cells {
  bytes: Buffer = Buffer.alloc(0);
  starts = new Int32Array(1024);
  ends = new Int32Array(1024);
  flags = new Int32Array(1024);
  rowCount = 0;
  /** The first cell of each row, and after those the one that the next row would have. */
  firsts = new Int32Array(256);
  /** The line on which each row starts. */
  readonly lines: number[] = [];
  readonly strayQuotes = new Map<number, StrayQuote>();
  #count = 0;
  readonly #quote: string;
  readonly #shared = new Array<string>(SHARED_SLOTS).fill('');
  /** Whether the text in a slot has come again. It is then spared once, so that unique texts do not drive it out. */
  readonly #repeated = new Uint8Array(SHARED_SLOTS);

  constructor(quote: number) {
    this.#quote = String.fromCharCode(quote);
  }

  reset(bytes: Buffer): void {
    this.bytes = bytes;
    this.rowCount = this.#count = 0;
    this.strayQuotes.clear();
  }

  add(start: number, end: number, flags: number): void {
    const cell = this.#count++;
    if (cell === this.starts.length) {
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
      this.flags = doubled(this.flags);
    }
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.flags[cell] = flags;
  }

  markStrayQuote(column: number, line: number): void {
    if (!this.strayQuotes.has(this.rowCount)) this.strayQuotes.set(this.rowCount, { column, line });
  }

  /** Keeps the cells that were added as a row, unless all are blank. */
  endRow(line: number): void {
    const first = this.firsts[this.rowCount];
    let cell = first;
    while (cell < this.#count && this.isBlank(cell)) cell++;
    if (cell === this.#count && !this.strayQuotes.has(this.rowCount)) {
      this.#count = first;
      return;
    }
    this.lines[this.rowCount++] = line;
    if (this.rowCount === this.firsts.length) this.firsts = doubled(this.firsts);
    this.firsts[this.rowCount] = this.#count;
  }

  /** Whether a cell is empty, or has only spaces and no quotes. */
  isBlank(cell: number): boolean {
    const end = this.ends[cell];
    let position = this.starts[cell];
    if (this.flags[cell] !== 0) return position === end;
    while (position < end && (this.bytes[position] === SPACE || this.bytes[position] === TAB)) position++;
    return position === end;
  }

  /** Whether a cell has no quotes and starts with a space. */
  isPadded(cell: number): boolean {
    return this.bytes[this.starts[cell]] === SPACE && this.flags[cell] === 0;
  }

  /** The text of a cell: a string of its own, which keeps no chunk alive. Short ones that repeat are shared. */
  text(cell: number): string {
    const start = this.starts[cell];
    const end = this.ends[cell];
    if (this.flags[cell] & ESCAPED) {
      const parts = this.bytes.toString('utf8', start, end).split(this.#quote + this.#quote);
      return parts.join(this.#quote);
    }
    return end - start > SHARED_LENGTH ? this.bytes.toString('utf8', start, end) : this.#share(start, end);
  }

  /** The texts of a row. */
  row(row: number): string[] {
    const first = this.firsts[row];
    return Array.from({ length: this.firsts[row + 1] - first }, (_, column) => this.text(first + column));
  }

  #share(start: number, end: number): string {
    const { bytes } = this;
    let hash = 0;
    let bits = 0;
    for (let i = start; i < end; i++) {
      hash = (Math.imul(hash, 31) + bytes[i]) | 0;
      bits |= bytes[i];
    }
    if (bits >= 0x80) return bytes.toString('utf8', start, end);
    const slot = hash & (SHARED_SLOTS - 1);
    const known = this.#shared[slot];
    let same = known.length === end - start;
    for (let i = start; same && i < end; i++) same = known.charCodeAt(i - start) === bytes[i];
    const text = same ? known : bytes.toString('latin1', start, end);
    if (this.#repeated[slot] === 0) this.#shared[slot] = text;
    this.#repeated[slot] = Number(same);
    return text;
  }
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}
