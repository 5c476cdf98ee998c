import type { InputFile } from '../files/input-file.js';
import { isMarkedHeading, plainName } from './headings.js';
import { isMark, type TableOptions } from './options.js';
import { type Dialect, Tokenizer } from './tokenizer.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_BYTES = 2 ** 16;
const SAMPLE_ROWS = 200;
/** The most rows that may lie above a header that is found without `skipLines`. */
const MAX_PREAMBLE = 20;
/** A line that is the header of one column rather than a title. */
const LIKE_A_NAME = /^\p{Ll}[\p{L}\d_]*$/u;
const LIKE_A_NUMBER = /^\s*-?[\d.,]+\s*$/;

/** Where the table lies in a file, and how it is written. */
export interface Layout extends Dialect {
  /** The line of the header, or of the first row if there is none. */
  readonly firstLine: number;
  /** The cells on that line. */
  readonly firstRow: readonly string[];
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  readonly isBroken: boolean;
}

/** Finds the delimiter and the header. Gives nothing if the file has no row at all. */
export async function findLayout(
  file: InputFile,
  options: TableOptions,
  usualDelimiter: string,
): Promise<Layout | undefined> {
  for (let size = SAMPLE_BYTES; ; size *= 8) {
    const { bytes, isWhole } = await file.start(size);
    const declared = /^"?sep=(.)"?[,;\t ]*(?:[\r\n]|$)/i.exec(bytes.toString('latin1', 0, 256))?.[1];
    const given = options.delimiter ?? (isMark(declared) ? declared : undefined);
    const skipped = options.skipLines ?? (declared === undefined ? 0 : 1);
    const quote = options.quote === false ? -1 : (options.quote ?? '"').charCodeAt(0);

    const readings = (given ? [given] : [...new Set([usualDelimiter, ...DELIMITERS])]).map((character) => {
      const dialect = { delimiter: character.charCodeAt(0), quote };
      const tokenizer = new Tokenizer(file, dialect, skipped + 1);
      tokenizer.split(bytes.subarray(0, size), isWhole && bytes.length <= size);
      const rows = rowsOf(tokenizer);
      return { dialect, tokenizer, rows, fit: fitOf(rows) };
    });
    const { dialect, tokenizer, rows } = readings.reduce((best, next) => (next.fit > best.fit ? next : best));
    if (rows.length === 0) {
      tokenizer.throwIfStuck();
      if (isWhole && bytes.length <= size) return undefined;
      continue;
    }
    const findStart = hasHeader(options) ? findHeader : findFirstRow;
    const { line, cells } = rows[options.skipLines === undefined ? findStart(rows, options) : 0];
    if (line !== rows[0].line) {
      const what = hasHeader(options) ? 'header' : 'first row';
      const message = `This is taken as the ${what}, and the lines above it are passed over`;
      file.warn(`${message}. The option skipLines settles it`, line);
    }
    if (options.header === undefined && cells.every((cell) => LIKE_A_NUMBER.test(cell)))
      file.warn(
        'This row of numbers is taken as the header. The option header: false reads it as data',
        line,
      );
    return { ...dialect, firstLine: line, firstRow: cells };
  }
}

export function hasHeader({ header = true }: TableOptions): boolean {
  return header === true;
}

/** The names by which the options give the key and the ends. */
export function namedColumns({ key, source, target }: TableOptions): string[] {
  return [key, source, target]
    .map((column) => (typeof column === 'object' ? column.column : column))
    .filter((column) => typeof column === 'string');
}

function rowsOf({ cells }: Tokenizer): Row[] {
  return Array.from({ length: Math.min(cells.rowCount, SAMPLE_ROWS) }, (_, row) => ({
    line: cells.lines[row],
    cells: cells.row(row),
    isBroken: cells.strayQuotes.has(row),
  }));
}

/** How well a delimiter fits: mainly, how many rows it splits into the same number of cells. */
function fitOf(rows: readonly Row[]): number {
  const whole = rows.filter(({ isBroken, cells }) => !isBroken && cells.length > 1);
  const width = usualWidth(whole);
  const agreeing = whole.filter(({ cells }) => cells.length === width);
  const splitsFirst = whole.length > 0 && whole[0] === rows[0];
  if (!splitsFirst) return agreeing.length > 1 && agreeing.length * 2 >= rows.length ? agreeing.length : 0;
  // Less than a row more: of equals, the one that splits the first row into the most cells wins.
  return agreeing.length + 1 - 1 / rows[0].cells.length;
}

function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

/** With no header, the table starts below the comments that edge lists often have: `# Nodes: 3`. */
function findFirstRow(rows: readonly Row[]): number {
  const first = rows.findIndex(({ cells }) => !/^[#%]+(?:\s|$)/.test(cells[0]));
  // Rows of the table's own shape may be data, unless some of the comments have another.
  const hasOtherShape = rows
    .slice(0, Math.max(first, 0))
    .some(({ cells }) => cells.length !== rows[first].cells.length);
  return hasOtherShape ? first : 0;
}

/** The first row that has a column that the options name; or else the first that is no title or note. */
function findHeader(rows: readonly Row[], options: TableOptions): number {
  const wanted = namedColumns(options).map((name) => name.trim().toLowerCase());
  const top = rows.slice(0, MAX_PREAMBLE + 1);
  const known = top.findIndex(({ cells }) => {
    const names = cells.flatMap((cell) => [cell.trim().toLowerCase(), plainName(cell).toLowerCase()]);
    return wanted.some((name) => names.includes(name)) || cells.some(isMarkedHeading);
  });
  if (known >= 0) return known;

  const filled = ({ cells }: Row): number => cells.filter((cell) => cell.trim() !== '').length;
  const fullest = Math.max(...rows.map(filled));
  const first = top.findIndex((row) => filled(row) === fullest);
  if (first <= 0 || top[first].cells.some((cell) => LIKE_A_NUMBER.test(cell))) return 0;
  // A data frame leaves the column of its index without a name.
  const [corner, ...names] = top[0].cells;
  if (corner === '' && names.length === fullest - 1 && filled(top[0]) === names.length) return 0;
  const isSetApart = top[first].line > top[first - 1].line + 1;
  const isNote = (row: Row): boolean =>
    /^\s*#|:\s*$/.test(row.cells[0]) ||
    (filled(row) * 2 <= fullest && (filled(row) === 1 || row.cells.length >= fullest) && fullest > 2) ||
    (row.cells.length === 1 && !LIKE_A_NAME.test(row.cells[0]));
  return isSetApart || top.slice(0, first).every(isNote) ? first : 0;
}
