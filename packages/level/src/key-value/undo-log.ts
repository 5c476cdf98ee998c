// A transaction that outgrows memory goes to LevelDB in chunks. Each is one atomic batch, with a record of
// how to take it back. The commit deletes all records, so any that are found belong to an unfinished one.
import { mergeSort } from '@edgewise/core/storage';
import { ByteReader, ByteWriter } from '../layout/bytes.js';
import { numberKey, TABLES } from '../layout/keys.js';
import type { LevelHandle } from './level-handle.js';
import { type Change, pagesOf, prefixSpan } from './source.js';

const CHUNK_BYTES = 2 * 1024 * 1024;
const CHUNK_CHANGES = 8192;

/** After so many new keys in a row, it pays to ask how far the gap goes that they fall into. */
const NEW_KEYS_BEFORE_GAP = 32;

const WAS_ABSENT = 0;
const HAD_VALUE = 1;
const WAS_GAP = 2;

export function undoKey(position: number): string {
  return TABLES.undo + numberKey(position);
}

/** Writes changes in chunks whose records follow the `count` that there are, and gives the new count. */
export async function spill(
  handle: LevelHandle,
  unsorted: readonly Change[],
  count: number,
  sync: boolean,
): Promise<number> {
  const changes = await mergeSort(unsorted, (a, b) => (a[0] < b[0] ? -1 : 1));
  for (let start = 0; start < changes.length; count++) {
    const { record, end } = await describeChunk(handle, changes, start);
    await handle.write([...changes.slice(start, end), [undoKey(count), record]], sync);
    start = end;
  }
  return count;
}

/** Takes back all chunks but the first `keep`, latest first. If it is cut short, it can be run again. */
export async function undo(handle: LevelHandle, keep: number, sync: boolean): Promise<void> {
  let span = { from: undoKey(keep), to: prefixSpan(TABLES.undo).to, reverse: true };
  for (;;) {
    const { entries } = await handle.page(span, 1);
    if (entries.length === 0) return;
    const [key, record] = entries[0];
    await handle.write([...(await reversal(handle, record)), [key, null]], sync);
    span = { ...span, to: key };
  }
}

/** Decides where the chunk from `start` ends, and records what its keys hold now. */
async function describeChunk(
  handle: LevelHandle,
  changes: readonly Change[],
  start: number,
): Promise<{ record: Uint8Array; end: number }> {
  const record = new ByteWriter();
  let end = start;
  let bytes = 0;
  let newKeys = 0;
  const hasRoom = (): boolean =>
    end < changes.length && end - start < CHUNK_CHANGES && bytes + record.length < CHUNK_BYTES;
  const take = (): string => {
    bytes += changes[end][1]?.length ?? 0;
    return changes[end++][0];
  };
  while (hasRoom()) {
    const key = take();
    const value = handle.get(key);
    newKeys = value ? 0 : newKeys + 1;
    record.text(key);
    if (value) {
      record.number(HAD_VALUE).sized(value);
    } else if (newKeys < NEW_KEYS_BEFORE_GAP) {
      record.number(WAS_ABSENT);
    } else {
      const gapEnd = await nextKeyInTable(handle, key);
      let last = key;
      while (hasRoom() && changes[end][0] < gapEnd) last = take();
      record.number(WAS_GAP).text(last);
      newKeys = 0;
    }
  }
  return { record: record.take(), end };
}

async function nextKeyInTable(handle: LevelHandle, key: string): Promise<string> {
  const { to } = prefixSpan(key[0]);
  const { entries } = await handle.page({ from: key, to, reverse: false }, 1);
  return entries.length > 0 ? entries[0][0] : to;
}

async function reversal(handle: LevelHandle, bytes: Uint8Array): Promise<Change[]> {
  const changes: Change[] = [];
  for (const record = new ByteReader(bytes); !record.done;) {
    const key = record.text();
    const was = record.number();
    if (was !== WAS_GAP) {
      changes.push([key, was === HAD_VALUE ? record.sized() : null]);
      continue;
    }
    for await (const entries of pagesOf(handle, {
      from: key,
      to: `${record.text()}\0`,
      reverse: false,
    })) {
      for (const [added] of entries) changes.push([added, null]);
    }
  }
  return changes;
}
