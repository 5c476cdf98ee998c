import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { assertFails } from '../harness/assertions.js';
import { addTown, contentsOf, openGraph, reopenGraph } from './fixtures.js';

export const GRAPH_LIFECYCLE_CASES: readonly Case[] = [
  {
    name: 'a committed id is never used again',
    async run(place) {
      let db = await openGraph(place);
      const { cork, livesIn } = await addTown(db);
      await db.query('MATCH (n) DETACH DELETE n');
      db = await reopenGraph(place, db);
      const { ada, knows } = await addTown(db);
      assert.ok(ada.id > cork.id && knows.id > livesIn.id);
    },
  },
  {
    name: 'closing ends an open snapshot, stream and transaction, and every later call fails',
    async run(place) {
      const db = await openGraph(place);
      await addTown(db);
      const snapshot = await db.snapshot();
      await db.vertices()[Symbol.asyncIterator]().next();
      const tx = await db.begin();
      await tx.addVertex('Lost');
      await db.close();
      assert.deepEqual([db.isOpen, snapshot.isOpen, tx.isOpen], [false, false, false]);
      for (const closed of [db, snapshot, tx]) await assertFails('CLOSED', () => closed.vertexCount());
      if (place.backend.capabilities.persistent)
        assert.equal(await (await openGraph(place)).vertexCount(), 3);
    },
  },
  {
    name: 'a graph opened read-only has all that was committed, and refuses writes',
    needs: 'persistent',
    async run(place) {
      await assertFails('GRAPH_NOT_FOUND', () => openGraph(place, { create: false }));
      await assertFails('GRAPH_NOT_FOUND', () => openGraph(place, { readOnly: true }));
      let db = await openGraph(place, { durability: 'full' });
      await db.transaction(addTown);
      const before = await contentsOf(db);
      db = await reopenGraph(place, db, { readOnly: true });
      await assertFails('READ_ONLY', () => db.addVertex('Person'));
      await assertFails('READ_ONLY', () => db.query('MATCH (n) DETACH DELETE n'));
      assert.deepEqual(await contentsOf(db), before);
      assert.deepEqual([await db.vertexCount('Person'), await db.edgeCount('KNOWS')], [2, 2]);
    },
  },
];
