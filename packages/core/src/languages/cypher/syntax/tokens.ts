import { checkQueryLength, type Limits } from '../../../engine/limits.js';
import type { QueryError } from '../../../errors/query-error.js';
import { showName } from '../../../errors/suggest.js';
import { UNMETERED, type WorkMeter } from '../../../values/work-meter.js';
import { Depth } from './depth.js';
import { tokenize } from './lexer.js';
import { type Span, syntaxError } from './source.js';
import type { TokenKind, TokenList } from './token-list.js';
import type { Name } from './tree.js';

/**
 * The parser's place in a text. It never goes back: where forms begin alike, the parser looks ahead, and
 * steps over whole brackets as it does. `ahead` always counts tokens from the current one.
 */
export class Tokens {
  readonly depth: Depth;
  readonly meter: WorkMeter;
  /** The variables declared so far, which tell one that is spelt like a keyword from that keyword. */
  readonly declared = new Set<string>();
  /** The offsets of the `|` tokens that belong to a comprehension, and so end a label expression. */
  readonly comprehensionBars = new Set<number>();
  /** The graphs that have been named after FROM. */
  readonly graphs = new Set<string>();
  /** The names that have been called, whose plug-ins must be loaded before they are resolved. */
  readonly callees = { functions: new Set<string>(), procedures: new Set<string>() };
  readonly #text: string;
  readonly #list: TokenList;
  #position = 0;

  constructor(text: string, limits: Limits, span: Span = { start: 0, end: text.length }, meter = UNMETERED) {
    checkQueryLength(span.end - span.start, limits);
    this.depth = new Depth(limits.nestingDepth);
    this.#text = text;
    this.meter = meter;
    this.#list = tokenize(text, span, limits.queryMemory, meter);
  }

  /** Where the current token starts. */
  get offset(): number {
    return this.#list.start(this.#position);
  }

  /** Where the last token that was taken ends. */
  get takenEnd(): number {
    return this.#list.end(this.#position - 1);
  }

  key(ahead = 0): string {
    return this.#list.key(this.#at(ahead));
  }

  kind(ahead = 0): TokenKind {
    return this.#list.kind(this.#at(ahead));
  }

  span(ahead = 0): Span {
    return { start: this.#list.start(this.#at(ahead)), end: this.#list.end(this.#at(ahead)) };
  }

  /** A token as it is written. */
  spelling(ahead = 0): string {
    const position = this.#at(ahead);
    return this.#text.slice(this.#list.start(position), this.#list.end(position));
  }

  /** The text from an offset to the last token that was taken. */
  writtenSince(offset: number): string {
    return this.#text.slice(offset, this.takenEnd);
  }

  isName(ahead = 0): boolean {
    const kind = this.kind(ahead);
    return kind === 'word' || kind === 'name';
  }

  /** How far ahead the token after this one is, or after the whole bracket if this one opens it. */
  after(ahead: number): number {
    return this.#list.closer(this.#at(ahead)) + 1 - this.#position;
  }

  /** How far ahead each token with this key is that lies directly in the bracket that opens here. */
  findInBracket(key: string): number[] {
    const found: number[] = [];
    const closer = this.after(0) - 1;
    for (let ahead = 1; ahead < closer; ahead = this.after(ahead)) {
      if (this.key(ahead) === key) found.push(ahead);
    }
    return found;
  }

  skip(count = 1): void {
    this.meter.spend(1);
    this.#position = this.#at(count);
  }

  /** Takes the next tokens if they have these keys, in this order. */
  accept(...keys: string[]): boolean {
    for (let ahead = 0; ahead < keys.length; ahead++) if (this.key(ahead) !== keys[ahead]) return false;
    this.skip(keys.length);
    return true;
  }

  /** Takes the next token if it has one of these keys. */
  acceptOneOf<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(key: string, expected?: string): void {
    if (!this.accept(key)) throw this.unexpected(expected ?? (/^\w/.test(key) ? key : showName(key)));
  }

  /** Takes a word, keyword or not, or a name in backticks. */
  name(expected: string): string {
    if (!this.isName()) throw this.unexpected(expected);
    return this.#takeName(this.spelling());
  }

  /** Takes a name with dots in it, as functions and procedures have. */
  dottedName(expected: string): string {
    return this.separated('.', () => this.name(expected)).join('.');
  }

  parameterName(): string {
    return this.#takeName(this.spelling().slice(1));
  }

  /** Takes the name of a variable, in a place where it may be new. */
  variable(): Name {
    const offset = this.offset;
    const name = this.name('the name of a variable');
    this.declared.add(name);
    return { name, offset };
  }

  /** One or more items. */
  separated<T>(separator: string, item: (tokens: Tokens) => T): T[] {
    const items = [item(this)];
    while (this.accept(separator)) items.push(item(this));
    return items;
  }

  /** Any number of items between commas, and the bracket that closes them. */
  listUntil<T>(closer: string, item: (tokens: Tokens) => T): T[] {
    const items = this.key() === closer ? [] : this.separated(',', item);
    if (!this.accept(closer)) throw this.unexpected(`\`,\` or ${showName(closer)}`);
    return items;
  }

  error(message: string, offset = this.offset): QueryError {
    return syntaxError(message, this.#text, offset);
  }

  unexpected(expected: string, hint = ''): QueryError {
    const found = this.kind() === 'end' ? 'the end of the query' : showName(this.spelling());
    return this.error(`Expected ${expected}, but found ${found}${hint && `.${hint}`}`);
  }

  #takeName(written: string): string {
    if (!written.isWellFormed()) throw this.error('This name holds half of a surrogate pair');
    this.skip();
    return written.startsWith('`') ? written.slice(1, -1).replaceAll('``', '`') : written;
  }

  #at(ahead: number): number {
    return Math.min(this.#position + ahead, this.#list.length - 1);
  }
}
