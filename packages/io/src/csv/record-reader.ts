import { floatValue, NO_PROPERTIES, showValue, type Value } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { WrongGuess } from '../import/wrong-guess.js';
import { type CellType, NotOfType, parseCell, type ValueStyle } from './cell-types.js';
import { type Cells, QUOTED } from './cells.js';
import { scanDecimal, scanInteger } from './numbers.js';
import { spellingAt } from './spellings.js';
import type { Table } from './table.js';

/** A cell that keeps its row from being imported. */
export class BadCell extends Error {
  readonly code: string;
  readonly position: number;

  constructor(code: string, message: string, position: number) {
    super(message);
    this.code = code;
    this.position = position;
  }
}

export interface TypedColumn {
  readonly position: number;
  readonly name: string;
  readonly type: CellType;
}

/** Which cells are tried as plain numbers in the bytes first. */
const SCAN_NONE = 0;
const SCAN_INTEGER = 1;
const SCAN_FLOAT = 2;

/** Past this many different sets of empty cells, further ones do not share their keys. */
const MAX_SHAPES = 1024;

/** Makes the property records of rows. Rows that have the same cells empty share one array of keys. */
export class RecordReader {
  readonly #table: Table;
  readonly #columns: readonly TypedColumn[];
  readonly #style: ValueStyle;
  readonly #positions: readonly number[];
  readonly #scans: readonly number[];
  readonly #keys: readonly string[];
  readonly #nulls: readonly Value[];
  readonly #shapes = new Map<string, readonly string[]>();
  /** Set once it need not be said that text loses its spaces. */
  #isTrimKnown: boolean;

  constructor(table: Table, columns: readonly TypedColumn[], style: ValueStyle) {
    this.#table = table;
    this.#columns = columns;
    this.#style = style;
    this.#positions = columns.map(({ position }) => position);
    this.#keys = columns.map(({ name }) => name);
    this.#nulls = columns.map(() => null);
    this.#isTrimKnown = table.layout.firstRow.some((cell) => cell.startsWith(' '));
    this.#scans = columns.map(({ type }) => {
      if (type.isList || table.options.nullValues) return SCAN_NONE;
      if (type.item === 'integer') return SCAN_INTEGER;
      return type.item === 'float' && style.decimal === '.' ? SCAN_FLOAT : SCAN_NONE;
    });
  }

  /** @throws BadCell */
  read(cells: Cells, row: number): PropertyRecord {
    const { bytes, starts, ends } = cells;
    const scans = this.#scans;
    if (scans.length === 0) return NO_PROPERTIES;
    const first = cells.firsts[row];
    const values = this.#nulls.slice();
    let hasGaps = false;
    for (let i = 0; i < scans.length; i++) {
      const cell = first + this.#positions[i];
      let value: Value | undefined;
      if (scans[i] === SCAN_INTEGER) {
        value = scanInteger(bytes, starts[cell], ends[cell]);
      } else if (scans[i] === SCAN_FLOAT) {
        const number =
          scanDecimal(bytes, starts[cell], ends[cell]) ?? scanInteger(bytes, starts[cell], ends[cell]);
        if (number !== undefined) value = floatValue(number);
      }
      value ??= this.#parse(cells, row, cell, this.#columns[i]);
      if (value === null) hasGaps = true;
      values[i] = value;
    }
    return hasGaps ? this.#withoutGaps(values) : { keys: this.#keys, values };
  }

  #parse(cells: Cells, row: number, cell: number, { type, name, position }: TypedColumn): Value {
    const { nullValues, emptyStrings, trim, decimal } = this.#table.options;
    const isText = type.item === 'string';
    const isQuoted = (cells.flags[cell] & QUOTED) !== 0;
    if (cells.isBlank(cell)) return emptyStrings && isQuoted && isText && !type.isList ? '' : null;
    let text = cells.text(cell);
    if (nullValues?.includes(text.trim())) return null;
    if (type.expects && (spellingAt(cells, cell, decimal) & type.expects) === 0) throw new WrongGuess();
    if (isText && !isQuoted && (trim ?? this.#isPadded(cells, row, cell))) text = text.trim();
    try {
      return isText && !type.isList ? text : parseCell(text, type, this.#style);
    } catch (error) {
      if (!(error instanceof NotOfType)) throw error;
      const expected = type.isList ? `a list of ${type.item} values` : `a valid ${type.item}`;
      const message = `In the column ${name}, ${showValue(text)} is not ${expected}`;
      throw new BadCell('INVALID_VALUE', error.message ? `${message}. ${error.message}` : message, position);
    }
  }

  #isPadded(cells: Cells, row: number, cell: number): boolean {
    if (!cells.isPadded(cell)) return false;
    if (!this.#isTrimKnown) {
      const message =
        'Text that starts with a space loses the spaces around it. The option trim: false keeps them';
      this.#table.file.warn(message, cells.lines[row]);
    }
    return (this.#isTrimKnown = true);
  }

  #withoutGaps(values: readonly Value[]): PropertyRecord {
    let shape = '';
    for (const value of values) shape += value === null ? '0' : '1';
    let keys = this.#shapes.get(shape);
    if (!keys) {
      keys = this.#keys.filter((_, i) => values[i] !== null);
      if (this.#shapes.size < MAX_SHAPES) this.#shapes.set(shape, keys);
    }
    return { keys, values: values.filter((value) => value !== null) };
  }
}
