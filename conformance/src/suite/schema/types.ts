import { defineSchema, type SchemaWarning } from '@edgewise/core';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { collect, openGraph, reopenGraph } from '../graph/fixtures.js';
import { assertFails } from '../harness/assertions.js';
import { assertSound, assertUsesIndex, assertViolates, columnOf } from './checks.js';

const PERSON = 'CREATE NODE TYPE Person (name STRING NOT NULL, age INT DEFAULT 0, height FLOAT)';

export const TYPE_CASES: readonly Case[] = [
  {
    name: 'a declared type checks properties and gives defaults, after reopening too',
    async run(place) {
      let db = await openGraph(place);
      await db.query(PERSON);
      db = await reopenGraph(place, db);
      const ada = await db.addVertex('Person', { name: 'Ada', height: 3, pet: 'cat' });
      assert.deepEqual(ada.properties, { name: 'Ada', height: 3, pet: 'cat', age: 0 });
      assert.deepEqual(await columnOf(db, 'MATCH (p:Person) RETURN p.height / 2'), [1.5]);
      assert.deepEqual(await columnOf(db, "CREATE (n {name: 'Bo'}) SET n:Person RETURN n.age"), [0]);
      await assertViolates(db, 'CREATE (:Person)', 'Person', 'name');
      await assertViolates(db, () => db.updateVertex(ada.id, { age: 'old' }), 'Person', 'age', 'old');
      await assertViolates(db, 'ALTER NODE TYPE Person CLOSED', 'pet');
      await assertViolates(db, 'ALTER NODE TYPE Person ADD email STRING NOT NULL', 'email');
      await db.query("ALTER NODE TYPE Person ADD (pet STRING NOT NULL DEFAULT 'none'), CLOSED");
      assert.deepEqual(await columnOf(db, 'MATCH (p:Person) RETURN p.pet ORDER BY p.name'), ['cat', 'none']);
      await assertViolates(db, "CREATE (:Person {name: 'Cy', nmae: 'x'})", 'nmae');
      await db.execute('DROP NODE TYPE Person; CREATE (:Person {nmae: 1})');
    },
  },
  {
    name: 'edges keep to their allowed ends, and documents have none',
    async run(place) {
      const db = await openGraph(place);
      await db.execute(`
        CREATE EDGE TYPE KNOWS (since INT) FROM Person TO Person | Robot;
        CREATE DOCUMENT TYPE Note (text STRING);
        CREATE (a)-[:KNOWS]->(:Robot), (:Note), (:City)-[:NEAR]->(:City) SET a:Person`);
      await assertViolates(db, 'MATCH (p:Person), (c:City) CREATE (p)-[:KNOWS]->(c)', 'KNOWS', 'City');
      await assertViolates(db, 'MATCH (r:Robot) CREATE (r)-[:KNOWS]->(r)', 'source', 'Person');
      await assertViolates(db, 'MATCH (r:Robot) REMOVE r:Robot', 'KNOWS', 'target');
      await assertViolates(db, 'MATCH (n:Note), (c:City) CREATE (c)-[:ABOUT]->(n)', 'Note', 'document');
      await assertViolates(db, 'MATCH (c:City) SET c:Note', 'Note', 'document');
      await assertViolates(db, 'CREATE DOCUMENT TYPE City', 'City', 'document');
      await assertViolates(db, 'CREATE EDGE TYPE NEAR FROM Town', 'NEAR', 'Town');
      await db.query('MATCH (r:Robot) REMOVE r:Robot SET r:Person');
      await assertSound(db);
    },
  },
  {
    name: "a parent's matches, counts, indexes and constraints include its children",
    async run(place) {
      const db = await openGraph(place);
      await db.execute(`
        ${PERSON};
        CREATE CONSTRAINT names FOR (p:Person) REQUIRE p.name IS UNIQUE;
        CREATE EDGE TYPE KNOWS FROM Person TO Person;
        CREATE EDGE TYPE LOVES EXTENDS KNOWS;
        CREATE (:Person {name: 'Ada'}), (:Student {name: 'Bo'}), (:Pet {name: 'Ada'});
        CREATE NODE TYPE Student EXTENDS Person (school STRING);
        MATCH (a:Person {name: 'Ada'}), (b:Person {name: 'Bo'}) CREATE (a)-[:LOVES]->(b)`);
      assert.deepEqual([await db.vertexCount('Person'), await db.edgeCount('KNOWS')], [2, 1]);
      assert.deepEqual(await columnOf(db, 'MATCH (:Person)-[:KNOWS]->(p:Person) RETURN p.name'), ['Bo']);
      const student = 'MATCH (s:Student {name: $name}) RETURN s.name';
      await assertUsesIndex(db, student, 'names');
      assert.deepEqual(await columnOf(db, student, { name: 'Ada' }), []);
      assert.deepEqual(await collect(db.vertices({ label: 'Student', where: { name: 'Ada' } })), []);
      assert.equal((await db.addVertex('Student', { name: 'Cy' })).properties.age, 0);
      await assertViolates(db, "CREATE (:Student {name: 'Ada'})", 'names');
      await assertViolates(db, 'CREATE (:Student)', 'Person', 'name');
      await assertViolates(db, 'CREATE NODE TYPE Pet EXTENDS Person', 'names');
      await assertViolates(db, 'DROP NODE TYPE Student', 'KNOWS');
      await assertFails('INVALID_SCHEMA', () => db.query('DROP NODE TYPE Person'));
      await db.execute('MATCH ()-[r]->() DELETE r; ALTER NODE TYPE Student DROP EXTENDS');
      assert.deepEqual(await columnOf(db, "MATCH (p:Person) WHERE p.name > '' RETURN p.name"), ['Ada']);
      await assertSound(db);
    },
  },
  {
    name: 'each validation mode lets through what it should',
    async run(place) {
      const heard: SchemaWarning[] = [];
      const db = await openGraph(place, { onWarning: (warning) => heard.push(warning) });
      assert.equal(await db.schema.validation(), 'none');
      await db.query(PERSON);
      assert.equal(await db.schema.validation(), 'strict');
      await db.execute('CREATE (:Other); SET SCHEMA VALIDATION WARN');
      const { warnings } = await db.query('CREATE (:Person)');
      const { id } = await db.addVertex('Person', { name: 5 });
      assert.deepEqual(heard, [
        ...warnings,
        { ...heard[1], kind: 'vertex', id, label: 'Person', property: 'name' },
      ]);
      assert.equal(warnings.length, 1);
      await db.schema.setValidation('none');
      assert.deepEqual((await db.query('CREATE (:Person)')).warnings, []);
      await assertViolates(db, 'SET SCHEMA VALIDATION STRICT', 'name');
      await db.query('MATCH (p:Person) DELETE p');
      await assertViolates(db, 'SET SCHEMA VALIDATION CLOSED', 'Other');
      await db.execute('MATCH (n) DELETE n; SET SCHEMA VALIDATION CLOSED');
      await assertViolates(db, "CREATE (:Person:Other {name: 'Ada'})", 'Other');
      await assertViolates(db, "CREATE (p:Person {name: 'Ada'})-[:LIKES]->(p)", 'LIKES');
    },
  },
  {
    name: 'a type is rolled back with its transaction, and unknown to an earlier snapshot',
    async run(place) {
      const db = await openGraph(place);
      await db.query("CREATE (:Student {name: 'Bo'})");
      const script = `${PERSON}; CREATE NODE TYPE Student EXTENDS Person`;
      const tx = await db.begin();
      await tx.execute(script);
      assert.equal(await tx.vertexCount('Person'), 1);
      await tx.rollback();
      const snapshot = await db.snapshot();
      await db.execute(script);
      assert.deepEqual([await snapshot.vertexCount('Person'), await snapshot.schema.types()], [0, []]);
      assert.equal(await db.vertexCount('Person'), 1);
    },
  },
  {
    name: 'the option schema adds what is missing, and refuses what conflicts',
    needs: 'persistent',
    async run(place) {
      const name = { type: 'string', unique: true } as const;
      const schema = defineSchema({ vertices: { Person: { properties: { name } } } });
      const grown = defineSchema({ vertices: { Person: { properties: { name, age: 'integer' } } } });
      const first = await openGraph(place, { schema });
      await first.addVertex('Person', { name: 'Ada', age: 36, town: 1 });
      await (await reopenGraph(place, first, { schema, readOnly: true })).close();
      await assertFails('INVALID_SCHEMA', () => openGraph(place, { schema: grown, readOnly: true }));
      for (const [code, properties] of [
        ['TYPE_EXISTS', { name: 'integer' }],
        ['CONSTRAINT_VIOLATION', { town: 'string' }],
      ] as const) {
        await assertFails(code, () => openGraph(place, { schema: { vertices: { Person: { properties } } } }));
      }
      const db = await openGraph(place, { schema: grown });
      assert.deepEqual(Object.keys((await db.schema.types())[0].properties), ['name', 'age']);
      assert.equal((await db.schema.constraints()).length, 1);
    },
  },
];
