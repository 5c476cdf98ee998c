import type { SortedKeys } from './sorted-keys.js';

/**
 * Some keys of an ordered key-value store, and the direction in which to read them.
 * @experimental
 */
export interface KeySpan {
  /** The least key. */
  readonly from: string;
  /** The least key after the span. */
  readonly to: string;
  /** Whether to begin with the greatest key. */
  readonly reverse: boolean;
}

/**
 * The first entries of a {@link KeySpan}.
 * @experimental
 */
export interface KeyValuePage {
  /** Keys with their values, in the span's direction. There may be none even though more follow. */
  readonly entries: readonly (readonly [key: string, value: Uint8Array])[];
  /** The part of the span that is still to be read, if any. */
  readonly rest?: KeySpan;
}

/**
 * What is left of a span once it has been read up to and including `key`.
 * @experimental
 */
export function spanAfter(span: KeySpan, key: string): KeySpan {
  return span.reverse ? { ...span, to: key } : { ...span, from: `${key}\0` };
}

/** Puts and deletes. Of a key that it lists, `get` may still say that it has no change. */
interface Overlay {
  readonly keys: SortedKeys;
  get(key: string): Uint8Array | null | undefined;
}

/** Merges changes into a store's first page of a span. The result has at most `limit` entries. */
export function overlaid(stored: KeyValuePage, changes: Overlay, span: KeySpan, limit: number): KeyValuePage {
  const entries: (readonly [string, Uint8Array])[] = [];
  for (const entry of merge(stored, changes, span)) {
    entries.push(entry);
    if (entries.length === limit) return { entries, rest: spanAfter(span, entry[0]) };
  }
  return { entries, rest: stored.rest };
}

function* merge(
  { entries, rest }: KeyValuePage,
  changes: Overlay,
  span: KeySpan,
): Generator<readonly [string, Uint8Array], void> {
  const { reverse } = span;
  const from = rest && reverse ? rest.to : span.from;
  const to = rest && !reverse ? rest.from : span.to;
  let next = 0;
  for (const key of changes.keys.between(from, to, reverse)) {
    const value = changes.get(key);
    if (value === undefined) continue;
    while (next < entries.length && (reverse ? entries[next][0] > key : entries[next][0] < key)) {
      yield entries[next++];
    }
    if (next < entries.length && entries[next][0] === key) next++;
    if (value !== null) yield [key, value];
  }
  while (next < entries.length) yield entries[next++];
}
