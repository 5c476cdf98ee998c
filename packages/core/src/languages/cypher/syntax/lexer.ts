import { LimitError } from '../../../errors/errors.js';
import { lazyPattern } from '../../../errors/lazy-pattern.js';
import { showName } from '../../../errors/suggest.js';
import { UNMETERED, type WorkMeter } from '../../../values/work-meter.js';
import { type Span, syntaxError } from './source.js';
import { type TokenKind, TokenList } from './token-list.js';

/** The two match alike as far as a text is ASCII. */
interface WordPattern {
  readonly ascii: RegExp;
  readonly unicode: () => RegExp;
}

const SPACE = /\s+|\/\/[^\r\n]*/y;
const WORD: WordPattern = {
  ascii: /[a-z_][\w$]*/iy,
  unicode: lazyPattern(String.raw`[\p{ID_Start}\p{Pc}][\p{ID_Continue}\p{Sc}]*`, 'uy'),
};
const WORD_TAIL: WordPattern = { ascii: /\w+/y, unicode: lazyPattern(String.raw`\p{ID_Continue}+`, 'uy') };
const RADIX_INTEGER = /0(?:x[\da-f_]*[\da-f]|o[0-7_]*[0-7])/iy;
const DECIMAL = /(?:\d(?:[\d_]*\d)?(?:\.\d(?:[\d_]*\d)?)?|\.\d+)(?:e[+-]?\d+)?/iy;
const SYMBOL = /<=|>=|<>|!=|=~|\+=|\.\.|\|\||::|[-+*/%^=<>()[\]{},.:;|&!?]/y;
const CLOSER_OF: Partial<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** Roughly what a token comes to take, once it has been parsed, checked and compiled. */
const BYTES_PER_TOKEN = 512;
/** So many are always allowed: a small limit on memory is meant for rows. */
const FREE_TOKENS = 2 ** 16;

/**
 * The last token is of the kind `end`.
 * @param memory - The bytes that the query may take.
 */
export function tokenize(text: string, span: Span, memory = Infinity, meter = UNMETERED): TokenList {
  const most = Math.max(FREE_TOKENS, memory / BYTES_PER_TOKEN);
  const source = text.slice(0, span.end);
  const list = new TokenList();
  const open: number[] = [];
  let start = span.start;
  for (;;) {
    start = skipSpace(source, start, meter);
    const [kind, end] = scan(source, start);
    const key = keyOf(kind, source, start, end);
    const position = list.add(kind, key, start, end);
    if (kind === 'end') return list;
    if (position >= most) throw tooManyTokens(memory);
    start = end;
    if (kind !== 'symbol') continue;

    const opener = open.at(-1);
    if (CLOSER_OF[key] !== undefined) open.push(position);
    else if (opener !== undefined && CLOSER_OF[list.key(opener)] === key) {
      list.pair(opener, position);
      open.pop();
    }
  }
}

function tooManyTokens(memory: number): LimitError {
  return new LimitError(
    'TOO_LARGE',
    `The text of the query needs more than the ${memory} bytes of memory that limits.queryMemory allows. ` +
      'Raise that, pass the data as a parameter, or run the script in parts',
  );
}

function keyOf(kind: TokenKind, text: string, start: number, end: number): string {
  if (kind === 'word') return text.slice(start, end).toUpperCase();
  return kind === 'symbol' ? text.slice(start, end) : kind;
}

/** Where a match that starts at `start` ends, or `start` if there is none. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function endOfWord({ ascii, unicode }: WordPattern, text: string, start: number): number {
  const end = endOf(ascii, text, start);
  return text.charCodeAt(end) > 0x7f ? endOf(unicode(), text, start) : end;
}

function skipSpace(text: string, start: number, meter: WorkMeter): number {
  for (;;) {
    meter.spend(1);
    let end = endOf(SPACE, text, start);
    if (text.startsWith('/*', end)) {
      const close = text.indexOf('*/', end + 2);
      if (close < 0) throw syntaxError('This comment is never closed: expected `*/`', text, end);
      end = close + 2;
    }
    if (end === start) return end;
    start = end;
  }
}

function scan(text: string, start: number): [TokenKind, number] {
  if (start >= text.length) return ['end', start];
  const first = text[start];
  if (first === "'" || first === '"') return ['string', endOfQuoted(text, start)];
  if (first === '`') return ['name', endOfQuoted(text, start)];
  if (first === '$') return ['parameter', endOfParameter(text, start)];
  if (isDigit(first) || (first === '.' && isDigit(text[start + 1]))) return scanNumber(text, start);

  const wordEnd = endOfWord(WORD, text, start);
  if (wordEnd > start) return ['word', wordEnd];
  const symbolEnd = endOf(SYMBOL, text, start);
  if (symbolEnd > start) return ['symbol', symbolEnd];

  const code = text.codePointAt(start) ?? 0;
  const number = code.toString(16).toUpperCase().padStart(4, '0');
  throw syntaxError(
    `Unexpected character ${showName(String.fromCodePoint(code))} (U+${number})`,
    text,
    start,
  );
}

function isDigit(character: string): boolean {
  return character >= '0' && character <= '9';
}

function scanNumber(text: string, start: number): [TokenKind, number] {
  const radixEnd = endOf(RADIX_INTEGER, text, start);
  const end = radixEnd > start ? radixEnd : endOf(DECIMAL, text, start);
  const tailEnd = endOfWord(WORD_TAIL, text, end);
  if (tailEnd > end)
    throw syntaxError(`${showName(text.slice(start, tailEnd))} is not a number`, text, start);
  return [radixEnd === start && /[.e]/i.test(text.slice(start, end)) ? 'float' : 'integer', end];
}

function endOfParameter(text: string, start: number): number {
  if (text[start + 1] === '`') return endOfQuoted(text, start + 1);
  if (text[start + 1] === '(') throw syntaxError('Dynamic labels, `$(…)`, are not supported', text, start);
  const end = endOfWord(WORD_TAIL, text, start + 1);
  if (end === start + 1) throw syntaxError('Expected the name of a parameter after `$`', text, start);
  return end;
}

/** A quote that is doubled stands for itself. Backslashes escape in strings, but not in names. */
function endOfQuoted(text: string, start: number): number {
  const quote = text[start];
  for (let i = start + 1; i < text.length; i++) {
    if (text[i] === '\\' && quote !== '`') i++;
    else if (text[i] === quote && text[++i] !== quote) return i;
  }
  const what = quote === '`' ? 'name' : 'string';
  throw syntaxError(`This ${what} is never closed: expected another ${quote}`, text, start);
}
