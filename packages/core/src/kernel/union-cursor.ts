import type { Cursor } from '../storage/contract.js';
import { cursorOf } from '../storage/cursors.js';

/** Merges cursors of ascending ids into one that has each id once. */
export function unionOf(cursors: readonly Cursor<readonly number[]>[]): Cursor<readonly number[]> {
  if (cursors.length === 1) return cursors[0];
  const merged = cursorOf(merge(cursors));
  return {
    next: () => merged.next(),
    async close() {
      for (const cursor of cursors) await cursor.close();
    },
  };
}

async function* merge(cursors: readonly Cursor<readonly number[]>[]): AsyncGenerator<readonly number[]> {
  let sources = cursors.map((cursor) => ({ cursor, ids: [] as readonly number[] }));
  for (;;) {
    for (const source of sources) {
      if (source.ids.length === 0) source.ids = (await source.cursor.next()) ?? [];
    }
    sources = sources.filter(({ ids }) => ids.length > 0);
    if (sources.length === 0) return;

    // Up to the least of the batches' last ids, nothing is still to come.
    const limit = Math.min(...sources.map(({ ids }) => ids[ids.length - 1]));
    const ready = new Set(sources.flatMap(({ ids }) => ids.filter((id) => id <= limit)));
    for (const source of sources) source.ids = source.ids.filter((id) => id > limit);
    yield [...ready].sort((a, b) => a - b);
  }
}
