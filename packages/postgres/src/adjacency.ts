import {
  compareStrings,
  type EdgeDirection,
  MAX_BATCH_SIZE,
  type NeighborBatch,
} from '@edgewise/core/storage';
import { isKeyOfLongLabel, keyOfLabel, labelFromHex, WHOLE_LABEL } from './labels.js';
import { pageSize } from './paging.js';
import type { Session } from './session.js';

/** Which edges of which vertices are wanted. */
export interface Adjacency {
  readonly session: Session;
  readonly ids: readonly number[];
  readonly direction: EdgeDirection;
}

interface Found {
  readonly input: number;
  readonly label: string;
  readonly other: number;
  readonly edge: number;
}

const ENDS: Record<EdgeDirection, [own: string, other: string]> = {
  out: ['source', 'target'],
  in: ['target', 'source'],
};

export function neighborPages(
  adjacency: Adjacency,
  labels?: readonly string[],
): AsyncGenerator<NeighborBatch, void> {
  return labels ? pagesOfLabels(adjacency, labels, 0) : pagesOfAllLabels(adjacency);
}

export async function countEdges(
  { session, ids, direction }: Adjacency,
  labels?: readonly string[],
): Promise<number[]> {
  if (ids.length === 0) return [];
  const rows = await session.rows(
    `SELECT (SELECT count(*) FROM ${session.settings.tables.edges}
       WHERE ${ENDS[direction][0]} = vertex ${labels ? 'AND label = ANY ($2::bytea[])' : ''})
     FROM unnest($1::bigint[]) WITH ORDINALITY AS asked (vertex, n) ORDER BY n`,
    labels ? [ids, labels.map(keyOfLabel)] : [ids],
  );
  return rows.map(([count]) => Number(count));
}

/** Probes the index for each pair of a vertex and a label, in order. The first probe of a page resumes the last. */
async function* pagesOfLabels(
  { session, ids, direction }: Adjacency,
  labels: readonly string[],
  firstInput: number,
): AsyncGenerator<NeighborBatch, void> {
  const [own, other] = ENDS[direction];
  const text = `
    SELECT n, other, id
    FROM unnest($1::bigint[], $2::bytea[]) WITH ORDINALITY AS asked (vertex, wanted, n), LATERAL (
      SELECT ${other} AS other, id FROM ${session.settings.tables.edges}
      WHERE ${own} = vertex AND label = wanted AND (${other}, id) > (CASE n WHEN 1 THEN $3::bigint ELSE -1 END, $4)
      ORDER BY ${other}, id LIMIT $5
    ) found
    ORDER BY n, other, id LIMIT $5`;
  const keys = labels.map(keyOfLabel);
  const inputOf = (probe: number): number => Math.floor(probe / labels.length);
  const total = ids.length * labels.length;
  let after = [-1, -1];
  for (let page = 0, start = 0; start < total; page++) {
    const probes = Array.from({ length: Math.min(total - start, MAX_BATCH_SIZE) }, (_, i) => start + i);
    const asked = [
      probes.map((probe) => ids[inputOf(probe)]),
      probes.map((probe) => keys[probe % keys.length]),
    ];
    const rows = await session.rows(text, [...asked, ...after, pageSize(page)]);
    const found = rows.map(([n, other, edge]) => {
      const probe = probes[Number(n) - 1];
      const label = labels[probe % labels.length];
      return { probe, input: firstInput + inputOf(probe), label, other: Number(other), edge: Number(edge) };
    });
    if (found.length > 0) yield batchOf(found);
    const last = found.at(pageSize(page) - 1);
    start = last ? last.probe : start + probes.length;
    after = last ? [last.other, last.edge] : [-1, -1];
  }
}

async function* pagesOfAllLabels(adjacency: Adjacency): AsyncGenerator<NeighborBatch, void> {
  const { session, ids, direction } = adjacency;
  const [own, other] = ENDS[direction];
  const text = `
    SELECT n, encode(label, 'hex'), other, id
    FROM unnest($1::bigint[]) WITH ORDINALITY AS asked (vertex, n), LATERAL (
      SELECT label, ${other} AS other, id FROM ${session.settings.tables.edges}
      WHERE ${own} = vertex AND (label, ${other}, id) > (
        CASE n WHEN 1 THEN $2::bytea ELSE ''::bytea END, CASE n WHEN 1 THEN $3::bigint ELSE -1 END, $4)
      ORDER BY label, ${other}, id LIMIT $5
    ) found
    ORDER BY n, label, other, id LIMIT $5`;
  const beginning = [Buffer.of(), -1, -1];
  let after: unknown[] = beginning;
  for (let page = 0, start = 0; start < ids.length; page++) {
    const rows = await session.rows(text, [ids.slice(start), ...after, pageSize(page)]);
    const long = rows.find(([, key]) => isKeyOfLongLabel(key));
    const found = rows.slice(0, long && rows.indexOf(long)).map(([n, key, other, edge]) => {
      return {
        input: start + Number(n) - 1,
        label: labelFromHex(key),
        other: Number(other),
        edge: Number(edge),
      };
    });
    if (found.length > 0) yield batchOf(found);
    const last = found.at(pageSize(page) - 1);
    if (long) {
      // The index may have long labels out of order, so the rest of this vertex is read label by label.
      start += Number(long[0]);
      const vertex = { ...adjacency, ids: [ids[start - 1]] };
      yield* pagesOfLabels(vertex, await labelsFrom(vertex, long[1]), start - 1);
      after = beginning;
    } else if (last) {
      start = last.input;
      after = [keyOfLabel(last.label), last.other, last.edge];
    } else {
      return;
    }
  }
}

/** The labels of one vertex's edges, from a key on, in order. */
async function labelsFrom({ session, ids, direction }: Adjacency, key: string): Promise<string[]> {
  const rows = await session.rows(
    `SELECT DISTINCT ${WHOLE_LABEL} FROM ${session.settings.tables.edges}
     WHERE ${ENDS[direction][0]} = $1 AND label >= decode($2, 'hex')`,
    [ids[0], key],
  );
  return rows.map(([hex]) => labelFromHex(hex)).sort(compareStrings);
}

function batchOf(found: readonly Found[]): NeighborBatch {
  const inputs: number[] = [];
  const runs: { label: string; others: number[]; edges: number[] }[] = [];
  for (const { input, label, other, edge } of found) {
    if (input !== inputs.at(-1) || label !== runs.at(-1)?.label) {
      inputs.push(input);
      runs.push({ label, others: [], edges: [] });
    }
    runs[runs.length - 1].others.push(other);
    runs[runs.length - 1].edges.push(edge);
  }
  return { inputs, runs };
}
