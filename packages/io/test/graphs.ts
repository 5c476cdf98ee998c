import type { Graph } from '@edgewise/core';
import { encodeValue, exportSchema, hostOf, mapToRecord, type Value } from '@edgewise/core/internal';
import { batchesOf } from '@edgewise/core/storage';
import fc from 'fast-check';
import { values } from '../../core/test/arbitrary-values.js';

const HOSTILE = [
  ...[
    '',
    ' ',
    ' a ',
    '\0',
    '\r',
    'a\r\nb',
    '\t',
    '"',
    "'",
    '\\',
    'a\\',
    '`',
    ';',
    'a;b',
    ',',
    ':',
    'a::b',
    'a:int',
  ],
  ...[
    '=1+1',
    "'=1+1",
    '-5',
    '@x',
    '007',
    'true',
    'null',
    '[1]',
    '<a>&amp;',
    ']]>',
    '\ufffe',
    '\ufeff',
    '\u2028',
    '😀',
  ],
  ...['__proto__', '$int', '7', 'id', '_id', 'label', 'labels', 'labelV', 'labelE', '~id', ':ID', 'vertex'],
  ...['@type', '@value', '@class', '_exported', 'nodes', 'name', '\\u0041', '//', '/*'],
];

const names = fc.oneof(fc.constantFrom(...HOSTILE), fc.string({ unit: 'binary', maxLength: 3 }));
const anyValue = fc.oneof(
  values,
  names,
  fc.array(names, { maxLength: 2 }),
  fc.array(fc.integer(), { maxLength: 3 }),
);
const properties = fc
  .array(fc.tuple(names, anyValue), { maxLength: 5 })
  .map((entries) => mapToRecord(new Map<string, Value>(entries)));

/** Graphs with hostile names and every type of value. An edge's ends are taken modulo the vertices. */
export const randomGraphs = fc.record({
  vertices: fc.array(fc.record({ labels: fc.uniqueArray(names, { maxLength: 3 }), properties }), {
    maxLength: 8,
  }),
  edges: fc.array(fc.record({ label: names, source: fc.nat(), target: fc.nat(), properties }), {
    maxLength: 10,
  }),
});

export type RandomGraph = typeof randomGraphs extends fc.Arbitrary<infer T> ? T : never;

/** Leaves gaps between the ids and after them. Each vertex gets its position as the property `#`. */
export function fill(db: Graph, { vertices, edges }: RandomGraph) {
  return hostOf(db).scope.write(async (writer) => {
    const ids = await writer.addVertices(
      vertices.map(({ labels }) => labels),
      vertices.map(({ properties: { keys, values } }, i) => {
        return mapToRecord(
          new Map<string, Value>([...keys.map((key, k) => [key, values[k]] as const), ['#', i]]),
        );
      }),
      vertices.map((_, i) => 3 * i + 2),
    );
    const kept = ids.length > 0 ? edges : [];
    const columns = {
      ids: kept.map((_, i) => 2 * i + 5),
      labels: kept.map(({ label }) => label),
      sources: kept.map(({ source }) => ids[source % ids.length]),
      targets: kept.map(({ target }) => ids[target % ids.length]),
    };
    await writer.addEdges(
      columns,
      kept.map(({ properties }) => properties),
    );
    writer.skipIdsBelow('vertex', 100);
    writer.skipIdsBelow('edge', 200);
  });
}

/** All that a graph holds, with ids, counters and the order of keys. */
export function exactly(db: Graph) {
  return hostOf(db).scope.read(async (reader) => {
    const elements = { vertex: [], edge: [] };
    for (const kind of ['vertex', 'edge'] as const) {
      for await (const ids of batchesOf(reader.scan(kind))) {
        const { labels, properties } = await reader.states(kind, ids);
        const ends = kind === 'edge' ? await reader.view.edgeEnds(ids) : [];
        const list = ids.map((id, i) => {
          const entries = properties[i].keys.map((key, k) => [key, properties[i].values[k]]);
          return { id, labels: labels[i], source: ends[i]?.source, target: ends[i]?.target, entries };
        });
        (elements[kind] as unknown[]).push(...list);
      }
    }
    const { nextVertexId, nextEdgeId } = reader.header;
    type Element = {
      id: number;
      labels: string[];
      source: number;
      target: number;
      entries: [string, Value][];
    };
    return {
      ...(elements as Record<'vertex' | 'edge', Element[]>),
      nextVertexId,
      nextEdgeId,
      schema: exportSchema(reader),
    };
  });
}

/** A graph from {@link fill} apart from ids and order, with its values as a format would leave them. */
export async function upToIds(db: Graph, lose: (value: Value) => Value = (value) => value) {
  const { vertex, edge } = await exactly(db);
  const deep = (value: Value): Value => {
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, deep(item)]));
    return Array.isArray(value) ? value.map(deep) : lose(value);
  };
  const positions = new Map(vertex.map(({ id, entries }) => [id, new Map(entries).get('#')]));
  return [...vertex, ...edge]
    .map(({ labels, source, target, entries }) => {
      const shown = entries
        .map(([key, value]) => `${JSON.stringify(key)}=${encodeValue(deep(value))}`)
        .sort();
      return `${positions.get(source)} ${positions.get(target)} ${JSON.stringify(labels)} ${shown.join(' ')}`;
    })
    .sort();
}

/** Data, and a schema with something of each kind. A default is declared that the data does not have. */
export const WITH_SCHEMA = `
  CREATE (a:Person {name: 'Ada', age: 36})-[:KNOWS {since: 1833}]->(:Student {name: 'Bo'}), (a)-[:IN]->(:City {name: 'Ely'});
  CREATE INDEX by_age FOR (n:Person) ON (n.age, n.name);
  CREATE INDEX FOR ()-[r:KNOWS]-() ON (r.since);
  CREATE CONSTRAINT one_name FOR (n:Person) REQUIRE n.name IS UNIQUE;
  CREATE CONSTRAINT FOR (n:City) REQUIRE n.name IS NODE KEY;
  CREATE CONSTRAINT FOR ()-[r:KNOWS]-() REQUIRE r.since IS NOT NULL;
  CREATE CONSTRAINT FOR (n:City) REQUIRE n.name IS :: STRING;
  CREATE NODE TYPE Person (name STRING NOT NULL, age INTEGER, tags LIST<STRING NOT NULL> DEFAULT ['new']) CLOSED;
  CREATE NODE TYPE Student (enrolled DATE) EXTENDS Person;
  CREATE EDGE TYPE KNOWS (since INTEGER) FROM Person TO Person;
  CREATE DOCUMENT TYPE Note;
  SET SCHEMA VALIDATION WARN;
`;
