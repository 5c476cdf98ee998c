import type { Value } from '@edgewise/core/internal';
import type { InputFile } from '../files/input-file.js';
import { pastLimit } from '../files/limits.js';
import { JsonParser, Malformed, TooDeep, TooLong, Unfinished } from './json-parser.js';

/** Walks through a JSON file, and holds no more of it than the value that is asked for. */
export class JsonReader {
  readonly #file: InputFile;
  readonly #chunks: AsyncGenerator<Buffer, void>;
  readonly #parser: JsonParser;
  #line = 1;
  /** Where that line starts in the parser's text, which may be before the text. */
  #lineStart = 0;
  /** The first line break that has not been counted; -1 if the text has no more. */
  #nextBreak = -1;

  constructor(file: InputFile) {
    this.#file = file;
    this.#chunks = file.chunks();
    this.#parser = new JsonParser(file.limits.depth, file.limits.fieldSize);
  }

  /** The line of the present position. */
  get line(): number {
    const { text, position } = this.#parser;
    while (this.#nextBreak >= 0 && this.#nextBreak < position) {
      this.#line++;
      this.#lineStart = this.#nextBreak + 1;
      this.#nextBreak = text.indexOf('\n', this.#lineStart);
    }
    return this.#line;
  }

  /** The next character that is no white space, or `''` at the end of the file. */
  async peek(): Promise<string> {
    while (this.#parser.peek() === '' && !this.#parser.isLast) await this.#extend();
    return this.#parser.peek();
  }

  value(): Promise<Value> {
    return this.#parse((parser) => parser.value());
  }

  /** Stops before each member of the object or array that comes next. The caller must read its value. */
  async *members(): AsyncGenerator<string | undefined, void> {
    const closer = (await this.#parse((parser) => parser.take('{['))) === '{' ? '}' : ']';
    if ((await this.peek()) === closer) return void this.#parser.position++;
    do {
      const key = closer === '}' ? await this.#parse((parser) => parser.key()) : undefined;
      await this.peek();
      yield key;
    } while ((await this.#parse((parser) => parser.take(`,${closer}`))) === ',');
  }

  /** For a caller that keeps the members of an object, as the limit on a value does not cover them. */
  checkWidth(members: number): void {
    const { columns } = this.#file.limits;
    if (members > columns)
      throw pastLimit('columns', `This object has more than ${columns} members`, this.#place());
  }

  async close(): Promise<void> {
    await this.#chunks.return();
  }

  /** Tries again with more text until there is enough. */
  async #parse<T>(step: (parser: JsonParser) => T): Promise<T> {
    const parser = this.#parser;
    for (await this.peek(); ; await this.#extend()) {
      const start = parser.position;
      try {
        const result = step(parser);
        if (parser.position - start <= this.#file.limits.rowSize) return result;
      } catch (error) {
        if (!(error instanceof Unfinished) || parser.isLast) throw this.#explain(error);
      }
      parser.position = start;
      const { rowSize } = this.#file.limits;
      if (parser.text.length - start > rowSize)
        throw pastLimit('rowSize', `This JSON value has more than ${rowSize} characters`, this.#place());
    }
  }

  /** Drops what has been read, and at least doubles the rest, so that trying again takes linear time in all. */
  async #extend(): Promise<void> {
    const parser = this.#parser;
    this.#lineStart = 1 - this.#place().column;
    let text = parser.text.slice(parser.position);
    const wanted = Math.min(2 * text.length, this.#file.limits.rowSize);
    do {
      const chunk = await this.#chunks.next();
      if (chunk.done) parser.isLast = true;
      else text += chunk.value.toString();
    } while (!parser.isLast && text.length <= wanted);
    parser.text = text;
    parser.position = 0;
    this.#nextBreak = text.indexOf('\n');
  }

  #place(): { file: string; line: number; column: number } {
    const { line } = this;
    return { file: this.#file.name, line, column: this.#parser.position - this.#lineStart + 1 };
  }

  #explain(error: unknown): unknown {
    const place = this.#place();
    const { depth, fieldSize } = this.#file.limits;
    if (error instanceof TooDeep)
      return pastLimit('depth', `The JSON is nested more than ${depth} deep`, place);
    if (error instanceof TooLong)
      return pastLimit('fieldSize', `This string has more than ${fieldSize} characters`, place);
    if (!(error instanceof Malformed || error instanceof Unfinished)) return error;
    const cause =
      error instanceof Unfinished ? 'The file is cut short, or a quote is not closed' : error.message;
    return this.#file.error('INVALID_FORMAT', `This is not valid JSON. ${cause}`, place.line, place.column);
  }
}
