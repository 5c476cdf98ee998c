import type { Term } from '../syntax/tree.js';

const LAYOUT_FIELDS = new Set(['offset', 'written']);

/** Numbers expressions, so that two get the same number if they differ in nothing but layout. */
export class Fingerprints {
  readonly #byNode = new Map<object, number>();
  readonly #byShape = new Map<string, number>();

  of(term: Term): number {
    return this.#ofNode(term);
  }

  #ofNode(node: object): number {
    const known = this.#byNode.get(node);
    if (known !== undefined) return known;
    const isMap = node instanceof Map;
    let shape = isMap ? 'map' : '';
    for (const [field, value] of isMap ? [...node].entries() : Object.entries(node)) {
      if (!LAYOUT_FIELDS.has(String(field))) shape += ` ${field}:${this.#ofField(value)}`;
    }
    const fingerprint = this.#byShape.get(shape) ?? this.#byShape.size;
    this.#byShape.set(shape, fingerprint);
    this.#byNode.set(node, fingerprint);
    return fingerprint;
  }

  #ofField(value: unknown): string {
    if (typeof value === 'object' && value !== null) return `#${this.#ofNode(value)}`;
    if (typeof value === 'string') return JSON.stringify(value);
    return Object.is(value, -0) ? '-0' : String(value);
  }
}
