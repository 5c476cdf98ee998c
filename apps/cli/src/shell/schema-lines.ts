import type { ReadableGraph, Row } from '@edgewise/node';
import { tableLines } from '../formats/table.js';

/** A table for each part of the schema that the graph has. */
export async function schemaLines(graph: ReadableGraph): Promise<string[]> {
  const { vertexLabels, edgeLabels, propertyKeys, indexes } = await graph.info();
  const sections: Row[][] = [
    Object.entries(vertexLabels).map(([label, count]) => ({ 'Vertex label': label, count: BigInt(count) })),
    Object.entries(edgeLabels).map(([label, count]) => ({ 'Edge label': label, count: BigInt(count) })),
    propertyKeys.map((key) => ({ 'Property key': key })),
    indexes.map(({ name, type, labels, properties }) => ({
      Index: name,
      type,
      on: `${labels.join('|')}(${properties.join(', ')})`,
    })),
    (await graph.schema.constraints()).map(({ name, type, label, properties }) => ({
      Constraint: name,
      type,
      on: `${label}(${properties.join(', ')})`,
    })),
    (await graph.schema.types()).map(({ label, kind, properties }) => ({
      Type: label,
      kind,
      properties: Object.entries(properties)
        .map(([key, { type, required }]) => `${key}${required ? '' : '?'}: ${type}`)
        .join(', '),
    })),
  ];
  const lines = sections
    .filter((rows) => rows.length > 0)
    .flatMap((rows) => ['', ...tableLines({ columns: Object.keys(rows[0]), rows })]);
  return lines.length > 0 ? lines.slice(1) : ['The graph is empty.'];
}
