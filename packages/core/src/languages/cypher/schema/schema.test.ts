import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { expect, test } from 'vitest';

const SCHEMA = `
  CREATE INDEX FOR (p:Person) ON (p.age);
  create text index \`by name\` if not exists for (p:Person) on p.name options {indexProvider: 'text-2.0'};
  CREATE RANGE INDEX $name FOR ()<-[r:KNOWS]-() ON (r.since, r.until);
  CREATE CONSTRAINT ids IF NOT EXISTS FOR (p:Person) REQUIRE p.id IS NODE UNIQUE;
  CREATE CONSTRAINT FOR ()-[r:KNOWS]->() REQUIRE (r.id) IS REL KEY;
  CREATE CONSTRAINT FOR (p:Person) REQUIRE p.name IS NOT NULL;
  CREATE CONSTRAINT tags FOR (p:Person) REQUIRE p.tags IS TYPED LIST<STRING NOT NULL> | STRING;
  CREATE NODE TYPE Person (name STRING NOT NULL, score FLOAT DEFAULT -1 NOT NULL, seen DATETIME);
  CREATE DOCUMENT TYPE IF NOT EXISTS Note (counts MAP<INT>) CLOSED;
  CREATE EDGE TYPE KNOWS (since INT) FROM Person TO Person`;

async function declared() {
  const db = await Graph.open(memory());
  await db.execute(SCHEMA, { name: 'spans' });
  return db;
}

test.each([
  ['SHOW INDEXES', ['KNOWS_id_key', 'Person_age_index', 'by name', 'ids', 'spans']],
  ['SHOW TEXT INDEX', ['by name']],
  ['SHOW VECTOR INDEXES', []],
  ["SHOW ALL INDEXES WHERE entityType = 'RELATIONSHIP' AND owningConstraint IS NULL", ['spans']],
  ['SHOW INDEXES YIELD name AS n, type ORDER BY n DESC SKIP 1 LIMIT 2 WHERE type = "RANGE"', ['ids']],
  ["SHOW INDEXES YIELD * WHERE 'age' IN properties RETURN labelsOrTypes", [['Person']]],
  ['SHOW INDEXES YIELD name RETURN count(name)', [5]],
  [
    'SHOW CONSTRAINTS YIELD type',
    ['RELATIONSHIP_KEY', 'NODE_PROPERTY_EXISTENCE', 'UNIQUENESS', 'NODE_PROPERTY_TYPE'],
  ],
  ['SHOW NODE UNIQUE CONSTRAINTS', ['ids']],
  ['SHOW PROPERTY TYPE CONSTRAINTS YIELD propertyType', ['STRING | LIST<STRING NOT NULL>']],
  ['SHOW TYPES', ['KNOWS', 'Note', 'Person']],
  [
    'SHOW DOCUMENT TYPES YIELD properties',
    [[{ key: 'counts', type: 'MAP<INTEGER>', required: false, default: null }]],
  ],
  ['SHOW SCHEMA VALIDATION', ['strict']],
])('%s', async (query, expected) => {
  await using db = await declared();
  const { columns, rows } = await db.query(query);
  expect(rows.map((row) => row[columns[0]])).toEqual(expected);
});

test.each([
  ['CREATE INDEX spans FOR (n:A) ON (n.a)', 'INDEX_EXISTS'],
  ['CREATE INDEX FOR (n:Person) ON (n.id)', 'INDEX_EXISTS'],
  ['CREATE INDEX FOR (n:A) ON (n.a, n.a)', 'INVALID_SCHEMA'],
  ['CREATE CONSTRAINT other FOR (n:Person) REQUIRE n.id IS UNIQUE', 'CONSTRAINT_EXISTS'],
  ['DROP INDEX ids', 'INVALID_SCHEMA'],
  ['DROP INDEX missing', 'INDEX_NOT_FOUND'],
  ['DROP CONSTRAINT spans', 'CONSTRAINT_NOT_FOUND'],
  ['CREATE DOCUMENT TYPE Person', 'TYPE_EXISTS'],
  ['CREATE NODE TYPE A EXTENDS Missing', 'TYPE_NOT_FOUND'],
  ['CREATE NODE TYPE A EXTENDS Note', 'INVALID_SCHEMA'],
  ['CREATE NODE TYPE A EXTENDS Person (name INT)', 'INVALID_SCHEMA'],
  ["CREATE NODE TYPE A (a INT DEFAULT 'x')", 'INVALID_SCHEMA'],
  ['ALTER NODE TYPE Person ADD name STRING', 'INVALID_SCHEMA'],
  ['ALTER NODE TYPE Person DROP missing', 'INVALID_SCHEMA'],
  ['ALTER NODE TYPE Person EXTENDS Person', 'INVALID_SCHEMA'],
  ['DROP EDGE TYPE Person', 'TYPE_NOT_FOUND'],
])('%s fails with %s', async (query, code) => {
  await using db = await declared();
  await expect(db.query(query)).rejects.toMatchObject({ name: 'SchemaError', code });
});

