import { Graph, type GraphOptions } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { expect, it, onTestFinished } from 'vitest';
import { Random } from '../../../test/random-queries.js';
import { without } from '../../../test/without-rewrites.js';

const SIZE = 2500;

/** A sparse graph with loops, parallel edges, vertices without edges, and a hub whose list has several runs. */
async function sparseGraph(seed: number, options?: GraphOptions) {
  const random = new Random(seed);
  const db = await Graph.open(memory(), options);
  onTestFinished(() => db.close());
  const near = (vertex: number) => (vertex + SIZE + random.below(81) - 40) % SIZE;
  const edges = Array.from({ length: 5 * SIZE }, () => random.below(SIZE - 200)).map((from) => [
    from,
    near(from),
  ]);
  for (let i = 0; i < 1200; i++) edges.push([7, random.below(SIZE)], [random.below(SIZE), 9]);
  await db.transaction(async (tx) => {
    const ids = [];
    for (let k = 0; k < SIZE; k++) ids.push((await tx.addVertex('V', { k })).id);
    for (const [i, [from, to]] of edges.entries()) {
      for (const label of i % 3 === 0 ? ['R', 'S'] : ['R']) await tx.addEdge(ids[from], ids[to], label);
    }
  });
  return db;
}

async function expectAsWithoutIntersection(db: Graph, text: string) {
  expect(JSON.stringify((await db.query(`EXPLAIN ${text}`)).plan)).toContain('Intersect');
  const { rows } = await db.query(text);
  expect(rows).toEqual((await without(['intersection'], db).query(text)).rows);
  expect(rows[0].n).toBeGreaterThan(100);
}

const TOTALS = 'RETURN count(*) AS n, sum(a.k * b.k + c.k) AS sum';

it.each([
  '(a)-[:R]->(b)-[:R]->(c)-[:R]->(a)',
  '(a)-[:R]->(b)-[:S]-(c)-[:S]-(a)',
  '(a)-->(b)<--(c)-[:R|S]->(a)',
])('finds every cycle among many rows: %s', async (pattern) => {
  await expectAsWithoutIntersection(await sparseGraph(pattern.length), `MATCH ${pattern} ${TOTALS}`);
});

it.each([50_000, 300_000])('finds every cycle with only %i bytes for a query', async (queryMemory) => {
  const db = await sparseGraph(1, { limits: { queryMemory } });
  await expectAsWithoutIntersection(db, `MATCH (a)-[:R]->(b)-[:R]->(c)-[:R]->(a) ${TOTALS}`);
});

it('finds the cycles that the statement has closed meanwhile', async () => {
  const db = await sparseGraph(2);
  const count = 'COUNT { (a)-[:R]->(b)-[:R]->(c)-[:R]->(a) }';
  const [{ before }] = (await db.query(`RETURN ${count} AS before`)).rows;
  const { rows } = await db.query(`UNWIND [0, 1] AS i CALL (i) {
    MATCH (x)-[:R]->()-[:R]->(z) WHERE x.k = 500 + i CREATE (z)-[:R]->(x)
    WITH count(*) AS made RETURN ${count} AS n } RETURN n`);
  const [{ after }] = (await db.query(`RETURN ${count} AS after`)).rows;
  expect(rows[0].n).toBeGreaterThan(before as number);
  expect(after).toBeGreaterThan(rows[0].n as number);
  expect(rows[1].n).toBe(after);
});
