import { showName } from '../../../errors/suggest.js';
import { fitsInteger, floatValue, integerValue } from '../../../values/numbers.js';
import type { Numeric } from '../../../values/value.js';
import type { Tokens } from './tokens.js';

const ESCAPES: Partial<Record<string, string>> = {
  '\\': '\\',
  "'": "'",
  '"': '"',
  '`': '`',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};
const ESCAPE = /\\(?:u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[^])|''|""/g;
const DIGITS_ALWAYS_SAFE = 15;
const DIGITS_NEVER_FITTING = 23;

/** Takes a number. It is told of the sign, since the least integer has no positive twin. */
export function parseNumber(tokens: Tokens, negative: boolean): Numeric {
  const digits = tokens.spelling().replaceAll('_', '');
  const isFloat = tokens.kind() === 'float';
  const value = isFloat ? floatOf(digits, negative) : integerOf(digits, negative);
  if (value === undefined) {
    throw tokens.error(`${showName(digits)} is too large for a 64-bit ${isFloat ? 'float' : 'integer'}`);
  }
  tokens.skip();
  return value;
}

/** Takes a whole number without a sign, if there is one. */
export function acceptCount(tokens: Tokens): number | undefined {
  return tokens.kind() === 'integer' ? Number(parseNumber(tokens, false)) : undefined;
}

function floatOf(digits: string, negative: boolean): Numeric | undefined {
  const value = Number(digits);
  return Number.isFinite(value) ? floatValue(negative ? -value : value) : undefined;
}

function integerOf(digits: string, negative: boolean): Numeric | undefined {
  if (digits.length <= DIGITS_ALWAYS_SAFE) return negative ? 0 - Number(digits) : Number(digits);
  if (digits.replace(/^(0[xo])?0*/i, '').length >= DIGITS_NEVER_FITTING) return undefined;
  const value = negative ? -BigInt(digits) : BigInt(digits);
  return fitsInteger(value) ? integerValue(value) : undefined;
}

/** Takes a string. A backslash that starts no escape stays, as the `\d` of a regular expression needs. */
export function parseString(tokens: Tokens): string {
  const written = tokens.spelling();
  const value = written.slice(1, -1).replace(ESCAPE, (escape: string, index: number) => {
    tokens.meter.spend(1);
    if (!escape.startsWith('\\')) return escape[0] === written[0] ? escape[0] : escape;
    if (escape.length > 2) return String.fromCodePoint(parseInt(escape.slice(2), 16));
    if (escape !== '\\u') return ESCAPES[escape[1]] ?? escape;
    throw tokens.error('Expected four hexadecimal digits after `\\u`', tokens.offset + 1 + index);
  });
  if (!value.isWellFormed()) throw tokens.error('This string holds half of a surrogate pair');
  tokens.skip();
  return value;
}
