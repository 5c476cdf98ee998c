import { recordToMap, showValue, type Value } from '@edgewise/core/internal';
import { batchesOf, type EdgeDirection, type PropertyRecord } from '@edgewise/core/storage';
import { inPieces } from '../export/pieces.js';
import type { Selection } from '../export/selection.js';
import { LABEL_SEPARATOR, OUR_LABELS } from './read-graphson.js';
import { graphSonOf, typed } from './write-values.js';

/** The edges of one vertex in one direction, as text, by their labels. */
type Adjacency = Map<string, string[]>;

const DEFAULT_LABEL = 'vertex';

/** Writes GraphSON 3 with a vertex on each line, as TinkerPop's `io()` reads it. */
export async function* writeGraphSon(selection: Selection): AsyncGenerator<string, void> {
  let propertyId = 0;
  for await (const { ids, labels, properties } of selection.vertices()) {
    if (labels.some(({ length }) => length !== 1)) {
      const seen = `several are joined by ${LABEL_SEPARATOR}, and none is "${DEFAULT_LABEL}"`;
      selection.warn(`Other programs see one label on each vertex: ${seen}`);
    }
    const incoming = await adjacencyOf(selection, ids, 'in');
    const outgoing = await adjacencyOf(selection, ids, 'out');
    yield* inPieces(ids, (id, i) => {
      const { keys, values } = properties[i];
      const members = keys.map((key, k) => {
        return `${JSON.stringify(key)}:[{"id":${idText(propertyId++)},"value":${valueText(selection, key, values[k])}}]`;
      });
      const label = JSON.stringify(labels[i].join(LABEL_SEPARATOR) || DEFAULT_LABEL);
      const edges = edgesText('inE', incoming.get(id)) + edgesText('outE', outgoing.get(id));
      const exact = `"${OUR_LABELS}":${JSON.stringify(labels[i])}`;
      return `{"id":${idText(id)},"label":${label}${edges},"properties":{${members.join()}},${exact}}\n`;
    });
  }
  // An empty file would not tell its format.
  if (selection.taken.vertices === 0) yield '{"vertices":[]}\n';
}

async function adjacencyOf(
  selection: Selection,
  vertices: readonly number[],
  direction: EdgeDirection,
): Promise<Map<number, Adjacency>> {
  const byVertex = new Map<number, Adjacency>();
  for await (const { runs } of batchesOf(selection.reader.neighbors(vertices, direction))) {
    const { ids, labels, sources, targets, properties } = await selection.edgesAmong(
      runs.flatMap(({ edges }) => edges),
    );
    const [own, others, end] = direction === 'out' ? [sources, targets, 'inV'] : [targets, sources, 'outV'];
    ids.forEach((id, i) => {
      const adjacency = byVertex.get(own[i]) ?? new Map<string, string[]>();
      const texts = adjacency.get(labels[i]) ?? [];
      texts.push(
        `{"id":${idText(id)},"${end}":${idText(others[i])}${edgeProperties(selection, properties[i])}}`,
      );
      byVertex.set(own[i], adjacency.set(labels[i], texts));
    });
    if (direction === 'out') selection.tally('edges', ids.length);
  }
  return byVertex;
}

function edgeProperties(selection: Selection, record: PropertyRecord): string {
  const { keys, values } = record;
  if (keys.length === 0) return '';
  // As a plain object, these would be taken for a typed value.
  if (keys.includes('@type')) return `,"properties":${valueText(selection, '@type', recordToMap(record))}`;
  const members = keys.map((key, i) => `${JSON.stringify(key)}:${valueText(selection, key, values[i])}`);
  return `,"properties":{${members.join()}}`;
}

function edgesText(name: string, adjacency: Adjacency | undefined): string {
  if (!adjacency) return '';
  const members = Array.from(adjacency, ([label, texts]) => `${JSON.stringify(label)}:[${texts.join()}]`);
  return `,"${name}":{${members.join()}}`;
}

function idText(id: number): string {
  return typed('g:Int64', String(id));
}

function valueText({ warn }: Selection, key: string, value: Value): string {
  return graphSonOf(value, (type, instead) =>
    warn(`GraphSON has no type for a ${type} in ${showValue(key)}, so it is written as ${instead}`),
  );
}
