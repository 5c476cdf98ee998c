import {
  equals,
  findByKey,
  type GraphWriter,
  groupKey,
  mapToRecord,
  propertyOf,
} from '@edgewise/core/internal';
import { NONE, SEVERAL } from '../import/id-map.js';
import { pick } from '../import/upsert-edges.js';
import { countIndependent } from './dependent-upserts.js';
import type { Operation } from './operations.js';

type Upsert = Operation<'upsertVertex'>;

/** Does the upserts, and gives the id for each, with {@link SEVERAL} where nothing was done. */
export async function upsertVertices(writer: GraphWriter, upserts: readonly Upsert[]): Promise<number[]> {
  const done: number[] = [];
  // What lies beyond a dependent upsert is matched again, so the next look ahead is kept short.
  for (let length = upserts.length; done.length < upserts.length;) {
    const next = upserts.slice(done.length, done.length + length);
    const shapes = rowsByShape(next);
    const matches = await matchVertices(writer, next, shapes);
    const count = countIndependent(next, matches, shapes);
    done.push(...(await write(writer, next.slice(0, count), matches.slice(0, count))));
    length = 2 * count;
  }
  return done;
}

/** Fills in the ids of the vertices that it adds. */
async function write(writer: GraphWriter, upserts: readonly Upsert[], ids: number[]): Promise<number[]> {
  const added: Upsert[] = [];
  const updated: number[] = [];
  const newIds = new Map<unknown, number>();
  upserts.forEach((upsert, row) => {
    if (ids[row] === NONE) {
      const name = groupKey([upsert.label, upsert.match]);
      const repeated = newIds.get(name);
      ids[row] = repeated ?? writer.header.nextVertexId + added.push(upsert) - 1;
      newIds.set(name, ids[row]);
      if (repeated !== undefined) updated.push(row);
    } else if (ids[row] !== SEVERAL) {
      updated.push(row);
    }
  });
  await writer.addVertices(
    added.map(({ label }) => [label]),
    added.map(({ match, changes }) => mapToRecord(new Map([...match, ...changes]))),
  );
  const changes = pick(upserts, updated).map((upsert) => upsert.changes);
  await writer.updateProperties('vertex', pick(ids, updated), changes);
  return ids;
}

/** Groups the rows that agree in their label and the keys of their match. */
function rowsByShape(upserts: readonly Upsert[]): number[][] {
  const groups = new Map<string, number[]>();
  upserts.forEach(({ label, match }, row) => {
    const name = JSON.stringify([label, ...match.keys()]);
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  });
  return [...groups.values()];
}

/** Looks up the first property of each match, for all of one shape at once. */
async function matchVertices(
  writer: GraphWriter,
  upserts: readonly Upsert[],
  shapes: readonly (readonly number[])[],
): Promise<number[]> {
  const ids = upserts.map(() => NONE);
  for (const rows of shapes) {
    const { label, match } = upserts[rows[0]];
    const [first] = match.keys();
    const values = rows.map((row) => upserts[row].match.get(first) ?? null);
    const candidates = await findByKey(writer, 'vertex', label, first, values);
    for (const [i, row] of rows.entries()) {
      const found = match.size > 1 ? await keepMatching(writer, candidates[i], upserts[row]) : candidates[i];
      ids[row] = found.length > 1 ? SEVERAL : (found.at(0) ?? NONE);
    }
  }
  return ids;
}

async function keepMatching(writer: GraphWriter, ids: number[], { match }: Upsert): Promise<number[]> {
  const { properties } = await writer.states('vertex', ids);
  return ids.filter((_, i) =>
    [...match].every(([key, value]) => equals(propertyOf(properties[i], key), value)),
  );
}
