import type { Cells } from './cells.js';
import {
  type DecimalMark,
  NOT_FINITE,
  parseInteger,
  plainNumber,
  scanDecimal,
  scanInteger,
  survivesAsDouble,
} from './numbers.js';

/** What a cell looks like, as bits, so that a column is the union of its cells. */
export const Spelling = {
  integer: 1,
  /** An integer that a float cannot hold. */
  longInteger: 2,
  /** A float however the file writes decimals: `1e5`. */
  float: 4,
  /** `1.5` */
  point: 8,
  /** `1.500` */
  pointOrGroup: 16,
  /** `1,5` */
  comma: 32,
  /** `1,500` */
  commaOrGroup: 64,
  notFinite: 128,
  boolean: 256,
  text: 512,
} as const;

const POINT = 0x2e;
const ZERO = 0x30;

/** The spelling of a cell that is a plain short number, which is found without making a string; else 0. */
export function quickSpelling({ bytes, starts, ends }: Cells, cell: number): number {
  const start = starts[cell];
  const end = ends[cell];
  if (scanInteger(bytes, start, end) !== undefined) return Spelling.integer;
  const value = scanDecimal(bytes, start, end);
  if (value === undefined) return 0;
  const mayGroup =
    end - start > 4 && bytes[end - 4] === POINT && bytes[start] !== ZERO && Math.abs(value) < 1000;
  return mayGroup ? Spelling.pointOrGroup : Spelling.point;
}

/** A number has no plus sign and no zeros in front, as those would be lost. */
const NUMBER = /^-?(?:0|[1-9]\d*|(?=\.))(?:([.,])\d+)?(e[+-]?\d+)?$/i;

/** The spelling of a cell that is not blank. Spaces inside quotes are meant, and so make it text. */
export function spellingAt(cells: Cells, cell: number, decimal: DecimalMark | undefined): number {
  const text = cells.text(cell);
  return spellingOf(cells.flags[cell] === 0 ? text.trim() : text, decimal);
}

/** @param decimal - The mark that the options name, if they do. */
function spellingOf(text: string, decimal: DecimalMark | undefined): number {
  if (/^(?:true|false)$/i.test(text)) return Spelling.boolean;
  if (NOT_FINITE.test(text)) return Spelling.notFinite;
  const plain = decimal ? plainNumber(text, { decimal, grouped: true }) : text;
  const match = NUMBER.exec(plain);
  if (!match || !/\d/.test(plain)) return Spelling.text;
  const [, mark, exponent] = match;
  if (!mark && !exponent && plain !== '-0') {
    const value = parseInteger(plain);
    if (value === undefined) return Spelling.text;
    return typeof value === 'bigint' ? Spelling.longInteger : Spelling.integer;
  }
  if (!survivesAsDouble(plain.replace(',', '.'))) return Spelling.text;
  if (!mark) return Spelling.float;
  if (decimal) return text.includes(decimal) ? Spelling.float : Spelling.text;
  const mayGroup = /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(plain);
  if (mark === '.') return mayGroup ? Spelling.pointOrGroup : Spelling.point;
  return mayGroup ? Spelling.commaOrGroup : Spelling.comma;
}
