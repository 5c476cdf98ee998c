import {
  defineSchema,
  Graph,
  type ReadableGraph,
  type Transaction,
  type TypedGraph,
  type Vertex,
  type VertexProperties,
  type ZonedDateTime,
} from '@edgewise/core';
import { memory } from '@edgewise/memory';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;
declare function takes<T>(value: T): void;

const schema = defineSchema({
  vertices: {
    Person: {
      properties: {
        name: { type: 'string', required: true },
        age: { type: 'integer', required: true, default: 0 },
      },
    },
    Student: { extends: 'Person', properties: { marks: 'map<list<float | null>> | list<string>' } },
    Robot: { properties: { serial: { type: 'integer', required: true } } },
    Tag: {},
    Thing: { properties: { size: 'float' }, additionalProperties: true },
  },
  documents: { Note: { properties: { written: 'datetime' } } },
  edges: { KNOWS: { properties: { since: 'integer' }, from: 'Person', to: 'Person' } },
});
const db = await Graph.open(memory(), { schema });

const ada = await db.addVertex('Person', { name: 'Ada' });
same<typeof ada.properties, { name: string; age: number }>(true);
same<
  VertexProperties<typeof schema, 'Student'>,
  { name: string; age: number; marks?: Record<string, (number | null)[]> | string[] }
>(true);
const note = await db.addVertex('Note', { written: new Date() });
same<typeof note.properties.written, ZonedDateTime | undefined>(true);
export const both = await db.addVertex(['Person', 'Robot'], { name: 'Bo', serial: 1n });
same<typeof both.properties.serial, number>(true);
await db.addVertex('Tag');
await db.addVertex('Thing', { size: 1, colour: 'red' });
// @ts-expect-error The label is not declared.
await db.addVertex('Persno', { name: 'Ada' });
// @ts-expect-error The name is required.
await db.addVertex('Student');
// @ts-expect-error The age is an integer.
await db.addVertex('Person', { name: 'Ada', age: 'old' });
// @ts-expect-error The key is misspelt.
await db.addVertex('Person', { name: 'Ada', aeg: 3 });
// @ts-expect-error A tag has no properties.
await db.addVertex('Tag', { name: 'a' });
// @ts-expect-error A robot needs its serial.
await db.addVertex(['Person', 'Robot'], { name: 'Bo' });

export const knows = await db.addEdge(ada.id, ada.id, 'KNOWS');
same<typeof knows.properties, { since?: number }>(true);
await db.upsertVertex('Person', { name: 'Ada' }, { age: null });
// @ts-expect-error That is the label of a vertex.
await db.addEdge(ada.id, ada.id, 'Person');
// @ts-expect-error The key is a string.
await db.upsertVertex('Person', { name: 1 });
// @ts-expect-error The year is an integer.
await db.upsertEdge(ada.id, ada.id, 'KNOWS', { since: 'ever' });

for await (const person of db.vertices({ label: 'Person', where: { age: 3 } }))
  takes<string>(person.properties.name);
same<ReturnType<typeof db.vertices>, AsyncIterableIterator<Vertex>>(true);
takes<AsyncIterable<Vertex>>(db.vertices({ where: { anything: 1 } }));
// @ts-expect-error The label is not declared.
db.vertices({ label: 'Persno' });
// @ts-expect-error The key is misspelt.
db.edges({ label: 'KNOWS', where: { snice: 1 } });

await db.transaction(async (tx) => {
  takes<Transaction>(tx);
  // @ts-expect-error A transaction is typed too.
  await tx.addVertex('Persno');
});
// @ts-expect-error So is a snapshot, which cannot change the schema either.
await (await db.snapshot()).schema.dropIndex('a');

takes<TypedGraph<typeof schema>>(db);
takes<Graph>(db);
takes<ReadableGraph>(db);
takes<ReadableGraph>(await db.snapshot());
takes<Vertex>(ada);
takes<Vertex>(note);

const exact = await Graph.open(memory(), { schema, integers: 'bigint' });
takes<bigint>((await exact.addVertex('Person', { name: 'Ada', age: 1n })).properties.age);
takes<Graph>(exact);
// @ts-expect-error Here a number is a float.
await exact.addVertex('Person', { name: 'Ada', age: 1 });

export const plain = await Graph.open(memory(), { schema: { indexes: [{ label: 'A', properties: 'a' }] } });
same<typeof plain, Graph>(true);
// @ts-expect-error There is no such type.
defineSchema({ vertices: { A: { properties: { a: 'strng' } } } });
