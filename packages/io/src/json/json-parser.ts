// `JSON.parse` would read 1.0 as an integer, round 64-bit ids, reorder keys, and not tell the line of a fault.
import { fitsInteger, floatValue, integerValue, type Value } from '@edgewise/core/internal';

/** The text ends inside a value. */
export class Unfinished extends Error {}

/** What is wrong at the parser's position. */
export class Malformed extends Error {}

export class TooDeep extends Error {}

/** A string is longer than the limit. */
export class TooLong extends Error {}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

/** The engine copies shorter slices. A longer one would keep the whole chunk alive. */
const COPIED_LENGTH = 12;

const WORD = /[\w.+-]*/y;
const NUMBER = /^-?(?:0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/** With the three that Python and Jackson write. */
const WORDS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
]);

/** Reads JSON into values, in which integers and floats stay apart and objects are maps. */
export class JsonParser {
  text = '';
  position = 0;
  /** Whether nothing follows the text. */
  isLast = false;
  readonly #maxDepth: number;
  readonly #maxLength: number;

  constructor(maxDepth: number, maxLength: number) {
    this.#maxDepth = maxDepth;
    this.#maxLength = maxLength;
  }

  /** Steps over white space, and gives the next character, or `''` at the end of the text. */
  peek(): string {
    const { text } = this;
    let code = text.charCodeAt(this.position);
    while (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09)
      code = text.charCodeAt(++this.position);
    return text.charAt(this.position);
  }

  /** Takes one of some characters. */
  take(choices: string): string {
    const next = this.peek();
    if (next === '' || !choices.includes(next)) throw this.#unexpected([...choices].join(' or '));
    this.position++;
    return next;
  }

  value(depth = 0): Value {
    const next = this.peek();
    if (next === '"') return this.#string();
    if (next !== '{' && next !== '[') return this.#word();
    if (depth >= this.#maxDepth) throw new TooDeep();
    this.position++;
    return next === '{' ? this.#object(depth + 1) : this.#array(depth + 1);
  }

  /** A key and its colon. */
  key(): string {
    if (this.peek() !== '"') throw this.#unexpected('a key in double quotes');
    const key = this.#string();
    this.take(':');
    return key;
  }

  #object(depth: number): Value {
    const map = new Map<string, Value>();
    if (this.peek() === '}') this.position++;
    else
      do map.set(this.key(), this.value(depth));
      while (this.take(',}') === ',');
    return map;
  }

  #array(depth: number): Value {
    const items: Value[] = [];
    if (this.peek() === ']') this.position++;
    else
      do items.push(this.value(depth));
      while (this.take(',]') === ',');
    return items;
  }

  #string(): string {
    const { text, position: start } = this;
    let isPlain = true;
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === QUOTE) break;
      if (code === BACKSLASH) end++;
      else if (code < SPACE)
        throw new Malformed('This string is not closed, or holds a raw control character');
      else continue;
      isPlain = false;
    }
    if (end - start - 1 > this.#maxLength) throw new TooLong();
    if (end >= text.length) throw new Unfinished();
    const isCopied = isPlain && end - start <= COPIED_LENGTH;
    const value = isCopied ? text.slice(start + 1, end) : unescaped(text.slice(start, end + 1));
    this.position = end + 1;
    return value;
  }

  #word(): Value {
    WORD.lastIndex = this.position;
    const word = WORD.exec(this.text)?.[0] ?? '';
    if (this.position + word.length === this.text.length && !this.isLast) throw new Unfinished();
    const value = WORDS.has(word) ? WORDS.get(word) : numberOf(word);
    if (value === undefined) throw this.#unexpected('a value');
    this.position += word.length;
    return value;
  }

  #unexpected(wanted: string): Error {
    if (this.position >= this.text.length) return new Unfinished();
    const found = this.text.slice(this.position, this.position + 20).split(/[\r\n]/)[0];
    return new Malformed(`Expected ${wanted}, but found ${JSON.stringify(found)}`);
  }
}

function unescaped(quoted: string): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    throw new Malformed('This string has a backslash that starts no escape');
  }
}

/** A number that neither an integer nor a float can hold stays text. */
function numberOf(word: string): Value | undefined {
  const match = NUMBER.exec(word);
  if (!match) return undefined;
  if (match[1] || match[2]) return Number.isFinite(Number(word)) ? floatValue(Number(word)) : word;
  if (word.length <= 15) return Number(word) + 0;
  return word.length <= 20 && fitsInteger(BigInt(word)) ? integerValue(BigInt(word)) : word;
}
