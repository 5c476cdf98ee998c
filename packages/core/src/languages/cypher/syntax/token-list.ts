/** A `name` is one in backticks. A `word` is a bare name or a keyword: only the parser can tell. */
export type TokenKind = 'word' | 'name' | 'integer' | 'float' | 'string' | 'parameter' | 'symbol' | 'end';

const FIELD = { sort: 0, start: 1, end: 2, closer: 3 };
const WIDTH = 4;

/** The tokens of a text, packed, since a text that the limits allow may have millions. */
export class TokenList {
  length = 0;
  #fields = new Int32Array(64 * WIDTH);
  /** Each key that has come up, with its kind. */
  readonly #sorts: { readonly key: string; readonly kind: TokenKind }[] = [];
  readonly #sortOfKey = new Map<string, number>();

  /** Adds a token, and gives its position. */
  add(kind: TokenKind, key: string, start: number, end: number): number {
    const base = this.length * WIDTH;
    if (base === this.#fields.length) {
      const grown = new Int32Array(base * 2);
      grown.set(this.#fields);
      this.#fields = grown;
    }
    let sort = this.#sortOfKey.get(key);
    if (sort === undefined) {
      sort = this.#sorts.push({ key, kind }) - 1;
      this.#sortOfKey.set(key, sort);
    }
    this.#fields[base + FIELD.sort] = sort;
    this.#fields[base + FIELD.start] = start;
    this.#fields[base + FIELD.end] = end;
    this.#fields[base + FIELD.closer] = this.length;
    return this.length++;
  }

  pair(opener: number, closer: number): void {
    this.#fields[opener * WIDTH + FIELD.closer] = closer;
  }

  /** A word in capitals, a symbol as it is, and for any other token its kind, which is in lower case. */
  key(position: number): string {
    return this.#sorts[this.#fields[position * WIDTH + FIELD.sort]].key;
  }

  kind(position: number): TokenKind {
    return this.#sorts[this.#fields[position * WIDTH + FIELD.sort]].kind;
  }

  start(position: number): number {
    return this.#fields[position * WIDTH + FIELD.start];
  }

  end(position: number): number {
    return this.#fields[position * WIDTH + FIELD.end];
  }

  /** For an opening bracket, the position of the one that closes it. Otherwise, the token's own. */
  closer(position: number): number {
    return this.#fields[position * WIDTH + FIELD.closer];
  }
}
