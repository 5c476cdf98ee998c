import { type KeySpan, type KeyValuePage, overlaid } from './key-spans.js';
import { SortedKeys } from './sorted-keys.js';

/** What a key has held since a commit. */
interface Revision {
  readonly commit: number;
  readonly value: Uint8Array | null;
  readonly earlier: Revision | undefined;
}

/**
 * Commits that an ordered key-value store has not taken yet, laid over it as a {@link WriteBuffer} is. A
 * reader notes the `length` that it starts at, and sees no later commit.
 * @experimental
 */
export class CommitBuffer {
  readonly #latest = new Map<string, Revision>();
  readonly #keys = new SortedKeys();
  #length = 0;

  /** How many commits it holds. */
  get length(): number {
    return this.#length;
  }

  /** Adds a commit of puts, whose values are kept without copying, and of deletes, which have null. */
  add(changes: readonly (readonly [key: string, value: Uint8Array | null])[]): void {
    const commit = ++this.#length;
    for (let i = 0; i < changes.length; i++) {
      const key = changes[i][0];
      const earlier = this.#latest.get(key);
      if (!earlier) this.#keys.add(key);
      this.#latest.set(key, { commit, value: changes[i][1], earlier });
    }
  }

  /** What the first `length` commits have put, null if they deleted it, or `undefined` if the store has to be asked. */
  get(key: string, length: number): Uint8Array | null | undefined {
    let revision = this.#latest.get(key);
    while (revision && revision.commit > length) revision = revision.earlier;
    return revision?.value;
  }

  /** Merges the first `length` commits into the store's first page of a span. The result has at most `limit` entries. */
  overlay(stored: KeyValuePage, span: KeySpan, limit: number, length: number): KeyValuePage {
    if (length === 0) return stored;
    return overlaid(stored, { keys: this.#keys, get: (key) => this.get(key, length) }, span, limit);
  }

  /** The last put or delete of each key. */
  changes(): [key: string, value: Uint8Array | null][] {
    return Array.from(this.#latest, ([key, { value }]) => [key, value]);
  }
}
