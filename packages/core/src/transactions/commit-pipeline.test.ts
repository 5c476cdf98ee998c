import { Graph } from '@edgewise/core';
import { hostOf, keyIn } from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import { expect, it, onTestFinished } from 'vitest';
import { CONTEXT } from '../graph/context.js';
import type { CommitListener } from './commit-pipeline.js';

async function listenedTo(listener: CommitListener) {
  const db = await Graph.open(memory());
  onTestFinished(() => db.close());
  await db.addVertex('Old');
  db[CONTEXT].openStore.pipeline.listeners.add(listener);
  return db;
}

it.each([
  ['a direct call', (db) => db.addVertex('V'), ['vertex +2']],
  ['openCypher', (db) => db.query('MATCH (v) CREATE (v)-[:R]->(v) SET v.a = 1'), ['edge +1', 'vertex ~1']],
  ['Gremlin', (db) => db.g.V().drop().iterate(), ['vertex -1']],
  [
    'a transaction',
    (db) => db.transaction((tx) => tx.execute('CREATE (); CREATE ()')),
    ['vertex +2', 'vertex +3'],
  ],
  ['a plug-in', (db) => hostOf(db).scope.write((writer) => writer.removeVertices([1])), ['vertex -1']],
  ['a schema change', (db) => db.schema.createIndex({ label: 'V', properties: 'a' }), []],
  ['a repair', (db) => db.check({ repair: true }), []],
])('%s passes the pipeline', async (_, write, changes) => {
  const events = [];
  const db = await listenedTo({
    changed: ({ kind, ids, before, after }) =>
      void events.push(`${kind} ${before ? (after ? '~' : '-') : '+'}${ids}`),
    committed: (header) => void events.push(`commit ${header?.commit}`),
  });
  await write(db);
  expect(events).toEqual([...changes, 'commit 2']);
});

it('tells of no commit where nothing was written, or all was rolled back', async () => {
  const commits = [];
  const db = await listenedTo({ committed: (header) => void commits.push(header) });
  await db.query('MATCH (v:Missing) SET v.a = 1');
  await expect(db.query('CREATE (v) SET v.a = 1 / 0')).rejects.toMatchObject({ code: 'ARITHMETIC_ERROR' });
  const tx = await db.begin();
  await tx.addVertex('V');
  await tx.rollback();
  expect(commits).toEqual([]);
});

it('keeps what a listener writes exactly if it keeps the change', async () => {
  const keyOf = (id: number) => keyIn(1000, [id]);
  const db = await listenedTo({
    changed: ({ ids, after }, writer) =>
      writer.setEntries([keyOf(ids[0])], [Uint8Array.of(after.labels[0].length)]),
  });
  await db.transaction(async (tx) => {
    await tx.addVertex(['A', 'B']);
    await expect(tx.query('CREATE (v) SET v.a = 1 / 0')).rejects.toThrow();
  });
  const entries = await hostOf(db).scope.read(async ({ view }) => view.entries([keyOf(2), keyOf(3)]));
  expect(entries).toEqual([Uint8Array.of(2), undefined]);
});
