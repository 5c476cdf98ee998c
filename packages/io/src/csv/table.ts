import { normalizeText } from '@edgewise/core/internal';
import type { InputFile } from '../files/input-file.js';
import type { RowFault } from '../import/queue.js';
import type { Cells } from './cells.js';
import { type Heading, parseHeading } from './headings.js';
import { inIntendedCase } from './letter-case.js';
import { hasHeader, type Layout } from './layout.js';
import type { TableColumn, TableOptions } from './options.js';
import { readCells } from './tokenizer.js';

/** A CSV file whose header has been found. */
export class Table {
  readonly file: InputFile;
  readonly layout: Layout;
  readonly options: TableOptions;
  readonly headings: readonly Heading[];

  constructor(file: InputFile, layout: Layout, options: TableOptions) {
    this.file = file;
    this.layout = layout;
    this.options = options;
    const { header = true } = options;
    const names = header === true ? layout.firstRow : header || layout.firstRow.map(() => '');
    // Cells without a name at the end of a header come from a delimiter that ends each line.
    const width = header === true ? names.findLastIndex((name) => name.trim() !== '') + 1 : names.length;
    const headings = names.slice(0, width).map(parseHeading);
    this.headings = header === true ? inIntendedCase(file, headings, options) : headings;
  }

  /** The blocks of rows below the header, which are those from `start` on. */
  async *blocks(): AsyncGenerator<{ cells: Cells; start: number }, void> {
    let start = hasHeader(this.options) ? 1 : 0;
    for await (const cells of readCells(this.file, this.layout, this.layout.firstLine)) {
      if (cells.rowCount === 0) continue;
      yield { cells, start };
      start = 0;
    }
  }

  /** Why a row does not have the shape of the table, if it does not. */
  faultOf(cells: Cells, row: number): RowFault | undefined {
    const width = this.headings.length;
    const first = cells.firsts[row];
    let count = cells.firsts[row + 1] - first;
    if (count === width && cells.strayQuotes.size === 0) return undefined;
    const stray = strayQuoteIn(cells, row);
    if (stray) return stray;
    while (count > width && cells.isBlank(first + count - 1)) count--;
    if (count === width) return undefined;
    const message = `The row has ${count} ${count === 1 ? 'cell' : 'cells'}, but the table has ${width} columns`;
    return { code: 'INVALID_ROW', message, line: cells.lines[row], column: Math.min(count, width) + 1 };
  }

  wellFormedRows(cells: Cells, start: number): number[] {
    const rows: number[] = [];
    for (let row = start; row < cells.rowCount; row++) if (!this.faultOf(cells, row)) rows.push(row);
    return rows;
  }

  /**
   * The position of the column that an option names.
   * @param taken - A position to pass over if another column has the same name.
   */
  find(column: TableColumn, option: string, taken?: number): number {
    const { headings } = this;
    const matches = typeof column === 'number' ? [column] : this.named(column);
    const position = matches.find((match) => match !== taken) ?? matches.at(0);
    if (position !== undefined && position < headings.length) return position;
    const known = headings.some(({ text }) => text !== '')
      ? `The columns are ${headings.map(({ text }) => JSON.stringify(text)).join(', ')}`
      : `There are ${headings.length}, counted from 0`;
    const hint = headings.length === 1 ? '. The option delimiter names what stands between cells' : '';
    throw this.error(
      `The option ${option} names the column ${JSON.stringify(column)}, which is not there. ${known}${hint}`,
    );
  }

  /** The positions of the columns that have a name: exactly if any has, and otherwise in any letter case. */
  named(name: string): number[] {
    const loosely = (text: string): string => normalizeText(text.trim()).toLowerCase();
    const where = (spell: (text: string) => string): number[] =>
      [...this.headings.keys()].filter((position) =>
        [this.nameAt(position), this.headings[position].text].map(spell).includes(spell(name)),
      );
    const exact = where(String);
    return exact.length > 0 ? exact : where(loosely);
  }

  nameAt(position: number): string {
    return this.headings[position].name || `column${position}`;
  }

  /** An error in the header, or in what the options say about it. */
  error(message: string, position?: number): Error {
    const column = position === undefined ? undefined : position + 1;
    return this.file.error('INVALID_HEADER', message, this.layout.firstLine, column);
  }
}

export function strayQuoteIn(cells: Cells, row: number): RowFault | undefined {
  const stray = cells.strayQuotes.get(row);
  if (!stray) return undefined;
  const line = cells.lines[row];
  const cause =
    stray.line === line
      ? 'Text follows a closing quote'
      : `A quote is not closed where it should be, so this row runs on to line ${stray.line}`;
  const message = `${cause}. A quote inside quotes must be doubled. The option quote: false reads quotes as text`;
  return { code: 'INVALID_QUOTE', message, line, column: stray.column };
}
