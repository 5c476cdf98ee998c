import { compareBytes, toBinaryString } from '../../values/bytes.js';
import { showValue } from '../../values/describe.js';
import type { Value } from '../../values/value.js';
import type { GraphReader } from '../reader.js';
import { spell } from '../rules/breach.js';
import type { GraphWriter } from '../writer.js';
import type { PropertyIndex } from './definition.js';
import { entryKey, hasSharedEntry, NO_BYTES, readIds, sharedValue } from './entries.js';
import type { IndexChange } from './index-changes.js';
import { readValues } from './lookup.js';

/** For each stem of a unique index that several elements have just now, two of those elements. */
export type Clashes = Map<string, readonly number[]>;

/** Brings an index up to date, and with it the clashes in it. */
export async function updateIndex(
  writer: GraphWriter,
  index: PropertyIndex,
  changes: readonly IndexChange[],
  clashes: Clashes,
): Promise<void> {
  const shared = new SharedEdits(index);
  const keys: Uint8Array[] = [];
  const values: (Uint8Array | null)[] = [];
  for (const { id, before, after } of changes) {
    const old = before && !shared.remove(before, id) ? entryKey(index, before, id) : undefined;
    const next = after && !shared.add(after, id) ? entryKey(index, after, id) : undefined;
    if (old && next && compareBytes(old, next) === 0) continue;
    if (old) values[keys.push(old) - 1] = null;
    if (next) values[keys.push(next) - 1] = NO_BYTES;
  }
  await writer.setEntries(keys, values);
  if (shared.keys.length > 0) await writer.setEntries(shared.keys, await shared.values(writer, clashes));
}

/** Gathers what one write does to shared entries, so that each is read and written once. */
class SharedEdits {
  readonly keys: Uint8Array[] = [];
  readonly #index: PropertyIndex;
  /** For each of `keys`, the ids that it gains, under its name. */
  readonly #added = new Map<string, number[]>();
  /** An element is in one entry only, so it need not be said of which these leave. */
  readonly #removed = new Set<number>();

  constructor(index: PropertyIndex) {
    this.#index = index;
  }

  /** False if these values have no shared entry. */
  add(values: readonly Value[], id: number): boolean {
    return this.#touch(values, [id]);
  }

  /** False if these values have no shared entry. */
  remove(values: readonly Value[], id: number): boolean {
    this.#removed.add(id);
    return this.#touch(values, []);
  }

  async values({ view }: GraphReader, clashes: Clashes): Promise<(Uint8Array | null)[]> {
    const stored = await view.entries(this.keys);
    const values: (Uint8Array | null)[] = [];
    this.#added.forEach((added, name) => {
      const old = stored[values.length];
      const kept = old && readIds(NO_BYTES, old, []).filter((id) => !this.#removed.has(id));
      const ids = kept ? kept.concat(added) : added;
      if (ids.length > 1) clashes.set(name, ids.sort((a, b) => a - b).slice(0, 2));
      else if (old) clashes.delete(name);
      values.push(sharedValue(ids));
    });
    return values;
  }

  #touch(values: readonly Value[], ids: number[]): boolean {
    if (!hasSharedEntry(this.#index, values)) return false;
    const key = entryKey(this.#index, values);
    const name = toBinaryString(key);
    const added = this.#added.get(name);
    if (added) {
      added.push(...ids);
    } else {
      this.#added.set(name, ids);
      this.keys.push(key);
    }
    return true;
  }
}

/** Says how the first two of some elements break a unique constraint. */
export async function describeClash(
  reader: GraphReader,
  index: PropertyIndex,
  [first, second]: readonly number[],
): Promise<string> {
  const [values] = await readValues(reader, index, [first]);
  const shared = index.keys.map((key, i) => `${spell(key)} = ${showValue(values[i])}`).join(', ');
  const elements = `${index.kind === 'vertex' ? 'vertices' : 'edges'} ${first} and ${second}`;
  return `The constraint ${spell(index.name)} on ${spell(index.label)} is violated: the ${elements} both have ${shared}`;
}
