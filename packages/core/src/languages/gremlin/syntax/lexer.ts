import { locate, QueryError } from '../../../errors/query-error.js';
import { showName } from '../../../errors/suggest.js';
import { Float } from '../../../values/float.js';
import { fitsInteger } from '../../../values/numbers.js';
import type { WorkMeter } from '../../../values/work-meter.js';

/** A word of Gremlin text. An integer is a `bigint` and a float a `Float`, so that both read alike in any mode. */
export interface Lexeme {
  readonly kind: 'name' | 'symbol' | 'literal' | 'end';
  readonly text: string;
  readonly offset: number;
  readonly value?: string | bigint | Float;
}

const SPACE = /\s+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const NUMBER =
  /([+-]?)(?:(0x[\da-f_]+)|(Infinity)|(\d[\d_]*(\.\d[\d_]*)?(e[+-]?\d+)?))([bsilnfdm]?)(?![\w$])/iy;
const SYMBOLS = '.,:;()[]{}';
const ESCAPE = /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|([^]))/g;
const ESCAPED = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', s: ' ' }));

/** Cuts text into lexemes, as they are asked for. */
export class Lexer {
  readonly #text: string;
  readonly #meter: WorkMeter;
  #position = 0;

  constructor(text: string, meter: WorkMeter) {
    this.#text = text;
    this.#meter = meter;
  }

  failure(message: string, offset: number): QueryError {
    return locate(new QueryError('SyntaxError', message), this.#text, offset);
  }

  next(): Lexeme {
    do this.#meter.spend(1);
    while (this.#take(SPACE));
    const offset = this.#position;
    const first = this.#text.at(offset);
    if (first === undefined) return { kind: 'end', text: '', offset };
    if (SYMBOLS.includes(first)) {
      this.#position++;
      return { kind: 'symbol', text: first, offset };
    }
    if (first === '"' || first === "'") return this.#string(first, offset);
    const name = this.#take(NAME);
    if (name) return { kind: 'name', text: name[0], offset };
    const number = this.#take(NUMBER);
    if (number) return { kind: 'literal', text: number[0], offset, value: this.#number(number, offset) };
    if (/\d/.test(first)) throw this.#failureAt('This is not a number', offset);
    if (this.#text.startsWith('/*', offset)) throw this.failure('This comment is never closed', offset);
    throw this.#failureAt('Unexpected character', offset);
  }

  #failureAt(message: string, offset: number): QueryError {
    const [word] = /^(?:\w+|.)/su.exec(this.#text.slice(offset, offset + 40)) ?? [''];
    return this.failure(`${message}: ${showName(word)}`, offset);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.#text);
    if (match) this.#position = pattern.lastIndex;
    return match;
  }

  #number(match: RegExpExecArray, offset: number): bigint | Float {
    const [whole, sign, hex, infinity, decimal, fraction, exponent, suffix] = match;
    if (infinity) return new Float(sign === '-' ? -Infinity : Infinity);
    const digits = (hex || decimal).replaceAll('_', '');
    const isFloat = !hex && Boolean(fraction || exponent);
    if (digits.toLowerCase() === '0x' || (isFloat && /[bsiln]/i.test(suffix))) {
      throw this.failure(`This is not a number: ${showName(whole)}`, offset);
    }
    if (isFloat || /[fdm]/i.test(suffix)) return new Float(Number(sign + String(Number(digits))));
    const magnitude = digits.length > 64 ? 2n ** 64n : BigInt(digits.replace(/^0(?=[0-7]+$)/, '0o'));
    const value = sign === '-' ? -magnitude : magnitude;
    if (!fitsInteger(value))
      throw this.failure(`The integer ${showName(whole)} does not fit in 64 bits`, offset);
    return value;
  }

  #string(quote: string, offset: number): Lexeme {
    const text = this.#text;
    let end = offset + 1;
    while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) throw this.failure('This string is never closed', offset);
    this.#position = end + 1;
    const unescape = (escape: string, hex: string, octal: string, other: string, at: number): string => {
      this.#meter.spend(1);
      if (!other) return String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal, 8));
      const character = `\\'"$`.includes(other) ? other : ESCAPED.get(other);
      if (character === undefined) throw this.failure(`Unknown escape ${showName(escape)}`, offset + 1 + at);
      return character;
    };
    const value = text.slice(offset + 1, end).replace(ESCAPE, unescape);
    return { kind: 'literal', text: text.slice(offset, end + 1), offset, value };
  }
}