test.each([
  ['CREATE INDEX ON :A(a)', /older form/],
  ['CREATE INDEX FOR (n:A) ON (m.a)', /property of `n`/],
  ['CREATE CONSTRAINT FOR ()-[r:A]-() REQUIRE r.a IS NODE KEY', /RELATIONSHIP KEY/],
  ['CREATE NODE TYPE A (a NODE)', /cannot be of the type NODE/],
  ['CREATE NODE TYPE A (a STRNG)', /STRING/],
  ['CREATE OTHER TYPE A', /NODE, EDGE or DOCUMENT/],
  ['SET SCHEMA VALIDATION LOOSE', /WARN, STRICT/],
  ['SHOW DATABASES', /INDEXES, CONSTRAINTS/],
  ['SHOW INDEXES YIELD nme', /no output `nme`/],
])('%s is a syntax error', async (query, message) => {
  await using db = await Graph.open(memory());
  await expect(db.query(query)).rejects.toMatchObject({
    kind: 'SyntaxError',
    message: expect.stringMatching(message),
  });
});

test('statements count what they change, and conditional ones may change nothing', async () => {
  await using db = await declared();
  const results = await db.execute(`
    CREATE INDEX IF NOT EXISTS FOR (p:Person) ON (p.age); DROP INDEX missing IF EXISTS;
    DROP NODE TYPE Missing IF EXISTS; EXPLAIN DROP INDEX spans; DROP INDEX spans; DROP CONSTRAINT ids;
    CREATE NODE TYPE City (name STRING UNIQUE)`);
  expect(results.map(({ stats }) => Object.keys(stats).filter((name) => stats[name] > 0))).toEqual([
    ...[[], [], [], []],
    ...[['indexesRemoved'], ['constraintsRemoved'], ['constraintsAdded']],
  ]);
});

test('statements and db.schema declare the same', async () => {
  await using one = await declared();
  await using other = await declared();
  await one.execute(`
    ALTER NODE TYPE Person DROP PROPERTY seen, ALTER name STRING | INT, ADD (tags LIST<STRING NOT NULL> DEFAULT []);
    ALTER EDGE TYPE KNOWS FROM ANY TO (Robot, Person) CLOSED`);
  await other.schema.alterType('vertex', 'Person', {
    properties: { seen: null, name: 'integer|string', tags: { type: 'list<string>', default: [] } },
  });
  await other.schema.alterType('edge', 'KNOWS', {
    from: [],
    to: ['Person', 'Robot'],
    additionalProperties: false,
  });
  expect(await other.schema.types()).toEqual(await one.schema.types());
  expect((await one.schema.types())[2].properties).toEqual({
    name: { type: 'integer | string', required: false },
    score: { type: 'float', required: true, default: -1 },
    tags: { type: 'list<string>', required: false, default: [] },
  });
});

test('the words of schema statements stay free as names', async () => {
  await using db = await Graph.open(memory());
  const { rows } = await db.query(
    'CREATE index = (type:index {validation: 1}) RETURN type.validation AS show',
  );
  expect(rows).toEqual([{ show: 1 }]);
});

test('declaring a float converts the integers that are stored, in children and lists too', async () => {
  await using db = await Graph.open(memory());
  await db.execute(`CREATE NODE TYPE Item (price INT); CREATE NODE TYPE Book EXTENDS Item;
    CREATE INDEX FOR (n:Item) ON (n.price);
    CREATE (:Item {price: 3})-[:IN {shares: [1, 0.5]}]->(:Book {price: 5}), (:Item), (:Other {price: 7});
    ALTER NODE TYPE Item ALTER price FLOAT; CREATE EDGE TYPE IN (shares LIST<FLOAT>)`);
  const halves = await db.query('MATCH (n) RETURN n.price / 2 AS half ORDER BY half');
  expect(halves.rows.map(({ half }) => half)).toEqual([1.5, 2.5, 3, null]);
  expect((await db.query('MATCH ()-[r]->() RETURN r.shares[0] / 2 AS half')).rows).toEqual([{ half: 0.5 }]);
  expect(await db.check()).toEqual({ ok: true, problems: [] });
});
