import { fitsInteger, integerValue } from '@edgewise/core/internal';

export type DecimalMark = '.' | ',';

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;

/** A double holds any number of this many digits. */
export const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** The integer in some bytes if it is short and written in the one plain way, and otherwise `undefined`. */
export function scanInteger(bytes: Buffer, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (first >= end || end - first > EXACT_DIGITS) return undefined;
  if (bytes[first] === ZERO && end - start > 1) return undefined;
  let value = 0;
  for (let i = first; i < end; i++) {
    const digit = bytes[i] - ZERO;
    if (digit >>> 0 > 9) return undefined;
    value = value * 10 + digit;
  }
  return first > start ? -value : value;
}

/** The same for digits, a point and more digits. Both operands are exact, so the quotient is rounded right. */
export function scanDecimal(bytes: Buffer, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end - first > EXACT_DIGITS + 1) return undefined;
  let value = 0;
  let point = -1;
  for (let i = first; i < end; i++) {
    const digit = bytes[i] - ZERO;
    if (digit >>> 0 <= 9) value = value * 10 + digit;
    else if (bytes[i] === POINT && point < 0) point = i;
    else return undefined;
  }
  if (point <= first || point === end - 1 || (bytes[first] === ZERO && point > first + 1)) return undefined;
  return (first > start ? -value : value) / POWERS_OF_TEN[end - point - 1];
}

const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,'’ \u00a0\u202f]\d{3})+(?:\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.'’ \u00a0\u202f]\d{3})+(?:,\d+)?$/,
};

/** How the numbers of a file are written. */
export interface NumberStyle {
  readonly decimal: DecimalMark;
  /** Thousands may be set apart. */
  readonly grouped: boolean;
}

/** A number as JavaScript writes it: with a decimal point, and no marks between thousands. */
export function plainNumber(text: string, { decimal, grouped }: NumberStyle): string {
  if (grouped && GROUPED[decimal].test(text))
    text = text.replace(decimal === '.' ? /[^\d.-]/g : /[^\d,-]/g, '');
  return decimal === ',' ? text.replace(',', '.') : text;
}

export function parseInteger(plain: string): number | bigint | undefined {
  const digits = /^[+-]?0*(\d{1,19})(?:\.0+)?$/.exec(plain)?.[1];
  if (digits === undefined) return parseScientific(plain);
  const value = plain.startsWith('-') ? -BigInt(digits) : BigInt(digits);
  return fitsInteger(value) ? integerValue(value) : undefined;
}

/** From here up, a spreadsheet saves a number with an exponent of its own accord, and drops digits. */
const ROUNDED_FROM = 1e11;

/** R writes 100000 as `1e+05`. */
function parseScientific(plain: string): number | undefined {
  if (!/^[+-]?[1-9](?:\.\d{1,10})?e\+?\d+$/i.test(plain)) return undefined;
  const value = Number(plain);
  return Number.isInteger(value) && Math.abs(value) < ROUNDED_FROM ? value : undefined;
}

export const NOT_FINITE = /^(?:NaN|[+-]?(?:Infinity|inf))$/;

export function parseDouble(plain: string): number | undefined {
  if (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(plain)) {
    const value = Number(plain);
    return Number.isFinite(value) ? value : undefined;
  }
  if (/^nan$/i.test(plain)) return NaN;
  if (/^[+-]?inf(?:inity)?$/i.test(plain)) return plain.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

/** Whether every digit of a number can be had back from the nearest double. */
export function survivesAsDouble(plain: string): boolean {
  const digitsOf = (text: string): string =>
    /[1-9](?:\d*[1-9])?/.exec(text.split(/e/i)[0].replace('.', ''))?.[0] ?? '';
  const value = Number(plain);
  const digits = digitsOf(plain);
  if (!Number.isFinite(value) || digits.length > 100) return false;
  return digits === digitsOf(String(value)) || digits === digitsOf(value.toPrecision(digits.length));
}
