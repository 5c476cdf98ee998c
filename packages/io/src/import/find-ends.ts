import { type GraphWriter, showValue } from '@edgewise/core/internal';
import { type Key, NONE, SEVERAL } from './id-map.js';
import type { Tiers } from './key-spaces.js';
import type { KeyedVertices } from './stored-keys.js';

/** Spreadsheets and data frames write 12 as 12.0, or 100000 as 1e+05, in some columns and not in others. */
const DECIMAL = /^-?(?:\d+\.\d+|[1-9]e\+\d\d)$/;

/** The id of the vertex that has each key, or {@link NONE} or {@link SEVERAL}. */
export async function findEnds(writer: GraphWriter, tiers: Tiers, keys: readonly Key[]): Promise<number[]> {
  const ids = await findInTiers(writer, tiers, keys);
  if (!ids.includes(NONE)) return ids;
  const rows = [...ids.keys()].filter((row) => ids[row] === NONE);
  const others = rows.map((row) => otherSpelling(keys[row]));
  const retried = rows.filter((_, i) => others[i] !== undefined);
  const found = await findInTiers(
    writer,
    tiers,
    others.filter((key) => key !== undefined),
  );
  found.forEach((id, i) => (ids[retried[i]] = id));
  return ids;
}

function otherSpelling(key: Key): Key | undefined {
  if (typeof key === 'number') return Number.isInteger(key) ? `${key}.0` : undefined;
  return DECIMAL.test(key) ? Number(key) : undefined;
}

async function findInTiers(writer: GraphWriter, tiers: Tiers, keys: readonly Key[]): Promise<number[]> {
  const ids = new Array<number>(keys.length).fill(NONE);
  for (const tier of tiers) {
    if (!ids.includes(NONE)) break;
    for (const place of tier) {
      await place.load?.(
        writer,
        keys.filter((_, row) => ids[row] === NONE),
      );
    }
    fillFrom(tier, keys, ids);
  }
  return ids;
}

function fillFrom(tier: readonly KeyedVertices[], keys: readonly Key[], ids: number[]): void {
  for (let row = 0; row < keys.length; row++) {
    if (ids[row] !== NONE) continue;
    let found = NONE;
    for (let i = 0; i < tier.length; i++) {
      const id = tier[i].ids.find(keys[row]);
      if (id !== NONE) found = found === NONE || found === id ? id : SEVERAL;
    }
    ids[row] = found;
  }
}

/** Says why a key gave no id. */
export function describeMiss(
  end: 'source' | 'target',
  tiers: Tiers,
  key: Key,
  id: number,
  isOfTable = true,
): string {
  const names = (places: readonly KeyedVertices[]): string[] => [
    ...new Set(
      places.map(({ label, property }) => (label === undefined ? property : `${label}.${property}`)),
    ),
  ];
  const subject = `The ${end} ${showValue(key)}`;
  if (!isOfTable) return `${subject} is the id of ${id === NONE ? 'no vertex' : 'several vertices'}`;
  const option = `The option ${end}: { column, label, key }`;
  if (id === NONE)
    return `${subject} is the ${names(tiers.flat()).join(' or ')} of no vertex. ${option} looks elsewhere`;
  const holders = tiers.flat().filter(({ ids }) => ids.find(key) !== NONE);
  return `${subject} is ambiguous: it is the ${names(holders).join(' and ')} of several vertices. ${option} settles it`;
}
