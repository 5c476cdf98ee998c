import { Graph } from '@edgewise/core';
import {
  clearSchema,
  declaredType,
  ensureUniqueConstraint,
  exportSchema,
  findByKey,
  hostOf,
  importSchema,
  type IndexKind,
  keyIn,
  verifyConstraints,
  verifyIndexes,
} from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import { sqlite } from '@edgewise/sqlite';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Catalog } from './catalog/catalog.js';
import { rebuildIndexes } from './catalog/commands.js';

const read = (db, work) => hostOf(db).scope.read(async (reader) => work(reader));
const write = (db, work) => hostOf(db).scope.write(work);

const SCHEMA = `
  CREATE INDEX FOR (n:__proto__) ON (n.__proto__);
  CREATE CONSTRAINT __proto__ FOR (n:__proto__) REQUIRE n.__proto__ IS UNIQUE;
  CREATE NODE TYPE __proto__ (__proto__ INT DEFAULT 9007199254740993, day DATE DEFAULT date('2020-02-29'));
  CREATE NODE TYPE Child EXTENDS __proto__ CLOSED;
  CREATE EDGE TYPE R (w MAP<FLOAT>) FROM Child;
  SET SCHEMA VALIDATION WARN`;

test('a schema goes through JSON unchanged, twice over, and can be cleared', async () => {
  await using source = await Graph.open(memory());
  await using target = await Graph.open(memory());
  await source.execute(SCHEMA);
  const json = await read(source, exportSchema);
  for (let i = 0; i < 2; i++)
    await write(target, (writer) => importSchema(writer, JSON.parse(JSON.stringify(json))));
  expect(await read(target, exportSchema)).toEqual(json);
  expect(await read(target, (reader) => declaredType(reader, 'vertex', 'Child', 'day'))).toEqual([
    { name: 'date' },
  ]);
  expect(Object.entries((await target.addVertex('Child')).properties)[0]).toEqual([
    '__proto__',
    2n ** 53n + 1n,
  ]);
  await write(target, clearSchema);
  expect(await read(target, exportSchema)).toEqual({ indexes: [], constraints: [], types: [] });
});

test.each([
  [null, /must be an object/],
  [{ indexes: [], constraints: [] }, /types of a schema is missing/],
  [
    { indexes: [{ type: 'range', kind: 'vertex', labels: ['A'], keys: [] }], constraints: [], types: [] },
    /at least one/,
  ],
  [
    {
      indexes: [],
      constraints: [],
      types: [{ kind: 'edge', label: 'A', document: false, properties: [], parent: 'A' }],
    },
    /itself/,
  ],
])('importSchema refuses %j', async (json, message) => {
  await using db = await Graph.open(memory());
  await expect(write(db, (writer) => importSchema(writer, json))).rejects.toThrow(message);
});

test('findByKey gives the same with and without an index', async () => {
  await using db = await Graph.open(memory());
  await db.query("CREATE (:N {k: 1}), (:N {k: 'a'}), (:N), (:M {k: 1}), (:N {k: 0.0 / 0})");
  const find = () => read(db, (reader) => findByKey(reader, 'vertex', 'N', 'k', ['a', null, NaN, 1, 2, 'a']));
  expect(await find()).toEqual([[2], [], [], [1], [], [2]]);
  for (let i = 0; i < 2; i++)
    await write(db, (writer) => ensureUniqueConstraint(writer, 'vertex', 'N', ['k']));
  expect(await find()).toEqual([[2], [], [], [1], [], [2]]);
  expect(await db.schema.constraints()).toHaveLength(1);
});

test('what was written past the schema is found, and indexes are mended by a rebuild', async () => {
  await using db = await Graph.open(memory());
  await db.execute('CREATE INDEX i FOR (n:N) ON (n.k); CREATE NODE TYPE N (k INT); CREATE (:N {k: 1})');
  await write(db, async (writer) => {
    writer.catalog = new Catalog();
    await writer.updateProperties('vertex', [1], [new Map([['k', 'one']])]);
  });
  expect(await read(db, verifyIndexes)).toEqual([
    'The index i lacks the vertex 1',
    'The index i has an entry for the vertex 1 that does not match the data',
  ]);
  expect(await read(db, verifyConstraints)).toEqual([expect.stringContaining('"one"')]);
  await write(db, rebuildIndexes);
  expect(await read(db, verifyIndexes)).toEqual([]);
});

test('a plug-in keeps an index of its own kind, and without it nothing is written', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const heard: unknown[] = [];
  const fulltext: IndexKind = {
    name: 'fulltext',
    prepare: ({ options }) => ({ fold: true, ...options }),
    async update(writer, index, changes) {
      if (changes.some(({ after }) => after?.[0] === 'forbidden')) throw new Error('Refused');
      heard.push(...changes);
      const keys = changes.map(({ id }) => keyIn(index.space, [id]));
      await writer.setEntries(
        keys,
        changes.map(({ after }) => (after ? new Uint8Array() : null)),
      );
    },
    endStatement: () => void heard.push('end'),
  };
  const lazy = { name: 'words', prefixes: [], load: async () => ({ name: 'words', indexKinds: [fulltext] }) };
  const open = (plugins) => Graph.open(sqlite(join(folder, 'graph.db')), { plugins, durability: 'off' });
  const create = "CREATE FULLTEXT INDEX t FOR (n:A|B) ON EACH [n.a, n.b] OPTIONS {language: 'cy'}";

  let db = await open([lazy]);
  await db.execute(`CREATE (:A:B {a: 'x'}), (:C {a: 'y'}); ${create}`);
  await db.close();
  db = await open([lazy]);
  await db.execute("MATCH (n) SET n.other = 1; MATCH (n:C) SET n:B SET n.b = 'z'");
  await expect(db.addVertex('A', { a: 'forbidden' })).rejects.toThrow('Refused');
  expect(heard).toEqual([
    ...[{ id: 1, after: ['x', null] }, 'end'],
    ...[{ id: 2, after: ['y', null] }, { id: 2, before: ['y', null], after: ['y', 'z'] }, 'end'],
  ]);
  await db.close();

  await using bare = await open([]);
  expect((await bare.query('SHOW FULLTEXT INDEXES YIELD labelsOrTypes, options')).rows).toEqual([
    { labelsOrTypes: ['A', 'B'], options: { fold: true, language: 'cy' } },
  ]);
  await expect(bare.addVertex('Unrelated')).rejects.toMatchObject({ code: 'PLUGIN_MISSING' });
  await bare.execute('DROP INDEX t; CREATE (:A)');
  await expect(bare.query(create)).rejects.toMatchObject({ code: 'PLUGIN_MISSING' });
  expect(await read(bare, ({ view }) => view.entries([keyIn(16, [1])]))).toEqual([undefined]);
});

test('the deprecated members of a writer still work', async () => {
  await using db = await Graph.open(memory());
  await db.query('CREATE CONSTRAINT FOR (v:V) REQUIRE v.a IS NOT NULL');
  await write(db, async (writer, cancellation) => {
    const { head } = writer;
    const ids = await writer.addVertices([['V']], [{ keys: [], values: [] }]);
    expect([head.nextVertexId, head.churn, writer.watch]).toEqual([2, 1, cancellation]);
    expect([...(await writer.breaches('vertex', ids)).keys()]).toEqual(ids);
    await writer.removeVertices(ids);
    writer.head = { ...head, nextVertexId: 10, churn: 7 };
    writer.head.churn++;
  });
  expect((await db.addVertex('W')).id).toBe(10);
  expect(await read(db, ({ header }) => header.modificationCount)).toBe(9);
});
