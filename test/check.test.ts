import type { Backend, GraphStorageMut, NeighborBatch } from '@edgewise/core/storage';
import { sqlite } from '@edgewise/sqlite';
import Database from 'better-sqlite3';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CATALOG_KEY } from '../packages/core/src/kernel/catalog/catalog.js';
import { allBatches } from '../packages/core/src/storage/cursors.js';
import {
  decodeHeader,
  encodeHeader,
  type CommitHeader,
  HEADER_KEY,
} from '../packages/core/src/storage/commit-header.js';
import { keyIn, prefixRange, Space } from '../packages/core/src/storage/keyspace.js';
import { contentsOf, edgewise, scratchFolder } from './command.js';
import { addPeople, ALL, CLEAN, contentOf, openGraph, places, STORED } from './graphs.js';
import { intercepted } from './intercept.js';
import { commitTo } from './stores.js';

const { freshBackend } = places();

type Damage = (writer: GraphStorageMut) => unknown;

const setPerson =
  (id: number, properties: Record<string, string | number>): Damage =>
  (writer) =>
    writer.setProperties(
      'vertex',
      [id],
      [{ keys: Object.keys(properties), values: Object.values(properties) }],
    );

const setHeader =
  (changes: Partial<CommitHeader>): Damage =>
  async (writer) => {
    const header = decodeHeader((await writer.entries([HEADER_KEY]))[0]);
    await writer.setEntries([HEADER_KEY], [encodeHeader({ ...header, ...changes })]);
  };

const removeFirstOf =
  (space: number): Damage =>
  async (writer) => {
    const [{ keys }] = await allBatches(writer.scanEntries([prefixRange(keyIn(space))], false));
    await writer.setEntries([keys[0]], [null]);
  };

/** Writes to the store behind the back of core. */
async function damaged(backend: Backend, damage: Damage) {
  const db = await addPeople(await openGraph(backend));
  await db.close();
  await commitTo(backend, damage);
  return openGraph(backend);
}

async function sqliteGraph() {
  const folder = scratchFolder();
  const path = join(folder, 'graph.db');
  const db = await addPeople(await openGraph(sqlite(path)));
  const runSql = (text: string) => new Database(path).unsafeMode().exec(text).close();
  return { db, folder, path, runSql };
}

const REPAIRABLE: [string, Damage, RegExp][] = [
  ['a wrong total', setHeader({ edgeCount: 7 }), /^The edge count is 7, but should be 2$/],
  [
    'an id counter that is behind',
    setHeader({ nextVertexId: 3 }),
    /^The next vertex id is 3, but 3 is in use$/,
  ],
  [
    'a lost count',
    setHeader({ recentCounts: '' }),
    /^The count of the vertex label Person is 0, but should be 3$/,
  ],
  ['unreadable counts', setHeader({ recentCounts: '[[' }), /counts of labels and keys are damaged$/],
  [
    'a stray count',
    (writer) => writer.setEntries([keyIn(Space.counts, [0, 88])], [Uint8Array.of(0, 0, 0, 0, 0, 0, 2, 88)]),
    /^The count of the vertex label X is 2, but should be 0$/,
  ],
  [
    'a lost header',
    (writer) => writer.setEntries([HEADER_KEY], [null]),
    /^A schema is stored, but is not in force$/,
  ],
  ['a lost index entry', removeFirstOf(Space.firstIndex), /^The index ages lacks the vertex 3$/],
  [
    'a stale index entry',
    setPerson(1, { name: 'Ada', age: 1 }),
    /^The index ages has an entry for the vertex 1/,
  ],
  ['an uncounted key', setPerson(1, { name: 'Ada', age: 36, x: 1 }), /property key x is 0, but should be 1$/],
];

const LASTING: [string, Damage, RegExp][] = [
  [
    'a lost vertex',
    (writer) => writer.removeVertices([3]),
    /^The target of the edge 2, the vertex 3, is missing$/,
  ],
  ['a broken constraint', setPerson(1, { name: 'Ada' }), /^The constraint aged on Person is violated/],
  ['a duplicate', setPerson(1, { name: 'Bo', age: 36 }), /^The index names lacks the vertex 1$/],
];

const problem = (pattern: RegExp) => ({
  ok: false,
  problems: expect.arrayContaining([expect.stringMatching(pattern)]),
});

