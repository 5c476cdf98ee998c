import { Edge, Path, type Properties, Vertex } from '@edgewise/core';

const WORDS = new Map<string, unknown>([
  ['null', null],
  ['true', true],
  ['false', false],
  ['NaN', NaN],
  ['Inf', Infinity],
  ['-Inf', -Infinity],
]);

const TOKEN = /\s*('(?:[^'\\]|\\.)*'|`[^`]*`|-?\d*\.?\d+(?:[eE][+-]?\d+)?|-Inf|[\p{L}_][\p{L}\p{N}_]*|\S)/gsu;

/**
 * Reads a value as the TCK's tables write it, with integers as `bigint`s. It shares nothing with the
 * engine's parser, so that a fault there cannot cancel out. The ids of elements only link up a path.
 */
export function parseValue(text: string): unknown {
  return new ValueParser(text).whole();
}

class ValueParser {
  readonly #text: string;
  readonly #tokens: string[];
  #position = 0;

  constructor(text: string) {
    this.#text = text;
    this.#tokens = Array.from(text.matchAll(TOKEN), (match) => match[1]);
  }

  whole(): unknown {
    const value = this.#value();
    if (this.#position < this.#tokens.length) this.#fail('the end');
    return value;
  }

  #value(): unknown {
    const token = this.#peek();
    if (token === '(') return this.#vertex(0);
    if (token === '<') return this.#path();
    if (token === '{') return this.#map();
    if (token === '[')
      return this.#peek(1) === ':' ? this.#edge() : this.#items('[', ']', () => this.#value());
    const scalar = scalarOf(token);
    if (scalar === undefined) this.#fail('a value');
    this.#position++;
    return scalar;
  }

  #map(): Properties {
    const entries = this.#items('{', '}', () => {
      const key = this.#name();
      this.#expect(':');
      return [key, this.#value()] as const;
    });
    return Object.fromEntries(entries) as Properties;
  }

  #vertex(id: number): Vertex {
    this.#expect('(');
    const labels: string[] = [];
    while (this.#accept(':')) labels.push(this.#name());
    const properties = this.#peek() === '{' ? this.#map() : {};
    this.#expect(')');
    return new Vertex(id, labels, properties);
  }

  #edge(source = 0, target = 0): Edge {
    this.#expect('[', ':');
    const label = this.#name();
    const properties = this.#peek() === '{' ? this.#map() : {};
    this.#expect(']');
    return new Edge(0, label, source, target, properties);
  }

  #path(): Path {
    this.#expect('<');
    const path = new Path([this.#vertex(0)], []);
    for (let id = 1; !this.#accept('>'); id++) {
      const isBackwards = this.#accept('<');
      this.#expect('-');
      path.edges.push(isBackwards ? this.#edge(id, id - 1) : this.#edge(id - 1, id));
      this.#expect('-');
      if (!isBackwards) this.#expect('>');
      path.vertices.push(this.#vertex(id));
    }
    return path;
  }

  #items<T>(open: string, close: string, item: () => T): T[] {
    this.#expect(open);
    const items: T[] = [];
    while (!this.#accept(close)) {
      if (items.length > 0) this.#expect(',');
      items.push(item());
    }
    return items;
  }

  #name(): string {
    const token = this.#peek();
    if (!/^[`\p{L}_]/u.test(token)) this.#fail('a name');
    this.#position++;
    return token.startsWith('`') ? token.slice(1, -1) : token;
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#position + ahead] ?? '';
  }

  #accept(token: string): boolean {
    if (this.#peek() !== token) return false;
    this.#position++;
    return true;
  }

  #expect(...tokens: string[]): void {
    for (const token of tokens) {
      if (!this.#accept(token)) this.#fail(token);
    }
  }

  #fail(expected: string): never {
    throw new SyntaxError(`Cannot read the value ${this.#text}: expected ${expected} at "${this.#peek()}"`);
  }
}

function scalarOf(token: string): unknown {
  if (/^'.*'$/s.test(token)) return token.slice(1, -1).replace(/\\(['\\])/g, '$1');
  if (/^-?\d+$/.test(token)) return BigInt(token);
  return /^-?\.?\d/.test(token) ? Number(token) : WORDS.get(token);
}
