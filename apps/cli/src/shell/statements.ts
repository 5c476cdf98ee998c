import { languageOf, withoutLead } from '../language/language-of.js';

const TOKEN = /\/\/.*|\/\*|[^\s]/g;

/** What ends each kind of quoted text or comment. */
const CLOSERS: Readonly<Partial<Record<string, RegExp>>> = {
  "'": /\\.|(')/g,
  '"': /\\.|(")/g,
  '`': /(`)/g,
  '/*': /(\*\/)/g,
};

/** Gathers lines into statements. A semicolon ends one, unless it is in quotes or a comment. */
export class StatementBuffer {
  #text = '';
  #closer: RegExp | undefined;
  #depth = 0;
  /** The last character that is neither space nor comment. */
  #last = '';

  /** The statement that has been begun. */
  get text(): string {
    return this.#text;
  }

  get isEmpty(): boolean {
    return this.#last === '' && !this.#closer;
  }

  /** Whether quotes, a comment or brackets are still open. */
  get isOpen(): boolean {
    return this.#closer !== undefined || this.#depth > 0;
  }

  /** Whether it is a Gremlin traversal that could end here. */
  get isWholeTraversal(): boolean {
    return !this.isOpen && this.#last === ')' && languageOf(this.#text) === 'gremlin';
  }

  /** Whether it is a whole traversal, which this line does not go on with. */
  endsBefore(line: string): boolean {
    return this.isWholeTraversal && /^[^.]/.test(withoutLead(line));
  }

  /** Gives the statements that this line ends. */
  add(line: string): string[] {
    const statements: string[] = [];
    let start = 0;
    for (let end = this.#scan(line, 0); end !== undefined; end = this.#scan(line, start)) {
      this.#text += line.slice(start, end - 1);
      statements.push(...this.take());
      start = end;
    }
    this.#text = this.isEmpty ? '' : `${this.#text}${line.slice(start)}\n`;
    return statements;
  }

  /** Ends the statement that has been begun, and gives it if there is one. */
  take(): string[] {
    const statements = this.isEmpty ? [] : [this.#text.trim()];
    [this.#text, this.#closer, this.#depth, this.#last] = ['', undefined, 0, ''];
    return statements;
  }

  /** Reads up to the next semicolon that counts, and gives the offset after it. */
  #scan(line: string, start: number): number | undefined {
    for (let offset = start; ;) {
      const pattern = this.#closer ?? TOKEN;
      pattern.lastIndex = offset;
      const match = pattern.exec(line);
      if (!match) return undefined;
      offset = pattern.lastIndex;
      if (this.#closer) this.#closer = match[1] ? undefined : this.#closer;
      else if (match[0] === ';') return offset;
      else this.#note(match[0]);
    }
  }

  #note(token: string): void {
    this.#closer = CLOSERS[token];
    if (token.length > 1) return;
    this.#last = token;
    if ('([{'.includes(token)) this.#depth++;
    if (')]}'.includes(token)) this.#depth--;
  }
}

const QUOTED_OR_BREAK = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|(?:\/\*[^]*?\*\/|\/\/.*|\s)+/g;

/** The same statement on one line, as the history keeps it. */
export function onOneLine(statement: string): string {
  return withoutLead(statement)
    .replace(QUOTED_OR_BREAK, (text) => (/^['"`]/.test(text) ? text.replaceAll('\n', '\\n') : ' '))
    .trim();
}
