import type { MaybePromise } from '../../runtime/maybe-promise.js';
import { type Cursor, type EntryBatch, type KeyRange, MAX_BATCH_SIZE } from '../../storage/contract.js';
import type { GraphReader } from '../reader.js';
import type { PropertyIndex } from './definition.js';
import { areFindable, entryKey, readIds, STEM_LIMIT } from './entries.js';
import { type IndexLookup, matchEach, rangeOf } from './lookup.js';

export type { Bound, IndexLookup } from './lookup.js';
export { scanInOrder } from './scan-in-order.js';

/** Elements that were found, each with the position of its lookup. */
export interface SeekBatch {
  readonly inputs: readonly number[];
  readonly ids: readonly number[];
}

/**
 * For each lookup in turn, exactly the elements for which `=`, `<`, `>` and STARTS WITH are true. Those of a
 * lookup that gives a value for every key come by id. The cursor waits only where the view does.
 */
export function seekIndex(
  reader: GraphReader,
  index: PropertyIndex,
  lookups: readonly IndexLookup[],
): Cursor<SeekBatch> {
  let byPoints = index.unique;
  for (let i = 0; byPoints && i < lookups.length; i++)
    byPoints = lookups[i].equal.length === index.keys.length;
  return byPoints ? new PointSeek(reader, index, lookups) : new RangeSeek(reader, index, lookups);
}

type Found = MaybePromise<SeekBatch | undefined>;

abstract class Seek implements Cursor<SeekBatch> {
  protected readonly reader: GraphReader;
  protected readonly index: PropertyIndex;
  protected readonly lookups: readonly IndexLookup[];
  /** False once a lookup may have found more than its own elements. */
  protected exact = true;

  constructor(reader: GraphReader, index: PropertyIndex, lookups: readonly IndexLookup[]) {
    this.reader = reader;
    this.index = index;
    this.lookups = lookups;
  }

  next(): Found {
    for (;;) {
      const batch = this.candidates();
      if (batch instanceof Promise || (batch && !this.exact)) return this.#waitFor(batch);
      if (!batch || batch.ids.length > 0) return batch;
    }
  }

  abstract close(): MaybePromise<void>;

  /** The next batch, which may be empty. */
  protected abstract candidates(): Found;

  async #waitFor(first: Found): Promise<SeekBatch | undefined> {
    for (let batch = await first; batch; batch = await this.candidates()) {
      const kept = this.exact ? batch : await this.#checked(batch);
      if (kept.ids.length > 0) return kept;
    }
    return undefined;
  }

  async #checked({ inputs, ids }: SeekBatch): Promise<SeekBatch> {
    const keep = await matchEach(this.reader, this.index, ids, (i) => this.lookups[inputs[i]]);
    return { inputs: inputs.filter((_, i) => keep[i]), ids: ids.filter((_, i) => keep[i]) };
  }
}

class PointSeek extends Seek {
  #position = 0;

  close(): void {
    // Point reads hold nothing.
  }

  protected candidates(): Found {
    const { index, lookups } = this;
    if (this.#position === lookups.length) return undefined;
    const keys: Uint8Array[] = [];
    const positions: number[] = [];
    for (; this.#position < lookups.length && keys.length < MAX_BATCH_SIZE; this.#position++) {
      const { equal } = lookups[this.#position];
      if (!areFindable(equal)) continue;
      const key = entryKey(index, equal);
      if (key.length > STEM_LIMIT) this.exact = false;
      keys.push(key);
      positions.push(this.#position);
    }
    const values = this.reader.view.entries(keys);
    if (values instanceof Promise) return values.then((read) => batchOf(positions, keys, read));
    return batchOf(positions, keys, values);
  }
}

class RangeSeek extends Seek {
  /** For each range, the position of its lookup. */
  readonly #positions: number[] = [];
  readonly #entries: Cursor<EntryBatch>;

  constructor(reader: GraphReader, index: PropertyIndex, lookups: readonly IndexLookup[]) {
    super(reader, index, lookups);
    const ranges: KeyRange[] = [];
    lookups.forEach((lookup, position) => {
      const range = rangeOf(index, lookup);
      if (!range) return;
      this.exact &&= range.exact;
      ranges.push(range);
      this.#positions.push(position);
    });
    this.#entries = reader.view.scanEntries(ranges, false);
  }

  close(): MaybePromise<void> {
    return this.#entries.close();
  }

  protected candidates(): Found {
    const entries = this.#entries.next();
    return entries instanceof Promise ? entries.then((read) => this.#batchOf(read)) : this.#batchOf(entries);
  }

  #batchOf(entries: EntryBatch | undefined): SeekBatch | undefined {
    if (!entries) return undefined;
    const positions = entries.inputs.map((input) => this.#positions[input]);
    return batchOf(positions, entries.keys, entries.values);
  }
}

function batchOf(
  positions: readonly number[],
  keys: readonly Uint8Array[],
  values: readonly (Uint8Array | undefined)[],
): SeekBatch {
  const inputs: number[] = [];
  const ids: number[] = [];
  for (let i = 0; i < keys.length; i++) {
    const value = values[i];
    if (value) readIds(keys[i], value, ids);
    while (inputs.length < ids.length) inputs.push(positions[i]);
  }
  return { inputs, ids };
}
