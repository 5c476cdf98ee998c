import { type KeySpan, type KeyValuePage, overlaid } from './key-spans.js';
import { SortedKeys } from './sorted-keys.js';

/** About what JavaScript needs to hold an entry, beside the bytes of its key and value. */
const ENTRY_OVERHEAD = 160;

/**
 * A transaction's puts and deletes, laid over any ordered key-value store. Keys are strings with one
 * character for each byte, as {@link toBinaryString} makes them.
 *
 * @example
 * ```ts
 * const buffer = new WriteBuffer();
 * buffer.set('a', Uint8Array.of(1));
 * buffer.set('b', null);
 * const page = buffer.overlay(await readPage(span), span, 1000);
 * await writeAtomically([...buffer.changes()]);
 * ```
 * @experimental
 */
export class WriteBuffer {
  /** A key whose change was rolled back stays, with `undefined`, because it cannot leave `#keys`. */
  readonly #values = new Map<string, Uint8Array | null | undefined>();
  #keys = new SortedKeys();
  /** What each key that was set since the savepoint held before. */
  #saved: Map<string, Uint8Array | null | undefined> | undefined;
  #size = 0;

  /** About how many bytes of memory the changes take. */
  get size(): number {
    return this.#size;
  }

  /** The value that was put, null if the key was deleted, or `undefined` if the store has to be asked. */
  get(key: string): Uint8Array | null | undefined {
    return this.#values.get(key);
  }

  /** Puts a value, which is kept without copying. Null deletes the key. */
  set(key: string, value: Uint8Array | null): void {
    const previous = this.#values.get(key);
    if (previous === undefined && !this.#values.has(key)) {
      this.#keys.add(key);
      this.#size += key.length + ENTRY_OVERHEAD;
    }
    if (this.#saved && !this.#saved.has(key)) this.#saved.set(key, previous);
    this.#replace(key, previous, value);
  }

  /** All puts and deletes, in the order in which their keys were first set. */
  changes(): [key: string, value: Uint8Array | null][] {
    const changes: [string, Uint8Array | null][] = [];
    for (const [key, value] of this.#values) {
      if (value !== undefined) changes.push([key, value]);
    }
    return changes;
  }

  /** The puts and deletes that lead up to the savepoint, and those since. Without one, all come before. */
  changesAroundSavepoint(): Record<'before' | 'since', [key: string, value: Uint8Array | null][]> {
    const before: [string, Uint8Array | null][] = [];
    const since: [string, Uint8Array | null][] = [];
    for (const [key, value] of this.changes()) {
      const changed = this.#saved?.has(key);
      const earlier = changed ? this.#saved?.get(key) : value;
      if (earlier !== undefined) before.push([key, earlier]);
      if (changed) since.push([key, value]);
    }
    return { before, since };
  }

  /** Merges the changes into the store's first page of a span. The result has at most `limit` entries. */
  overlay(stored: KeyValuePage, span: KeySpan, limit: number): KeyValuePage {
    return overlaid(stored, { keys: this.#keys, get: (key) => this.get(key) }, span, limit);
  }

  /** Marks the present state. There is one savepoint at a time. */
  savepoint(): void {
    this.#saved = new Map();
  }

  /** Ends the savepoint, and keeps what was set since. */
  releaseSavepoint(): void {
    this.#saved = undefined;
  }

  /** Ends the savepoint, and undoes what was set since. */
  rollbackToSavepoint(): void {
    for (const [key, value] of this.#saved ?? []) this.#replace(key, this.#values.get(key), value);
    this.#saved = undefined;
  }

  /** Forgets all changes, as when the store has taken them. A savepoint then marks the empty buffer. */
  clear(): void {
    this.#values.clear();
    this.#saved?.clear();
    this.#keys = new SortedKeys();
    this.#size = 0;
  }

  #replace(key: string, previous: Uint8Array | null | undefined, value: Uint8Array | null | undefined): void {
    this.#size += (value?.length ?? 0) - (previous?.length ?? 0);
    this.#values.set(key, value);
  }
}
