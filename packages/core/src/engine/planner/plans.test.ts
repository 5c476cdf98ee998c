import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { describe, expect, it, onTestFinished } from 'vitest';
import { planOf } from '../../../test/plan-text.js';
import { Random, randomGraph } from '../../../test/random-queries.js';
import { without } from '../../../test/without-rewrites.js';
import { REWRITES } from './rewrite-names.js';

async function graphOf(script: string) {
  const db = await Graph.open(memory());
  onTestFinished(() => db.close());
  await db.execute(script);
  return db;
}

describe('a tree that is only counted', () => {
  it.each([
    'MATCH (b) WITH b LIMIT 9 MATCH (a)-[:R]->(b)-[:S]-(c) RETURN count(*)',
    'MATCH (a) WITH a LIMIT 9 MATCH (a)-[r:R]-(b:A)<-[:S]-(c:!B) WHERE r.y > 0 RETURN a.k, count(c), max(a.y) ORDER BY a.k',
    'MATCH (a) WITH a LIMIT 9 MATCH (a)--(b) MATCH (b)-->(c) MATCH (c)--(d) WHERE c.y < 2 RETURN a.y, count(*) ORDER BY a.y',
    'MATCH (a)-->(b) MATCH (b)<--(:A) MATCH (b)-[:S]-(d) MATCH (a)<-[:R]-(e) WHERE d.y > 0 RETURN count(*)',
    'MATCH (a) RETURN a.k, COUNT { (a)-[:R]->()-[:S]->() } ORDER BY a.k',
  ])('gives what listing it gives: %s', async (text) => {
    let rewritten = 0;
    for (let seed = 0; seed < 20; seed++) {
      const db = await graphOf(randomGraph(new Random(seed)));
      expect((await db.query(text)).rows).toEqual((await without(REWRITES, db).query(text)).rows);
      if (/Degree .*, \(/.test(await planOf(db, text))) rewritten++;
    }
    expect(rewritten).toBeGreaterThan(5);
  });

  const chainOf = (hops: number) =>
    `MATCH (v0) WITH v0 LIMIT 1 ${Array.from({ length: hops }, (_, i) => `MATCH (v${i})-->(v${i + 1})`).join(' ')} RETURN count(*) AS n`;
  const ALL_TO_ALL = 'UNWIND range(1, 100) AS i CREATE (); MATCH (a), (b) CREATE (a)-[:R]->(b)';

  it('is counted exactly where it could never be listed, or not at all', async () => {
    const db = await graphOf(ALL_TO_ALL);
    const asWritten = (text: string) => without(['join order'], db).query(text, {}, { timeout: 20_000 });
    expect((await asWritten(chainOf(7))).rows).toEqual([{ n: 1e14 }]);
    await expect(asWritten(chainOf(9))).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });

  it('is counted exactly by a subquery whose total passes 2^53', async () => {
    const db = await graphOf('UNWIND range(1, 99) AS i CREATE (); MATCH (a), (b) CREATE (a)-[:R]->(b)');
    const hops = Array.from({ length: 7 }, (_, i) => `MATCH (v${i})-->(v${i + 1})`).join(' ');
    const text = `RETURN COUNT { UNWIND range(1, $times) AS i ${hops} } AS n`;
    expect((await db.query(text, { times: 3 })).rows).toEqual([{ n: 3n * 99n ** 8n }]);
    await expect(db.query(text, { times: 1000 })).rejects.toMatchObject({ kind: 'ArithmeticError' });
  });

  it('is counted as quickly by a statement that writes afterwards', async () => {
    const db = await graphOf(ALL_TO_ALL);
    const text = chainOf(7).replace('RETURN count(*) AS n', 'WITH count(*) AS n CREATE ({n: n}) RETURN n');
    expect((await without(['join order'], db).query(text, {}, { timeout: 20_000 })).rows).toEqual([
      { n: 1e14 },
    ]);
  });

  it('is counted anew after each write of a statement', async () => {
    const db = await graphOf('CREATE (:A)-[:R]->(:B)-[:S]->()');
    const { rows } = await db.query(`UNWIND [1, 2] AS i MATCH (a:A), (b:B)
      CALL (a, b) { CREATE (b)-[:S]->() RETURN COUNT { (a)-[:R]->()-[:S]->() } AS n } RETURN n`);
    expect(rows).toEqual([{ n: 2 }, { n: 3 }]);
  });
});

it('walks down a hierarchy from the one class that is asked for, not up from all that is in it', async () => {
  const db = await graphOf(`
    CREATE (root:Class {name: 'root'}) WITH root UNWIND range(1, 20) AS i
    CREATE (c:Class {name: toString(i)})-[:IN]->(root) WITH c UNWIND range(1, 100) AS j CREATE (:Item)-[:IN]->(c)`);
  const text = "MATCH (item:Item)-[:IN*]->(c:Class {name: '7'}) RETURN id(item)";
  expect((await db.query(text)).rows).toHaveLength(100);
  expect(await planOf(db, text)).toMatch(/Repeat .* from c$/m);
});
