import { Edge, Vertex } from '../values/elements.js';
import type { IntegerMode } from '../values/from-js.js';
import type { EdgeRef, PathRef, VertexRef } from '../values/references.js';
import { type ElementSource, recordToJs, toJs } from '../values/to-js.js';
import { isList, isMap, typeOf, type Value } from '../values/value.js';
import type { GraphReader } from './reader.js';

/**
 * Reads vertices as a program sees them; `undefined` where there is none.
 * @experimental
 */
export async function loadVertices(
  { view }: GraphReader,
  ids: readonly number[],
  integers: IntegerMode,
): Promise<(Vertex | undefined)[]> {
  const labels = await view.vertexLabels(ids);
  const records = await view.properties('vertex', ids);
  return records.map(
    (record, i) => record && new Vertex(ids[i], labels[i]?.slice() ?? [], recordToJs(record, integers)),
  );
}

/**
 * Reads edges as a program sees them; `undefined` where there is none.
 * @experimental
 */
export async function loadEdges(
  { view }: GraphReader,
  ids: readonly number[],
  integers: IntegerMode,
): Promise<(Edge | undefined)[]> {
  const ends = await view.edgeEnds(ids);
  const records = await view.properties('edge', ids);
  return ends.map((edge, i) => {
    const record = records[i];
    return (
      edge && record && new Edge(ids[i], edge.label, edge.source, edge.target, recordToJs(record, integers))
    );
  });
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
): Promise<unknown[]> {
  const found = { vertex: [] as number[], edge: [] as number[] };
  for (const value of values) findReferences(value, found);
  const vertices = found.vertex.length > 0 ? await loadVertices(reader, found.vertex, integers) : [];
  const edges = found.edge.length > 0 ? await loadEdges(reader, found.edge, integers) : [];

  // Converting meets the references in the order in which they were found, and each gets its own copy.
  let nextVertex = 0;
  let nextEdge = 0;
  const source: ElementSource = {
    vertex: (id) => vertices[nextVertex++] ?? gone.vertex(id),
    edge: (id) => edges[nextEdge++] ?? gone.edge(id),
  };
  return values.map((value) => toJs(value, integers, source));
}

function findReferences(value: Value, found: { vertex: number[]; edge: number[] }): void {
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
