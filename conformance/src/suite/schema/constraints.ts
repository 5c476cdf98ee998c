import { float } from '@edgewise/core';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { openGraph, reopenGraph } from '../graph/fixtures.js';
import { assertSound, assertViolates, columnOf } from './checks.js';

export const CONSTRAINT_CASES: readonly Case[] = [
  {
    name: 'a unique constraint holds on every way in, and after reopening',
    async run(place) {
      let db = await openGraph(place);
      await db.query('CREATE CONSTRAINT badges FOR (p:Person) REQUIRE p.badge IS UNIQUE');
      await db.query('CREATE (:Person {badge: 77}), (:Person), (:Person), (:Guest {badge: 77})');
      const { id } = await db.addVertex('Person', { badge: 5 });
      db = await reopenGraph(place, db);
      for (const write of [
        'CREATE (:Other), (:Person {badge: 77})',
        'MATCH (g:Guest) SET g:Person',
        'MATCH (p:Person) SET p.badge = 77',
        () => db.addVertex(['Robot', 'Person'], { badge: float(77) }),
        () => db.updateVertex(id, { badge: 77 }),
        () => db.upsertVertex('Person', { name: 'Bo' }, { badge: 77 }),
      ]) {
        await assertViolates(db, write, 'badges', 'Person', 'badge', '77');
      }
      await db.execute('MATCH (p:Person {badge: 77}) DELETE p; MATCH (g:Guest) SET g:Person');
      await assertSound(db);
    },
  },
  {
    name: 'constraints are checked at the end of a statement',
    async run(place) {
      const db = await openGraph(place);
      await db.execute(`
        CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS UNIQUE;
        CREATE CONSTRAINT FOR (n:N) REQUIRE n.v IS NOT NULL;
        MERGE (n:N {k: 1}) SET n.v = 'one';
        MERGE (n:N {k: 2}) SET n.v = 'two';
        MATCH (a:N {k: 1}), (b:N {k: 2}) SET a.k = 2 SET b.k = 1;
        UNWIND [3, 4] AS i CREATE (n:N {k: 1}) SET n.k = i, n.v = 'more';
        CREATE (n:N {k: 1}) DELETE n`);
      assert.deepEqual(await columnOf(db, 'MATCH (n:N) RETURN n.v ORDER BY n.k'), [
        'two',
        'one',
        'more',
        'more',
      ]);
      await assertSound(db);
    },
  },
  {
    name: 'required, type and key constraints hold for vertices and edges',
    async run(place) {
      const db = await openGraph(place);
      await db.execute(`
        CREATE CONSTRAINT seats FOR (s:Seat) REQUIRE (s.row, s.number) IS NODE KEY;
        CREATE CONSTRAINT dated FOR ()-[b:BOOKED]-() REQUIRE b.day IS NOT NULL;
        CREATE CONSTRAINT tagged FOR ()-[b:BOOKED]-() REQUIRE b.tags IS :: LIST<STRING NOT NULL>;
        CREATE (:Seat {row: 'F', number: 1})-[:BOOKED {day: 1, tags: ['a']}]->(:Seat {row: 'F', number: 2})`);
      await assertViolates(db, "CREATE (:Seat {row: 'F', number: 2})", 'seats', 'row = "F", number = 2');
      await assertViolates(db, "CREATE (:Seat {row: 'G'})", 'seats', 'Seat', 'number');
      await assertViolates(db, 'MATCH ()-[b]->() REMOVE b.day', 'dated', 'BOOKED', 'day');
      await assertViolates(db, "MATCH ()-[b]->() SET b.tags = ['a', null]", 'tagged', 'tags', '["a", null]');
    },
  },
  {
    name: 'a constraint that the data breaks names an offender, and leaves nothing',
    async run(place) {
      const db = await openGraph(place);
      const long = 'x'.repeat(600);
      const first = await db.addVertex('N', { k: 'same', text: `${long}a` });
      const second = await db.addVertex('N', { k: 'same', text: `${long}b` });
      const offenders = `${first.id} and ${second.id}`;
      await assertViolates(db, 'CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS UNIQUE', offenders, 'same');
      await assertViolates(db, 'CREATE CONSTRAINT FOR (n:N) REQUIRE n.v IS NOT NULL', `vertex ${first.id}`);
      await assertViolates(
        db,
        'CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS :: INT',
        `vertex ${first.id}`,
        'same',
      );
      await db.schema.createConstraint({ type: 'unique', label: 'N', properties: 'text' });
      await assertViolates(db, () => db.addVertex('N', { text: `${long}b` }), 'text');
    },
  },
  {
    name: 'a load finds a duplicate in its own batch, in an earlier one, and among stored values',
    async run(place) {
      const db = await openGraph(place);
      await db.query('CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS UNIQUE');
      await assertViolates(db, 'UNWIND range(1, 600) + [77] AS k CREATE (:N {k: k})', 'k = 77');
      const twice = 'UNWIND range(1, 600) AS k CREATE (:N {k: k}) WITH max(k) AS last CREATE (:N {k: last})';
      await assertViolates(db, twice, 'k = 600');
      await db.query('UNWIND range(1, 600) AS k CREATE (:N {k: k})');
      await assertViolates(db, 'UNWIND range(600, 1200) AS k CREATE (:N {k: k})', 'k = 600');
    },
  },
  {
    name: 'a transaction goes on after a violation, and a rollback frees its values',
    async run(place) {
      const db = await openGraph(place);
      const tx = await db.begin();
      await tx.query('CREATE (:N {k: 1}), (:M {k: 1}), (:M {k: 1})');
      await assertViolates(tx, 'CREATE CONSTRAINT FOR (m:M) REQUIRE m.k IS UNIQUE');
      await tx.query('CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS UNIQUE');
      await assertViolates(tx, 'UNWIND [2, 1] AS k CREATE (:N {k: k})');
      await tx.query('CREATE (:N {k: 2})');
      await tx.commit();
      const undone = await db.begin();
      await undone.addVertex('N', { k: 3 });
      await undone.rollback();
      await db.addVertex('N', { k: 3 });
      assert.deepEqual(await columnOf(db, 'MATCH (n:N) WHERE n.k > 0 RETURN n.k ORDER BY n.k'), [1, 2, 3]);
      await assertSound(db);
    },
  },
];
