import type { KeySpan, KeyValuePage } from '@edgewise/core/storage';

const FIRST_PAGE_SIZE = 128;
const LARGEST_PAGE_SIZE = 4096;

/** A put, or with null a delete. */
export type Change = readonly [key: string, value: Uint8Array | null];

/** One state of the ordered key-value store. Keys have one character for each byte. */
export interface Source {
  /** What to wait for before calling {@link get}, if anything. */
  ready(): Promise<void> | undefined;
  get(key: string): Uint8Array | undefined;
  /** Reads at most `limit` entries. Nothing stays open between pages. */
  page(span: KeySpan, limit: number): Promise<KeyValuePage>;
}

/** A state that can be changed. */
export interface Target extends Source {
  set(key: string, value: Uint8Array | null): void;
}

/** All keys that begin with a prefix. */
export function prefixSpan(prefix: string): KeySpan {
  return { from: prefix, to: `${prefix}\u0100`, reverse: false };
}

/** The first page of a span. It is small, as many readers want only a few entries. */
export function firstPage(source: Pick<Source, 'page'>, span: KeySpan): Promise<KeyValuePage> {
  return source.page(span, FIRST_PAGE_SIZE);
}

/** The entries of a span, a page at a time. */
export async function* pagesOf(
  source: Pick<Source, 'page'>,
  span: KeySpan,
): AsyncGenerator<KeyValuePage['entries'], void> {
  let limit = FIRST_PAGE_SIZE;
  for (let rest: KeySpan | undefined = span; rest; limit = Math.min(4 * limit, LARGEST_PAGE_SIZE)) {
    const page: KeyValuePage = await source.page(rest, limit);
    if (page.entries.length > 0) yield page.entries;
    rest = page.rest;
  }
}