it.each(ALL)(
  'finds nothing wrong on %s, from an empty graph to a supernode, while a writer is open',
  async (kind) => {
    const db = await openGraph(await freshBackend(kind));
    expect(await db.check()).toEqual(CLEAN);
    await addPeople(db);
    await db.query(`MATCH (a {name: 'Ada'}) CREATE (a)-[:SELF]->(a), (a)-[:SELF]->(a), ()
    WITH a UNWIND range(1, 9000) AS i CREATE (a)-[:HAS]->(:Item:Thing {i: i})`);
    const tx = await db.begin();
    await tx.removeVertex(2);
    expect(await db.check()).toEqual(CLEAN);
    await tx.commit();
    expect(await db.check({ repair: true })).toEqual(CLEAN);
  },
);

it.each(ALL)('the counts on %s stay right as they move from the header to their entries', async (kind) => {
  const db = await openGraph(await freshBackend(kind));
  const expected = {};
  for (let i = 0; i < 90; i++) {
    await db.addVertex(`Label${i % 40}`, { [`key${i % 7}`]: i });
    expected[`Label${i % 40}`] = (expected[`Label${i % 40}`] ?? 0) + 1;
    if (i % 9 === 8) {
      await db.query(`MATCH (v:Label${(i - 5) % 40}) DELETE v`);
      delete expected[`Label${(i - 5) % 40}`];
    }
    expect((await db.info()).vertexLabels).toEqual(expected);
  }
  expect(await db.check()).toEqual(CLEAN);
  await db.query('MATCH (v) DELETE v');
  expect(await db.info()).toMatchObject({ propertyKeys: [], vertexCount: 0 });
  expect(await db.check()).toEqual(CLEAN);
});

describe.each(STORED)('on %s', (kind) => {
  it.each(REPAIRABLE)('finds and repairs %s', async (_, damage, pattern) => {
    const db = await damaged(await freshBackend(kind), damage);
    expect(await db.check()).toEqual(problem(pattern));
    expect(await db.check({ repair: true })).toEqual(CLEAN);
    expect((await db.addVertex('Person', { name: 'Di', age: 5 })).id).toBe(4);
    expect(await db.info()).toMatchObject({ vertexLabels: { Person: 4 }, edgeCount: 2, indexes: [{}, {}] });
  });

  it.each(LASTING)('finds %s, which no repair mends', async (_, damage, pattern) => {
    const db = await damaged(await freshBackend(kind), damage);
    expect(await db.check()).toEqual(problem(pattern));
    expect(await db.check({ repair: true })).toEqual(problem(pattern));
  });
});

it('says why an index cannot be rebuilt', async () => {
  const db = await damaged(await freshBackend('sqlite'), setPerson(1, { name: 'Bo', age: 36 }));
  expect(await db.check({ repair: true })).toEqual(problem(/^The indexes cannot be rebuilt: .*names/));
});

describe('past a warm cache', () => {
  /** Changes edges while SQLite does not know of an index, which is left as it was. */
  const behindIndex = (index: string, change: string) => [
    `CREATE TABLE hidden AS SELECT * FROM sqlite_schema WHERE name = '${index}';
     PRAGMA writable_schema = ON; DELETE FROM sqlite_schema WHERE name = '${index}'`,
    `${change}; PRAGMA writable_schema = ON; INSERT INTO sqlite_schema SELECT * FROM hidden;
     PRAGMA writable_schema = RESET; DROP TABLE hidden`,
  ];
  const NEW_EDGE = `INSERT INTO edgewise_edges VALUES (0, 'KNOWS', 1, 3, '{}')`;
  const hex = (key: Uint8Array) => `x'${Buffer.from(key).toString('hex')}'`;

  it.each([
    [
      [`UPDATE edgewise_vertices SET properties = '{"a":' WHERE id = 2`],
      /^The properties of the vertex 2 cannot be read/,
    ],
    [
      [`UPDATE edgewise_vertices SET labels = '[' WHERE id = 2`],
      /^The vertex records cannot be read to the end/,
    ],
    [
      [`DELETE FROM edgewise_labels WHERE vertex = 2`],
      /^The scan of the vertex label Person finds 2 of the 3/,
    ],
    [[`DELETE FROM edgewise_labels WHERE vertex = 2`], /^Vertex 2 is missing from edgewise_labels/],
    [
      [`INSERT INTO edgewise_labels VALUES ('Person', 9)`],
      /label Person gives the vertex 9, which does not have it$/,
    ],
    [[`UPDATE edgewise_entries SET value = x'01' WHERE key = ${hex(HEADER_KEY)}`], /counters are damaged$/],
    [[`UPDATE edgewise_entries SET value = x'01' WHERE key = ${hex(CATALOG_KEY)}`], /schema is damaged$/],
    [behindIndex('edgewise_out', NEW_EDGE), /^The vertices list 2 of the 3 edges as outgoing$/],
    [
      behindIndex('edgewise_in', `UPDATE edgewise_edges SET label = 'LIKES'`),
      /incoming edge 1, whose record/,
    ],
    [behindIndex('edgewise_in', NEW_EDGE), /^The vertices list 2 of the 3 edges as incoming$/],
    [
      behindIndex('edgewise_in', 'DELETE FROM edgewise_edges WHERE id = 1'),
      /^The vertex 2 lists the incoming edge 1, which is missing$/,
    ],
    [
      behindIndex('edgewise_out', 'UPDATE edgewise_edges SET target = 3'),
      /^The vertex 1 lists the outgoing edge 1, whose record/,
    ],
  ])('finds the damage of %j', async (scripts, pattern) => {
    const { db, runSql } = await sqliteGraph();
    await contentOf(db);
    scripts.forEach(runSql);
    expect(await db.check()).toEqual(problem(pattern));
  });
});

