// Reads what a query asks of its vertices and edges. A statement may still hold those that it has deleted:
// of these, only the label and ends of an edge can be read.
import { QueryError } from '../../errors/query-error.js';
import { type Account, loadValues } from '../../kernel/load-elements.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import type { EdgeEnds, ElementKind } from '../../storage/contract.js';
import { Edge, Vertex } from '../../values/elements.js';
import { type PropertyRecord, recordToMap } from '../../values/property-record.js';
import type { EdgeRef, VertexRef } from '../../values/references.js';
import { sizeOfCopies, sizeOfValues } from '../../values/size.js';
import { typeOf, type Value, type ValueMap } from '../../values/value.js';
import type { ValueColumn, GraphContext } from './definition.js';

export function entityNotFound(kind: ElementKind, id: number): QueryError {
  return new QueryError('EntityNotFound', `The ${kind} with the id ${id} has been deleted, or never existed`);
}

export function readProperty(
  context: GraphContext,
  kind: ElementKind,
  ids: readonly number[],
  key: string,
): MaybePromise<ValueColumn> {
  assertNotDeleted(context, kind, ids);
  const { view } = context.reader;
  return context.reader.readInParts(
    kind,
    ids,
    (part) => view.property(kind, part, key),
    (values) => context.allocate(sizeOfCopies(values)),
  );
}

/** The record of each element; `undefined` where there is none. */
export function readRecords(
  context: GraphContext,
  kind: ElementKind,
  ids: readonly number[],
): MaybePromise<readonly (PropertyRecord | undefined)[]> {
  const { view } = context.reader;
  return context.reader.readInParts(
    kind,
    ids,
    (part) => view.properties(kind, part),
    (records) => context.allocate(sizeOfValues(records)),
  );
}

export function readProperties(
  context: GraphContext,
  kind: ElementKind,
  ids: readonly number[],
): MaybePromise<ValueMap[]> {
  assertNotDeleted(context, kind, ids);
  return andThen(readRecords(context, kind, ids), (records) => present(kind, ids, records).map(recordToMap));
}

export function readLabels(
  context: GraphContext,
  kind: ElementKind,
  ids: readonly number[],
): MaybePromise<readonly (readonly string[])[]> {
  if (kind === 'edge') return andThen(readEnds(context, ids), (edges) => edges.map(({ label }) => [label]));
  assertNotDeleted(context, kind, ids);
  return andThen(context.reader.view.vertexLabels(ids), (labels) => present(kind, ids, labels));
}

export function readEnds(
  { reader, deleted }: GraphContext,
  ids: readonly number[],
): MaybePromise<readonly EdgeEnds[]> {
  return andThen(reader.view.edgeEnds(ids), (edges) =>
    present('edge', ids, deleted ? edges.map((edge, i) => edge ?? deleted.edge.get(ids[i])) : edges),
  );
}

/** Maps a column of any values: `read` takes its vertices at once, and its edges, and `other` takes the rest. */
export function mapElements(
  column: ValueColumn,
  read: (kind: ElementKind, ids: readonly number[]) => MaybePromise<ValueColumn>,
  other: (value: Value, row: number) => Value,
): MaybePromise<ValueColumn> {
  const rows = { vertex: [] as number[], edge: [] as number[] };
  const results = column.map((value, row) => {
    const type = typeOf(value);
    if (type !== 'vertex' && type !== 'edge') return other(value, row);
    rows[type].push(row);
    return null;
  });
  const fill = (kind: ElementKind): MaybePromise<ValueColumn> => {
    if (rows[kind].length === 0) return results;
    const ids = rows[kind].map((row) => (column[row] as VertexRef | EdgeRef).id);
    return andThen(read(kind, ids), (values) => {
      rows[kind].forEach((row, i) => (results[row] = values[i]));
      return results;
    });
  };
  return andThen(fill('vertex'), () => fill('edge'));
}

/** The column with each vertex and edge replaced by the map of its properties. */
export function asMaps(context: GraphContext, column: ValueColumn): MaybePromise<ValueColumn> {
  return mapElements(
    column,
    (kind, ids) => readProperties(context, kind, ids),
    (value) => value,
  );
}

/** Copies values into a program's form. An element that the statement has deleted has no properties left. */
export function toResults(
  { reader, integers, deleted }: GraphContext,
  values: ValueColumn,
  account?: Account,
): MaybePromise<readonly unknown[]> {
  if (integers === 'number' && values.every(isPrimitive)) return values;
  return loadValues(
    reader,
    values,
    integers,
    {
      vertex(id) {
        if (!deleted?.vertex.has(id)) throw entityNotFound('vertex', id);
        return new Vertex(id, [], {});
      },
      edge(id) {
        const ends = deleted?.edge.get(id);
        if (!ends) throw entityNotFound('edge', id);
        return new Edge(id, ends.label, ends.source, ends.target, {});
      },
    },
    account,
  );
}

function isPrimitive(value: Value): boolean {
  return typeof value !== 'object' || value === null;
}

function assertNotDeleted({ deleted }: GraphContext, kind: ElementKind, ids: readonly number[]): void {
  const id = deleted && ids.find((candidate) => deleted[kind].has(candidate));
  if (id !== undefined) throw entityNotFound(kind, id);
}

function present<T>(
  kind: ElementKind,
  ids: readonly number[],
  found: readonly (T | undefined)[],
): readonly T[] {
  for (let i = 0; i < found.length; i++) {
    if (found[i] === undefined) throw entityNotFound(kind, ids[i]);
  }
  return found as readonly T[];
}
