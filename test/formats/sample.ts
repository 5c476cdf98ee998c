import { type Graph, type Params, toJson, Uuid } from '@edgewise/node';

/** Values that a query can spell. */
const LITERALS = [
  ...['true', 'false', '0', '-7', '4294967296', '9007199254740993', '-9223372036854775808'],
  ...['2.0', '-1.5e300', '-0.0', '0.0 / 0.0', '1.0 / 0.0', "''", "'plain'"],
  ...['[]', "[1, 2.0, 'three', null, [4]]", '{}', "{`$int`: 1, `2`: {deep: [date('2000-01-01')]}}"],
  ...["date('2024-02-29')", "localtime('23:59:59.999999999')", "time('12:30+05:45')"],
  ...["localdatetime('1969-12-31T23:59:59.5')", "datetime('2024-10-27T02:30+01:00[Europe/Oslo]')"],
  ...["datetime('2001-01-01T00:00Z')", "duration('P1Y2M3DT4H5M6.7S')"],
  ...['point({x: 1, y: 2})', 'point({x: 1, y: 2, z: 3})', 'point({latitude: 59.9, longitude: 10.7})'],
  'point({latitude: 59.9, longitude: 10.7, height: 23})',
];

const PARAMETERS = [
  'NUL \0, é and 🦉',
  'longer than any key '.repeat(40),
  Uint8Array.of(0, 1, 255),
  Float32Array.of(0.5, -1, 2),
  new Uuid('123e4567-e89b-12d3-a456-426614174000'),
];

const SCHEMA = [
  'CREATE INDEX values FOR (v:Value) ON (v.value)',
  'CREATE INDEX both FOR (p:Person) ON (p.city, p.age)',
  'CREATE INDEX since FOR ()-[k:KNOWS]-() ON (k.since)',
  'CREATE TEXT INDEX cities FOR (p:Person) ON (p.city)',
  'CREATE POINT INDEX homes FOR (p:Person) ON (p.home)',
  'CREATE CONSTRAINT names FOR (p:Person) REQUIRE p.name IS UNIQUE',
  'CREATE CONSTRAINT aged FOR (p:Person) REQUIRE p.age IS NOT NULL',
  'CREATE CONSTRAINT whole FOR (p:Person) REQUIRE p.age IS :: INTEGER',
  'CREATE CONSTRAINT numbered FOR (v:Value) REQUIRE v.n IS NODE KEY',
  'CREATE NODE TYPE Pet (name STRING NOT NULL, legs INTEGER DEFAULT 4)',
  'CREATE NODE TYPE Dog EXTENDS Pet',
  `CREATE VECTOR INDEX tastes FOR (p:Person) ON (p.taste)
   OPTIONS {indexConfig: {\`vector.dimensions\`: 2, \`vector.similarity_function\`: 'euclidean'}}`,
  'CREATE FULLTEXT INDEX bios FOR (p:Person) ON EACH [p.bio]',
];

const QUESTIONS = [
  'MATCH (v:Value) RETURN v.n AS n, v.value AS value, valueType(v.value) AS type ORDER BY n',
  'MATCH (v:Value) WHERE v.value IS :: FLOAT RETURN v.n AS n, toString(v.value) AS text ORDER BY n',
  'MATCH (v:Value) WHERE v.value >= 0 RETURN v.n AS n ORDER BY n',
  'MATCH (v) WHERE NOT v:Value RETURN id(v) AS id, labels(v) AS labels, properties(v) AS properties ORDER BY id',
  `MATCH (a)-[e]->(b) WHERE type(e) <> 'LIKES'
   RETURN id(e) AS id, type(e) AS label, id(a) AS source, id(b) AS target, properties(e) AS properties ORDER BY id`,
  'MATCH (b)<-[e:LIKES]-() RETURN id(b) AS id, count(e) AS edges, sum(e.n) AS sum',
  "MATCH (p:Person {city: 'Oslo', age: 41}) RETURN p.name AS name",
  'MATCH (a)-[:KNOWS {since: 2001}]->() RETURN a.name AS name',
  'MATCH (p:Pet) RETURN p.name AS name, p.legs AS legs',
  'SHOW INDEXES YIELD name, type, labelsOrTypes, properties RETURN * ORDER BY name',
  'SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties RETURN * ORDER BY name',
  // The ids of removed elements stay used.
  "CREATE (d:Dog {name: 'New'})-[e:CHASES]->(d) RETURN id(d) AS vertex, id(e) AS edge, d.legs AS legs",
  "CALL db.index.vector.queryNodes('tastes', 1, [0.9, 0.1]) YIELD node RETURN node.name AS name",
  "CALL db.index.fulltext.queryNodes('bios', 'engines') YIELD node RETURN node.name AS name",
];

/** Writes every type of value, index and constraint, and gives queries whose answers show all of it. */
export async function fill(db: Graph): Promise<string[]> {
  for (const statement of SCHEMA) await db.query(statement);
  let n = 0;
  const add = (value: string, params?: Params) =>
    db.query(`CREATE (:Value {n: ${++n}, value: ${value}})`, params);
  for (const literal of LITERALS) await add(literal);
  for (const value of PARAMETERS) await add('$value', { value });
  await db.query(
    `CREATE (ada:Person:Author {name: 'Ada', age: 36, city: 'Bath', home: point({x: 1, y: 1}), taste: $first,
       bio: 'Writes notes on engines'})
     CREATE (bo:Person {name: 'Bo', age: 41, city: 'Oslo', taste: $second, bio: 'Sails small boats'})
     CREATE (ada)-[:KNOWS {since: 2001}]->(bo), (bo)-[:KNOWS]->(bo), (bo)-[:OWNS]->(:Dog {name: 'Rex'}), ()
     WITH ada, bo UNWIND range(1, 300) AS n CREATE (ada)-[:LIKES {n: n}]->(bo)`,
    { first: Float32Array.of(1, 0), second: Float32Array.of(0, 1) },
  );
  const odd = await db.addVertex(['', 'é\0'], { $key: 1, 2: 2, ['__proto__']: 3 });
  await db.addEdge(odd.id, odd.id, 'a long label '.repeat(45));
  await db.query('CREATE (gone)-[:GONE]->(gone) DETACH DELETE gone');
  return QUESTIONS;
}

/** The rows of each query as JSON. What the queries write is undone. */
export async function answersOf(db: Graph, questions: readonly string[]) {
  const tx = await db.begin();
  const answers: Record<string, unknown> = {};
  for (const text of questions) answers[text] = JSON.parse(toJson((await tx.query(text)).rows));
  await tx.rollback();
  return answers;
}