it('finds no fault in the backup of a graph whose label scans are wrong', async () => {
  const { db, folder, runSql } = await sqliteGraph();
  runSql('DELETE FROM edgewise_labels');
  await db.backup(join(folder, 'copy.db'));
  expect(await (await openGraph(sqlite(join(folder, 'copy.db')))).check()).toEqual(CLEAN);
});

it('finds an edge that a backend lists twice', async () => {
  const twice = (batch?: NeighborBatch) =>
    batch && {
      inputs: batch.inputs.flatMap((input) => [input, input]),
      runs: batch.runs.flatMap((run) => [run, run]),
    };
  const backend = intercepted(await freshBackend('memory'), (call, proceed) =>
    call === 'read.neighbors.next' ? twice(proceed() as NeighborBatch) : proceed(),
  );
  const result = await (await addPeople(await openGraph(backend))).check();
  expect(result).toEqual(problem(/^The vertex 1 lists the outgoing edge 1 twice/));
  expect(result).toEqual(problem(/^The vertex 1 counts 1 outgoing edges, but lists 2$/));
});

it('lists at most 100 problems of a kind', async () => {
  const { db, runSql } = await sqliteGraph();
  await db.query('UNWIND range(1, 250) AS i CREATE (:Item {i: i})');
  runSql(`UPDATE edgewise_vertices SET properties = '?' WHERE id > 3`);
  const { problems } = await db.check();
  expect(problems[100]).toBe('The vertex records: 150 more problems');
});

it('can be stopped, and refuses bad options and a repair that may not write', async () => {
  const { db, path } = await sqliteGraph();
  await expect(db.check({ timeout: 0 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  await expect(db.check({ fix: true } as never)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  const readOnly = await openGraph(sqlite(path), { readOnly: true });
  await expect(readOnly.check({ repair: true })).rejects.toMatchObject({ code: 'READ_ONLY' });
  await db.close();
  await expect(db.check()).rejects.toMatchObject({ code: 'CLOSED' });
});

it('is a command, which fails on damage and changes nothing unless it is to repair', async () => {
  const { db, folder, path } = await sqliteGraph();
  await db.close();
  await commitTo(sqlite(path), setHeader({ edgeCount: 7 }));
  const before = contentsOf(folder);
  expect(await edgewise(folder, 'check', 'graph.db')).toMatchObject({
    status: 1,
    stdout: 'The edge count is 7, but should be 2\n',
    stderr: expect.stringContaining('[CORRUPTED]: The graph has 1 problem'),
  });
  expect((await edgewise(folder, 'check', 'missing.db', '--repair')).stderr).toContain('GRAPH_NOT_FOUND');
  expect(contentsOf(folder)).toEqual(before);
  expect(await edgewise(folder, 'check', 'graph.db', '--repair')).toMatchObject({
    status: 0,
    stdout: 'ok\n',
  });
  expect(JSON.parse((await edgewise(folder, 'check', 'graph.db', '--format', 'json')).stdout)).toEqual(CLEAN);
});
