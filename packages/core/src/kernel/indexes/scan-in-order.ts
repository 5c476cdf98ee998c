import type { Cursor, KeyRange } from '../../storage/contract.js';
import { batchesOf, cursorOf, inBatches } from '../../storage/cursors.js';
import { prefixRange } from '../../storage/keyspace.js';
import { order } from '../../values/ordering.js';
import type { GraphReader } from '../reader.js';
import type { PropertyIndex } from './definition.js';
import { readIds, STEM_LIMIT, stemLength } from './entries.js';
import { type IndexLookup, matchEach, rangeOf, readValues } from './lookup.js';

/** A backward scan meets ties from the greatest id down. Past this many, it reads them again, forwards. */
const MAX_HELD_TIES = 256;

/** Neighbouring entries whose order among each other is not that of the scan. */
interface Run {
  /** The stem that they share, or if their stems are cut, the part before the hash. */
  readonly start: Uint8Array;
  readonly isCut: boolean;
  readonly ids: number[];
}

/**
 * The elements of a lookup, lazily, as a stable ORDER BY on the keys after `equal` would give them from a
 * scan by id: ties come by ascending id in both directions.
 */
export function scanInOrder(
  reader: GraphReader,
  index: PropertyIndex,
  lookup: IndexLookup,
  descending: boolean,
): Cursor<readonly number[]> {
  async function* batches(): AsyncGenerator<readonly number[]> {
    const range = rangeOf(index, lookup);
    if (!range) return;
    for await (const ids of scan(reader, index, range, descending)) {
      const keep = range.exact ? undefined : await matchEach(reader, index, ids, () => lookup);
      yield* inBatches(keep ? ids.filter((_, i) => keep[i]) : ids);
    }
  }
  return cursorOf(batches());
}

async function* scan(
  reader: GraphReader,
  index: PropertyIndex,
  range: KeyRange,
  descending: boolean,
): AsyncGenerator<readonly number[]> {
  for (let rest = range; ;) {
    const crowded = yield* scanUpToCrowd(reader, index, rest, descending);
    if (!crowded) return;
    yield* scan(reader, index, prefixRange(crowded), false);
    rest = { from: range.from, to: crowded };
  }
}

/** Stops at a stem with too many ties to hold, and gives that. */
async function* scanUpToCrowd(
  reader: GraphReader,
  index: PropertyIndex,
  range: KeyRange,
  descending: boolean,
): AsyncGenerator<readonly number[], Uint8Array | undefined> {
  let run: Run | undefined;
  for await (const { keys, values } of batchesOf(reader.view.scanEntries([range], descending))) {
    const ready: number[] = [];
    for (let i = 0; i < keys.length; i++) {
      if (run && !startsWith(keys[i], run.start)) {
        for (const id of run.isCut ? await byValue(reader, index, run, descending) : byId(run))
          ready.push(id);
        run = undefined;
      }
      const length = stemLength(keys[i], values[i]);
      if (descending || length > STEM_LIMIT) {
        run ??= {
          start: keys[i].slice(0, Math.min(length, STEM_LIMIT)),
          isCut: length > STEM_LIMIT,
          ids: [],
        };
      }
      readIds(keys[i], values[i], run?.ids ?? ready);
    }
    yield ready;
    if (run && !run.isCut && run.ids.length > MAX_HELD_TIES) return run.start;
  }
  if (run) yield run.isCut ? await byValue(reader, index, run, descending) : byId(run);
  return undefined;
}

function byId({ ids }: Run): number[] {
  return ids.length > 1 ? ids.sort((a, b) => a - b) : ids;
}

async function byValue(
  reader: GraphReader,
  index: PropertyIndex,
  run: Run,
  descending: boolean,
): Promise<number[]> {
  const ids = byId(run);
  if (ids.length === 1) return ids;
  const values = await readValues(reader, index, ids);
  const sign = descending ? -1 : 1;
  return [...ids.keys()].sort((a, b) => sign * order(values[a], values[b])).map((position) => ids[position]);
}

function startsWith(key: Uint8Array, start: Uint8Array): boolean {
  for (let i = start.length - 1; i >= 0; i--) if (key[i] !== start[i]) return false;
  return true;
}
