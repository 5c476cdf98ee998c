import { closeQuietly } from '../../runtime/maybe-promise.js';
import { newStamp } from '../../storage/commit-header.js';
import { keyIn, prefixRange, Space } from '../../storage/keyspace.js';
import type { Index, IndexPlace } from '../indexes/definition.js';
import type { GraphWriter } from '../writer.js';
import { Catalog, CATALOG_KEY, type UnplacedIndex } from './catalog.js';
import { checkSchema } from './check-schema.js';
import type { SchemaData } from './schema-data.js';
import { checkStoredData } from './stored-data.js';

/**
 * The one way to change a schema: replaces it, drops and fills the indexes that differ, and holds the stored
 * data to every rule that is new to it.
 * @param rebuilds - Picks indexes that are to be built anew even though they stay the same.
 */
export async function installSchema(
  writer: GraphWriter,
  data: SchemaData,
  rebuilds: (index: Index) => boolean = () => false,
): Promise<void> {
  checkSchema(data);
  const old = writer.catalog;
  const catalog = new Catalog(newStamp(), data, placer(old, rebuilds));
  await writer.setEntries([CATALOG_KEY], [catalog.encode()]);
  writer.catalog = catalog;
  writer.header.catalogStamp = catalog.stamp;
  countChanges(writer, old.data, data);

  const isIn = ({ indexes }: Catalog, index: Index): boolean =>
    indexes.some(({ stamp }) => stamp === index.stamp);
  for (const index of old.indexes) if (!isIn(catalog, index)) await emptySpace(writer, index.space);
  for (const index of [...catalog.ownIndexes, ...catalog.pluginIndexes]) {
    if (!isIn(old, index)) await writer.maintainer.fill(index);
  }
  await checkStoredData(writer, old);
}

/** An index keeps its place if it is to hold what it held. Any other gets the first space that is free. */
function placer(old: Catalog, rebuilds: (index: Index) => boolean): (index: UnplacedIndex) => IndexPlace {
  const kept = new Map(
    old.indexes.filter((index) => !rebuilds(index)).map((index) => [signature(index), index]),
  );
  const taken = new Set(old.indexes.map(({ space }) => space));
  let next: number = Space.firstIndex;
  return (index) => {
    const same = kept.get(signature(index));
    if (same) return { space: same.space, stamp: same.stamp };
    while (taken.has(next)) next++;
    return { space: next++, stamp: newStamp() };
  };
}

function signature({ name, type, kind, covers, keys, unique, plugin, options }: UnplacedIndex): string {
  return JSON.stringify([name, type, kind, [...covers], keys, unique, plugin, options]);
}

function countChanges({ stats }: GraphWriter, before: SchemaData, after: SchemaData): void {
  for (const list of ['indexes', 'constraints'] as const) {
    const countOnlyIn = (one: SchemaData, other: SchemaData): number =>
      one[list].filter(({ name }) => !other[list].some((item) => item.name === name)).length;
    stats[`${list}Added`] += countOnlyIn(after, before);
    stats[`${list}Removed`] += countOnlyIn(before, after);
  }
}

/** How many keys are read before they are removed. */
const REMOVAL_SIZE = 8192;

export async function emptySpace(writer: GraphWriter, space: number): Promise<void> {
  for (let range = prefixRange(keyIn(space)); ;) {
    const keys: Uint8Array[] = [];
    // The cursor is closed before each write, which would otherwise read all the rest into memory.
    const cursor = writer.view.scanEntries([range], false);
    try {
      for (let batch = await cursor.next(); batch; batch = await cursor.next()) {
        if (keys.push(...batch.keys) >= REMOVAL_SIZE) break;
      }
    } finally {
      await closeQuietly(cursor);
    }
    await writer.setEntries(keys, new Array<null>(keys.length).fill(null));
    await writer.cancellation.pause();
    if (keys.length < REMOVAL_SIZE) return;
    range = { from: keys[keys.length - 1], to: range.to };
  }
}
