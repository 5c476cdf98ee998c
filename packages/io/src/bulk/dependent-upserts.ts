// Upserts are matched many at a time, against the graph as it was before any of them. That is right only up to
// the first whose match an earlier one may change.
import { equals, groupKey, type Value } from '@edgewise/core/internal';
import { NONE, SEVERAL } from '../import/id-map.js';
import type { Operation } from './operations.js';

type Upsert = Operation<'upsertVertex'>;

/**
 * How many upserts, from the first on, match the same whether or not those before them have been done.
 * @param ids - What each matches now.
 * @param shapes - The rows that agree in their label and the keys of their match.
 */
export function countIndependent(
  upserts: readonly Upsert[],
  ids: readonly number[],
  shapes: readonly (readonly number[])[],
): number {
  const examples = shapes.map(([row]) => upserts[row]);
  const keys = [...new Set(examples.flatMap(({ match }) => [...match.keys()]))];
  const hasOneShapeEach = new Set(examples.map(({ label }) => label)).size === shapes.length;
  if (hasOneShapeEach && !upserts.some((upsert) => keys.some((key) => alters(upsert, key))))
    return upserts.length;

  const shapeOf: number[] = [];
  shapes.forEach((rows, shape) => rows.forEach((row) => (shapeOf[row] = shape)));
  const alteredIds = new Set<number>();
  const alteredEntries = new Set<unknown>();
  /** For each label, key and value of a new vertex: the shape of the match that made it. */
  const makers = new Map<unknown, number>();
  for (const [row, upsert] of upserts.entries()) {
    const { label, match, changes } = upsert;
    const isAffected = ([key, value]: [string, Value]): boolean =>
      alteredEntries.has(groupKey([key, value])) ||
      (makers.get(groupKey([label, key, value])) ?? shapeOf[row]) !== shapeOf[row];
    const isAltered = ids[row] === SEVERAL ? alteredIds.size > 0 : alteredIds.has(ids[row]);
    if (isAltered || [...match].some(isAffected)) return row;

    if (ids[row] === NONE)
      match.forEach((value, key) => makers.set(groupKey([label, key, value]), shapeOf[row]));
    for (const key of keys.filter((name) => alters(upsert, name))) {
      if (ids[row] >= 0) alteredIds.add(ids[row]);
      for (const value of [match.get(key), changes.get(key)])
        alteredEntries.add(groupKey([key, value ?? null]));
    }
  }
  return upserts.length;
}

function alters({ match, changes }: Upsert, key: string): boolean {
  const value = changes.get(key);
  return value !== undefined && equals(value, match.get(key) ?? null) !== true;
}
