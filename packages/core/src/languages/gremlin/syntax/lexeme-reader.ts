import type { QueryError } from '../../../errors/query-error.js';
import { showName } from '../../../errors/suggest.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import { type Lexeme, Lexer } from './lexer.js';

/** The place of a parser among the lexemes of a text. */
export class LexemeReader {
  current: Lexeme;
  readonly #lexer: Lexer;
  #following: Lexeme | undefined;

  constructor(text: string, meter: WorkMeter) {
    this.#lexer = new Lexer(text, meter);
    this.current = this.#lexer.next();
  }

  /** The lexeme after the current one. */
  get following(): Lexeme {
    return (this.#following ??= this.#lexer.next());
  }

  advance(): Lexeme {
    const passed = this.current;
    this.current = this.following;
    this.#following = undefined;
    return passed;
  }

  /** Passes a symbol or a name, if it is the current lexeme. */
  accept(text: string): boolean {
    if (this.current.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(showName(text));
  }

  name(what: string): Lexeme {
    if (this.current.kind !== 'name') throw this.expected(what);
    return this.advance();
  }

  /** Reads things with commas between them, up to and with a closing symbol. */
  until<T>(closing: string, read: () => T): T[] {
    const things: T[] = [];
    while (!this.accept(closing)) {
      things.push(read());
      if (this.current.text !== closing && !this.accept(',')) throw this.expected(`\`,\` or \`${closing}\``);
    }
    return things;
  }

  expected(what: string): QueryError {
    const found = this.current.kind === 'end' ? 'the end of the text' : showName(this.current.text);
    return this.failure(`Expected ${what}, but found ${found}`, this.current);
  }

  failure(message: string, at: Lexeme): QueryError {
    return this.#lexer.failure(message, at.offset);
  }
}
