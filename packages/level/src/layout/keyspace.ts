// Core's ordered keyspace has a LevelDB key for each entry.
import {
  type EntryBatch,
  fromBinaryString,
  type KeyRange,
  type KeyValuePage,
  toBinaryString,
} from '@edgewise/core/storage';
import { firstPage, pagesOf, type Source } from '../key-value/source.js';
import { TABLES } from './keys.js';

/** Each page is a trip to another thread, so several ranges start together. */
const RANGES_AT_ONCE = 32;

export function entryKey(key: Uint8Array): string {
  return TABLES.keyspace + toBinaryString(key);
}

export async function* entriesIn(
  source: Source,
  ranges: readonly KeyRange[],
  reverse: boolean,
): AsyncGenerator<EntryBatch, void> {
  for (let start = 0; start < ranges.length; start += RANGES_AT_ONCE) {
    const pages = await Promise.all(
      ranges
        .slice(start, start + RANGES_AT_ONCE)
        .map(({ from, to }) => firstPage(source, { from: entryKey(from), to: entryKey(to), reverse })),
    );
    let parts: Part[] = [];
    for (const [offset, { entries, rest }] of pages.entries()) {
      const input = start + offset;
      if (entries.length > 0) parts.push({ input, entries });
      if (!rest) continue;
      if (parts.length > 0) yield batchOf(parts);
      parts = [];
      for await (const more of pagesOf(source, rest)) yield batchOf([{ input, entries: more }]);
    }
    if (parts.length > 0) yield batchOf(parts);
  }
}

interface Part {
  readonly input: number;
  readonly entries: KeyValuePage['entries'];
}

function batchOf(parts: readonly Part[]): EntryBatch {
  const batch = { inputs: [] as number[], keys: [] as Uint8Array[], values: [] as Uint8Array[] };
  for (const { input, entries } of parts) {
    for (const [key, value] of entries) {
      batch.inputs.push(input);
      batch.keys.push(fromBinaryString(key.slice(TABLES.keyspace.length)));
      batch.values.push(value);
    }
  }
  return batch;
}
