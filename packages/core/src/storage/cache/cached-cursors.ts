// The reads that give cursors. Each passes on what the store gives as it comes, and keeps what it has seen
// the whole of.
import { toBinaryString } from '../../values/bytes.js';
import {
  type Cursor,
  type ElementKind,
  type EntryBatch,
  type KeyRange,
  MAX_BATCH_SIZE,
} from '../contract.js';
import { batchesOf, cursorOf } from '../cursors.js';
import { SPACE_LENGTH, spaceOf } from '../keyspace.js';
import type { View } from '../view.js';
import type { PageAccess } from './page-access.js';
import { Area, scanPage } from './touched.js';

/** A range is kept if it has no more entries than this. */
const MAX_CACHED_ENTRIES = 256;

/** The bytes that a small `Uint8Array` takes beside its content. */
export const BYTES_OVERHEAD = 160;

export function cachedScan(
  pages: PageAccess,
  view: View,
  kind: ElementKind,
  label: string | undefined,
): Cursor<readonly number[]> {
  const area = Area[`${kind}Scan`];
  const key = label ?? '';
  const cached = pages.get<(readonly number[])[]>(area, scanPage(label), key);
  if (cached) return cursorOf(cached.values());

  async function* load(): AsyncGenerator<readonly number[]> {
    let kept: (readonly number[])[] = [];
    let bytes = 0;
    for await (const ids of batchesOf(view.scan(kind, label))) {
      bytes += 64 + 8 * ids.length;
      if (pages.admits(bytes)) kept.push(ids);
      else kept = [];
      yield ids;
    }
    pages.set(area, scanPage(label), key, kept, bytes);
  }
  return cursorOf(load());
}

interface Entries {
  readonly keys: Uint8Array[];
  readonly values: Uint8Array[];
}

export function cachedRanges(
  pages: PageAccess,
  view: View,
  ranges: readonly KeyRange[],
  reverse: boolean,
): Cursor<EntryBatch> {
  const inOneSpace = ({ from, to }: KeyRange): boolean =>
    from.length >= SPACE_LENGTH && to.length >= SPACE_LENGTH && spaceOf(from) === spaceOf(to);
  if (!ranges.every(inOneSpace)) return view.scanEntries(ranges, reverse);

  const names = ranges.map(
    ({ from, to }) => toBinaryString(from) + (reverse ? '←' : '→') + toBinaryString(to),
  );
  const cached = ranges.map(({ from }, i) => pages.get<Entries>(Area.range, spaceOf(from), names[i]));
  if (cached.every((entries) => entries !== undefined)) return cursorOf(joinRanges(cached));

  async function* load(): AsyncGenerator<EntryBatch> {
    const kept = ranges.map((): Entries => ({ keys: [], values: [] }));
    for await (const batch of batchesOf(view.scanEntries(ranges, reverse))) {
      batch.inputs.forEach((input, i) => {
        if (kept[input].keys.length > MAX_CACHED_ENTRIES) return;
        kept[input].keys.push(batch.keys[i]);
        kept[input].values.push(batch.values[i]);
      });
      yield batch;
    }
    kept.forEach((entries, i) => {
      if (entries.keys.length > MAX_CACHED_ENTRIES) return;
      const bytes = [...entries.keys, ...entries.values].reduce(
        (sum, part) => sum + BYTES_OVERHEAD + part.length,
        0,
      );
      pages.set(Area.range, spaceOf(ranges[i].from), names[i], entries, BYTES_OVERHEAD + bytes);
    });
  }
  return cursorOf(load());
}

function* joinRanges(ranges: readonly Entries[]): Generator<EntryBatch> {
  let batch = { inputs: [] as number[], keys: [] as Uint8Array[], values: [] as Uint8Array[] };
  for (let input = 0; input < ranges.length; input++) {
    const { keys, values } = ranges[input];
    if (batch.keys.length + keys.length > MAX_BATCH_SIZE) {
      yield batch;
      batch = { inputs: [], keys: [], values: [] };
    }
    for (let i = 0; i < keys.length; i++) {
      batch.inputs.push(input);
      batch.keys.push(keys[i]);
      batch.values.push(values[i]);
    }
  }
  if (batch.keys.length > 0) yield batch;
}
