import { float } from '@edgewise/core';
import { MAX_BATCH_SIZE } from '@edgewise/core/storage';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { collect, openGraph, reopenGraph } from '../graph/fixtures.js';
import { assertFails } from '../harness/assertions.js';
import { assertSound, assertUsesIndex, columnOf, namesOf } from './checks.js';

const BY_AGE = 'MATCH (p:Person) WHERE p.age = $age RETURN p.name ORDER BY p.name';
const PEOPLE =
  "CREATE (:Person {name: 'Ada', age: 36}), (:Person {name: 'Bo', age: 3}), (:Person {name: 'Cy'})";

export const INDEX_CASES: readonly Case[] = [
  {
    name: 'an index is filled, used, kept up and there after reopening',
    async run(place) {
      let db = await openGraph(place);
      await db.query(PEOPLE);
      const { stats } = await db.query('CREATE INDEX ages FOR (p:Person) ON (p.age)');
      assert.equal(stats.indexesAdded, 1);
      await db.execute("MATCH (p {name: 'Cy'}) SET p.age = 36.0; MATCH (p {name: 'Bo'}) REMOVE p:Person");
      db = await reopenGraph(place, db);
      await assertUsesIndex(db, BY_AGE, 'ages');
      assert.deepEqual(await columnOf(db, BY_AGE, { age: 36 }), ['Ada', 'Cy']);
      assert.deepEqual(await columnOf(db, BY_AGE, { age: 3 }), []);
      assert.equal((await collect(db.vertices({ label: 'Person', where: { age: float(36) } }))).length, 2);
      await assertSound(db);
    },
  },
  {
    name: 'an index on edges follows their removal with a vertex',
    async run(place) {
      const db = await openGraph(place);
      await db.schema.createIndex({
        name: 'roads',
        kind: 'edge',
        label: 'ROAD',
        properties: ['class', 'km'],
      });
      await db.query("UNWIND range(1, 5) AS i CREATE (:Town {i: i})-[:ROAD {class: 'A', km: i}]->()");
      await db.query('MATCH (t:Town {i: 4}) DETACH DELETE t');
      const query = "MATCH ()-[r:ROAD]->() WHERE r.class = 'A' AND r.km > 2 RETURN r.km ORDER BY r.km";
      await assertUsesIndex(db, query, 'roads');
      assert.deepEqual(await columnOf(db, query), [3, 5]);
      await assertSound(db);
    },
  },
  {
    name: 'creating and dropping an index can be rolled back, and a snapshot keeps its own',
    async run(place) {
      const db = await openGraph(place);
      await db.query(PEOPLE);
      const creating = await db.begin();
      await creating.schema.createIndex({ name: 'ages', label: 'Person', properties: 'age' });
      await assertUsesIndex(creating, BY_AGE, 'ages');
      assert.deepEqual([await namesOf(creating), await namesOf(db)], [['ages'], []]);
      await creating.rollback();
      assert.deepEqual(await columnOf(db, BY_AGE, { age: 3 }), ['Bo']);

      await db.schema.createIndex({ name: 'ages', label: 'Person', properties: 'age' });
      const dropping = await db.begin();
      await dropping.schema.dropIndex('ages');
      await dropping.rollback();
      const snapshot = await db.snapshot();
      await db.execute(
        'DROP INDEX ages; MATCH (p) SET p.age = 3; CREATE INDEX names FOR (p:Person) ON (p.name)',
      );
      assert.deepEqual([await namesOf(snapshot), await namesOf(db)], [['ages'], ['names']]);
      await assertUsesIndex(snapshot, BY_AGE, 'ages');
      assert.deepEqual(await columnOf(snapshot, BY_AGE, { age: 3 }), ['Bo']);
      assert.deepEqual(await columnOf(db, BY_AGE, { age: 3 }), ['Ada', 'Bo', 'Cy']);
      await assertSound(snapshot);
      await assertSound(db);
      await assertFails('INDEX_NOT_FOUND', () => db.schema.dropIndex('ages'));
      await assertFails('INDEX_EXISTS', () => db.query('CREATE INDEX FOR (p:Person) ON (p.name)'));
    },
  },
  {
    name: 'an index of several batches is built, read in order, and dropped without a trace',
    async run(place) {
      const db = await openGraph(place);
      const count = MAX_BATCH_SIZE + 100;
      await db.query('UNWIND range(1, $count) AS i CREATE (:N {i: i, odd: i % 2})', { count });
      await db.query('CREATE INDEX parity FOR (n:N) ON (n.odd)');
      const top = 'MATCH (n:N) RETURN n.i ORDER BY n.odd DESC LIMIT 3';
      await assertUsesIndex(db, top, 'parity');
      assert.deepEqual(await columnOf(db, top), [1, 3, 5]);
      assert.deepEqual(await columnOf(db, 'MATCH (n:N) WHERE n.odd < 1 RETURN count(*)'), [count / 2]);
      // The next index gets the same space, where anything left over would show.
      await db.execute('DROP INDEX parity; CREATE INDEX FOR (n:Other) ON (n.odd)');
      await assertSound(db);
    },
  },
  {
    name: 'another opener obeys a schema as soon as it is committed',
    needs: 'shared',
    async run(place) {
      const [one, other] = [await openGraph(place), await openGraph(place)];
      await other.addVertex('Person', { name: 'Ada' });
      await one.query('CREATE CONSTRAINT FOR (p:Person) REQUIRE p.name IS UNIQUE');
      await assertFails('CONSTRAINT_VIOLATION', () => other.addVertex('Person', { name: 'Ada' }));
      await other.addVertex('Person', { name: 'Bo' });
      await assertFails('CONSTRAINT_VIOLATION', () => one.addVertex('Person', { name: 'Bo' }));
    },
  },
];
