import { decodeProperties, type ElementKind, type Value } from '@edgewise/core/storage';
import type { AnyConnection, Query } from './connection.js';
import { resultCodeOf } from './errors.js';
import { forEachId } from './paging.js';

/** A key that is stored as it is, and needs no escape in a JSON path. */
const PLAIN_KEY = /^[A-Za-z_][\w -]*$/;

/** SQLite's paths take a key to end at its first NUL, so rows with one are counted. */
const extractFrom = (table: string): string =>
  `SELECT json_group_array(properties -> ?), total(instr(properties, '\\u0000')) FROM ${forEachId(table)}`;

const EXTRACT: Record<ElementKind, Query> = {
  vertex: ({ vertices }) => extractFrom(vertices),
  edge: ({ edges }) => extractFrom(edges),
};

/** Has SQLite pick one property from each element's JSON. Gives `undefined` where that cannot be trusted. */
export function extractProperty(
  connection: AnyConnection,
  kind: ElementKind,
  ids: readonly number[],
  key: string,
): readonly Value[] | undefined {
  if (!PLAIN_KEY.test(key)) return undefined;
  try {
    const [list, nuls] = connection.prepared(EXTRACT[kind]).get(`$."${key}"`, JSON.stringify(ids)) as [
      string,
      number,
    ];
    return nuls > 0 ? undefined : (decodeProperties(`{"list":${list}}`).values[0] as readonly Value[]);
  } catch (error) {
    // The JSON is damaged or too deep for SQLite, or the values are too long for one text.
    if (['SQLITE_ERROR', 'SQLITE_TOOBIG'].includes(resultCodeOf(error))) return undefined;
    throw error;
  }
}
