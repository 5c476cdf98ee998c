// The libraries that were measured (udsv, papaparse, csv-parse) make a string of every cell, which alone takes
// longer than all of this package's share of an import may. The two faster ones also tell no line, and have
// no bound on a field. So this finds the cells in the bytes, and leaves them there.
import type { ImportError } from '@edgewise/core';
import type { InputFile } from '../files/input-file.js';
import { pastLimit } from '../files/limits.js';
import { Cells, ESCAPED, QUOTED } from './cells.js';

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;

/** How cells are marked off, as bytes. A `quote` of -1 is none. */
export interface Dialect {
  readonly delimiter: number;
  readonly quote: number;
}

/** The rows of a file from a line on, a block at a time. Each block is gone once the next is asked for. */
export async function* readCells(
  file: InputFile,
  dialect: Dialect,
  firstLine = 1,
): AsyncGenerator<Cells, void> {
  const tokenizer = new Tokenizer(file, dialect, firstLine);
  let waiting: Buffer[] = [];
  let size = 0;
  let needed = 0;
  for await (const chunk of file.chunks()) {
    waiting.push(chunk);
    size += chunk.length;
    if (size < needed) continue;
    const bytes = Buffer.concat(waiting);
    const rest = bytes.subarray(tokenizer.split(bytes, false));
    // An unfinished row is read again from its start. Waiting until it may have doubled keeps that linear.
    waiting = [rest];
    size = rest.length;
    needed = size * 2;
    yield tokenizer.cells;
    tokenizer.throwIfStuck();
  }
  tokenizer.split(Buffer.concat(waiting), true);
  yield tokenizer.cells;
  tokenizer.throwIfStuck();
}

/** What reading a cell or a row gives instead of a position, if it cannot get to the end. */
const UNFINISHED = -1;

/** Splits bytes into rows and cells. Lines end with LF, CRLF or CR. */
export class Tokenizer {
  readonly cells: Cells;
  readonly #file: InputFile;
  readonly #delimiter: number;
  readonly #quote: number;
  readonly #firstLine: number;
  #line = 1;
  #fatal: ImportError | undefined;

  constructor(file: InputFile, { delimiter, quote }: Dialect, firstLine: number) {
    this.cells = new Cells(quote);
    this.#file = file;
    this.#delimiter = delimiter;
    this.#quote = quote;
    this.#firstLine = firstLine;
  }

  /** Puts the whole rows of `bytes` in `cells`, and gives the position after the last. */
  split(bytes: Buffer, isLast: boolean): number {
    const { cells } = this;
    cells.reset(bytes);
    // A CR at the very end may be half of a CRLF.
    const end = !isLast && bytes.at(-1) === CR ? bytes.length - 1 : bytes.length;
    let position = this.#skipLines(bytes, end);
    while (position < end) {
      const line = this.#line;
      const next = this.#readRow(bytes, position, end, isLast);
      if ((next === UNFINISHED ? end : next) - position > this.#file.limits.rowSize) this.#refuseRow(line);
      if (next === UNFINISHED || this.#fatal) {
        this.#line = line;
        break;
      }
      cells.endRow(line);
      position = next;
    }
    return position;
  }

  /** Throws if what follows the rows that were found can never be read. */
  throwIfStuck(): void {
    if (this.#fatal) throw this.#fatal;
  }

  /** Lines above the table are no CSV: a quote in them means nothing. */
  #skipLines(bytes: Buffer, end: number): number {
    let position = 0;
    while (this.#line < this.#firstLine && position < end) {
      const byte = bytes[position++];
      if (byte === LF || (byte === CR && bytes[position] !== LF)) this.#line++;
    }
    return position;
  }

  #readRow(bytes: Buffer, position: number, end: number, isLast: boolean): number {
    const { cells } = this;
    const delimiter = this.#delimiter;
    const { fieldSize, columns } = this.#file.limits;
    for (let column = 1; column <= columns; column++) {
      const start = position;
      let byte = position < end ? bytes[position] : LF;
      if (byte === SPACE && delimiter !== SPACE) {
        while (position < end && bytes[position] === SPACE) position++;
        byte = position < end ? bytes[position] : LF;
      }
      if (byte === this.#quote) {
        position = this.#readQuoted(bytes, position + 1, end, isLast, column);
        if (position === UNFINISHED) return UNFINISHED;
      } else {
        position = endOfCell(bytes, position, end, delimiter);
        if (position - start > fieldSize) return this.#refuseField('A field is', this.#line, column);
        cells.add(start, position, 0);
      }
      if (position === end) return isLast ? end : UNFINISHED;
      byte = bytes[position++];
      if (byte === delimiter) continue;
      this.#line++;
      return byte === CR && bytes[position] === LF ? position + 1 : position;
    }
    const place = { file: this.#file.name, line: this.#line };
    this.#fatal = pastLimit('columns', `A row has more than ${columns} cells`, place);
    return UNFINISHED;
  }

  /** Starts after the opening quote, and gives the position of the delimiter or line end that follows. */
  #readQuoted(bytes: Buffer, start: number, end: number, isLast: boolean, column: number): number {
    const quote = this.#quote;
    const line = this.#line;
    let flags = QUOTED;
    let close = start;
    for (; close < end; close++) {
      const byte = bytes[close];
      if (byte === quote) {
        if (close + 1 === end || bytes[close + 1] !== quote) break;
        flags |= ESCAPED;
        close++;
      } else if (byte === LF || (byte === CR && bytes[close + 1] !== LF)) {
        this.#line++;
      }
    }
    if (close - start > this.#file.limits.fieldSize)
      return this.#refuseField('A quote is not closed, or its field is', line, column);
    if (close === end) {
      const message =
        'A quote is never closed. If quotes are plain text in this file, set the option quote to false';
      if (isLast) this.#fatal = this.#file.error('UNCLOSED_QUOTE', message, line, column);
      return UNFINISHED;
    }
    this.cells.add(start, close, flags);
    const next = endOfCell(bytes, close + 1, end, this.#delimiter);
    for (let i = close + 1; i < next; i++) {
      if (bytes[i] !== SPACE) this.cells.markStrayQuote(column, this.#line);
    }
    return next;
  }

  #refuseField(subject: string, line: number, column: number): number {
    const { name, limits } = this.#file;
    const what = `${subject} longer than ${limits.fieldSize} bytes`;
    this.#fatal = pastLimit('fieldSize', what, { file: name, line, column });
    return UNFINISHED;
  }

  #refuseRow(line: number): void {
    const { name, limits } = this.#file;
    this.#fatal ??= pastLimit('rowSize', `A row is longer than ${limits.rowSize} bytes`, {
      file: name,
      line,
    });
  }
}

function endOfCell(bytes: Buffer, position: number, end: number, delimiter: number): number {
  for (; position < end; position++) {
    const byte = bytes[position];
    if (byte === delimiter || (byte <= CR && (byte === LF || byte === CR))) break;
  }
  return position;
}
