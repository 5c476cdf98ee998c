// A shared store keeps a ring of entries that say what its last commits touched, so that the caches of
// other processes need end only those pages. An entry is JSON: the stamp before the commit, the stamp after
// it, and for each area a list of pages, or null for all.
import type { CommitHeader } from '../commit-header.js';
import { fromUtf8, keyIn, Space, toUtf8 } from '../keyspace.js';
import type { View } from '../view.js';
import { AREAS, Touched } from './touched.js';

const RING_SIZE = 256;

/** Past this many pages of an area, an entry says "all" and stays small. */
const MAX_LISTED_PAGES = 128;

/** What one commit did to the pages. */
export interface Change {
  readonly previousStamp: number;
  readonly stamp: number;
  readonly touched: Touched;
}

type StoredChange = [previousStamp: number, stamp: number, pages: (number[] | null)[]];

export function changeKey(commit: number): Uint8Array {
  return keyIn(Space.changeLog, [commit % RING_SIZE]);
}

export function encodeChange({ previousStamp, stamp, touched }: Change): Uint8Array {
  const pages = AREAS.map((area) => {
    const set = touched.pages[area] ?? new Set<number>();
    return set === 'all' || set.size > MAX_LISTED_PAGES ? null : [...set];
  });
  return toUtf8(JSON.stringify([previousStamp, stamp, pages] satisfies StoredChange));
}

/** The changes after a commit, up to a view's own; none if the log does not reach back so far. */
export async function changesSince(
  commit: number,
  view: View,
  header: Readonly<CommitHeader>,
): Promise<Change[]> {
  const length = header.commit - commit;
  if (length <= 0 || length > RING_SIZE) return [];
  const entries = await view.entries(Array.from({ length }, (_, i) => changeKey(commit + 1 + i)));
  return entries.flatMap((entry) => (entry && decodeChange(entry)) ?? []);
}

/** A damaged entry is a gap in the log, at which a cache starts afresh. */
function decodeChange(entry: Uint8Array): Change | undefined {
  try {
    const [previousStamp, stamp, pages] = JSON.parse(fromUtf8(entry)) as StoredChange;
    const touched = new Touched();
    for (const area of AREAS) touched.pages[area] = pages[area] ? new Set(pages[area]) : 'all';
    return { previousStamp, stamp, touched };
  } catch {
    return undefined;
  }
}
