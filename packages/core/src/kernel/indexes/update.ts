import { keyIn, prefixRange } from '../../storage/keyspace.js';
import { compareBytes, toBinaryString } from '../../values/bytes.js';
import { showValue } from '../../values/describe.js';
import { spell } from '../constraints/violation.js';
import type { GraphReader } from '../reader.js';
import type { GraphWriter } from '../writer.js';
import type { PropertyIndex } from './definition.js';
import { entryKey, hasSharedEntry, NO_BYTES, readIds, sharedValue } from './entries.js';
import type { IndexChange } from './index-changes.js';
import { KeyFilter } from './key-filter.js';
import { readValues } from './lookup.js';

/** A write to this many elements is taken for the start of a load. */
const LOAD_SIZE = 512;

/** Keeps one index up to date through one statement. */
export class IndexUpdater {
  /** For each stem of a unique index that several elements have just now, two of those elements. */
  readonly duplicateKeys = new Map<string, readonly number[]>();
  readonly #index: PropertyIndex;
  /** All shared entries, if a load found the index empty. One that is not among them need not be read. */
  #written: KeyFilter | undefined;
  #hasLooked = false;

  constructor(index: PropertyIndex) {
    this.#index = index;
  }

  async update(writer: GraphWriter, changes: readonly IndexChange[]): Promise<void> {
    const index = this.#index;
    if (index.unique && !this.#hasLooked && changes.length >= LOAD_SIZE) {
      this.#hasLooked = true;
      if (await isEmpty(writer, index)) this.#written = new KeyFilter();
    }
    const shared = new SharedEdits();
    const keys: Uint8Array[] = [];
    const values: (Uint8Array | null)[] = [];
    const put = (key: Uint8Array, value: Uint8Array | null): void => {
      keys.push(key);
      values.push(value);
    };
    for (const { id, before, after } of changes) {
      let old: Uint8Array | undefined;
      let next: Uint8Array | undefined;
      if (before && hasSharedEntry(index, before)) shared.remove(entryKey(index, before), id);
      else if (before) old = entryKey(index, before, id);
      if (after && hasSharedEntry(index, after)) {
        const key = entryKey(index, after);
        if (this.#written?.add(key) && !before) put(key, sharedValue([id]));
        else shared.add(key, id);
      } else if (after) {
        next = entryKey(index, after, id);
      }
      if (old && next && compareBytes(old, next) === 0) continue;
      if (old) put(old, null);
      if (next) put(next, NO_BYTES);
    }
    if (keys.length > 0) await writer.setEntries(keys, values);
    if (shared.keys.length > 0)
      await writer.setEntries(shared.keys, await shared.values(writer, this.duplicateKeys));
  }
}

async function isEmpty({ view }: GraphReader, { space }: PropertyIndex): Promise<boolean> {
  const cursor = view.scanEntries([prefixRange(keyIn(space))], false);
  try {
    return (await cursor.next()) === undefined;
  } finally {
    await cursor.close();
  }
}

/** Gathers what one write does to shared entries, so that each is read and written once. */
class SharedEdits {
  readonly keys: Uint8Array[] = [];
  /** For each of `keys`, the ids that it gains, under its name. */
  readonly #added = new Map<string, number[]>();
  /** An element is in one entry only, so it need not be said which these leave. */
  readonly #removed = new Set<number>();

  add(key: Uint8Array, id: number): void {
    this.#touch(key, [id]);
  }

  remove(key: Uint8Array, id: number): void {
    this.#removed.add(id);
    this.#touch(key, []);
  }

  async values(
    { view }: GraphReader,
    duplicateKeys: IndexUpdater['duplicateKeys'],
  ): Promise<(Uint8Array | null)[]> {
    const stored = await view.entries(this.keys);
    const values: (Uint8Array | null)[] = [];
    this.#added.forEach((added, name) => {
      const old = stored[values.length];
      const kept = old && readIds(NO_BYTES, old, []).filter((id) => !this.#removed.has(id));
      const ids = kept ? kept.concat(added) : added;
      if (ids.length > 1) duplicateKeys.set(name, ids.sort((a, b) => a - b).slice(0, 2));
      else if (old) duplicateKeys.delete(name);
      values.push(sharedValue(ids));
    });
    return values;
  }

  #touch(key: Uint8Array, ids: number[]): void {
    const name = toBinaryString(key);
    const added = this.#added.get(name);
    if (added) {
      added.push(...ids);
    } else {
      this.#added.set(name, ids);
      this.keys.push(key);
    }
  }
}

/** Says how the first two of some elements break a unique constraint. */
export async function describeDuplicateKey(
  reader: GraphReader,
  index: PropertyIndex,
  [first, second]: readonly number[],
): Promise<string> {
  const [values] = await readValues(reader, index, [first]);
  const shared = index.keys.map((key, i) => `${spell(key)} = ${showValue(values[i])}`).join(', ');
  const elements = `${index.kind === 'vertex' ? 'vertices' : 'edges'} ${first} and ${second}`;
  return `The constraint ${spell(index.name)} on ${spell(index.label)} is violated: the ${elements} both have ${shared}`;
}
