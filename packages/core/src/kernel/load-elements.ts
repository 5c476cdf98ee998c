import { andThen, type MaybePromise } from '../runtime/maybe-promise.js';
import type { ElementKind } from '../storage/contract.js';
import { Edge, Vertex } from '../values/elements.js';
import type { IntegerMode } from '../values/from-js.js';
import type { PropertyRecord } from '../values/property-record.js';
import type { EdgeRef, PathRef, VertexRef } from '../values/references.js';
import { sizeOfValues } from '../values/size.js';
import { type ElementSource, recordToJs, toJs } from '../values/to-js.js';
import { isList, isMap, typeOf, type Value } from '../values/value.js';
import type { GraphReader } from './reader.js';

export type ElementIds = Record<ElementKind, number[]>;

/** Is told roughly how many bytes some copies of properties will take. It may throw. */
export type Account = (bytes: number) => void;

/**
 * Reads vertices as a program sees them; `undefined` where there is none.
 * @experimental
 */
export function loadVertices(
  reader: GraphReader,
  ids: readonly number[],
  integers: IntegerMode,
): Promise<(Vertex | undefined)[]> {
  return readVertices(reader, ids, integers);
}

async function readVertices(
  reader: GraphReader,
  ids: readonly number[],
  integers: IntegerMode,
  account?: Account,
): Promise<(Vertex | undefined)[]> {
  const labels = await reader.view.vertexLabels(ids);
  const records = await readRecords(reader, 'vertex', ids, account);
  return records.map(
    (record, i) => record && new Vertex(ids[i], labels[i]?.slice() ?? [], recordToJs(record, integers)),
  );
}

/**
 * Reads edges as a program sees them; `undefined` where there is none.
 * @experimental
 */
export function loadEdges(
  reader: GraphReader,
  ids: readonly number[],
  integers: IntegerMode,
): Promise<(Edge | undefined)[]> {
  return readEdges(reader, ids, integers);
}

async function readEdges(
  reader: GraphReader,
  ids: readonly number[],
  integers: IntegerMode,
  account?: Account,
): Promise<(Edge | undefined)[]> {
  const ends = await reader.view.edgeEnds(ids);
  const records = await readRecords(reader, 'edge', ids, account);
  return ends.map((edge, i) => {
    const record = records[i];
    return (
      edge && record && new Edge(ids[i], edge.label, edge.source, edge.target, recordToJs(record, integers))
    );
  });
}

function readRecords(
  reader: GraphReader,
  kind: ElementKind,
  ids: readonly number[],
  account: Account | undefined,
): MaybePromise<readonly (PropertyRecord | undefined)[]> {
  if (!account) return reader.view.properties(kind, ids);
  return reader.readInParts(kind, ids, (part) =>
    andThen(reader.view.properties(kind, part), (records) => {
      account(sizeOfValues(records));
      return records;
    }),
  );
}

/** Reads the vertices and edges of a result. */
export async function loadElements(
  reader: GraphReader,
  ids: Readonly<Record<ElementKind, readonly number[]>>,
  integers: IntegerMode,
  account: Account | undefined,
): Promise<{ vertex: (Vertex | undefined)[]; edge: (Edge | undefined)[] }> {
  return {
    vertex: ids.vertex.length > 0 ? await readVertices(reader, ids.vertex, integers, account) : [],
    edge: ids.edge.length > 0 ? await readEdges(reader, ids.edge, integers, account) : [],
  };
}

/**
 * Copies values into a program's form, and reads the elements that they refer to.
 * @param gone - Gives the elements that are no longer in the graph.
 */
export async function loadValues(
  reader: GraphReader,
  values: readonly Value[],
  integers: IntegerMode,
  gone: ElementSource,
  account?: Account,
): Promise<unknown[]> {
  const found: ElementIds = { vertex: [], edge: [] };
  for (const value of values) findReferences(value, found);
  const { vertex: vertices, edge: edges } = await loadElements(reader, found, integers, account);

  // Converting meets the references in the order in which they were found, and each gets its own copy.
  let nextVertex = 0;
  let nextEdge = 0;
  const source: ElementSource = {
    vertex: (id) => vertices[nextVertex++] ?? gone.vertex(id),
    edge: (id) => edges[nextEdge++] ?? gone.edge(id),
  };
  return values.map((value) => toJs(value, integers, source));
}

/** Adds the ids of the vertices and edges that are anywhere in a value. */
export function findReferences(value: Value, found: ElementIds): void {
  if (typeof value !== 'object' || value === null) return;
  const type = typeOf(value);
  if (type === 'vertex' || type === 'edge') {
    found[type].push((value as VertexRef | EdgeRef).id);
  } else if (type === 'path') {
    for (const id of (value as PathRef).vertices) found.vertex.push(id);
    for (const id of (value as PathRef).edges) found.edge.push(id);
  } else if (isList(value) || isMap(value)) {
    for (const item of value.values()) findReferences(item, found);
  }
}
