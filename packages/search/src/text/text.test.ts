import type { ReadableGraph } from '@edgewise/core';
import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/command.js';
import { idsOf, openGraph } from '../../test/graphs.js';
import { createTextIndex, createVectorIndex, hybridSearch, textSearch } from '../index.js';

const INDEX = { name: 'words', label: 'Doc', properties: ['title', 'body'] };
const DOCS = [
  { title: 'Graph databases', body: 'A graph database stores a graph.' },
  { title: 'Database', body: 'Graph paper, by e-mail' },
  { title: 'Crème BRÛLÉE', body: ['Straße in Łódź', 'ΟΔΟΣ', 7] },
  { title: '東京都の天気', body: 'Москва हिन्दी مُحَمَّد' },
  { title: '京都', body: `mail 데이터베이스를 ${'x'.repeat(5000)}` },
];
const find = async (graph: ReadableGraph, text: string) =>
  idsOf(await textSearch(graph, 'words', text)).sort();

async function library(url?: string) {
  const db = await openGraph(url);
  await createTextIndex(db, INDEX);
  for (const doc of DOCS) await db.addVertex('Doc', doc);
  return db;
}

test.each([
  ['GRAPH', [1, 2]],
  ['creme brulee', [3]],
  ['strasse', [3]],
  ['lodz', [3]],
  ['οδός', [3]],
  ['МОСКВА', [4]],
  ['हिन्दी', [4]],
  ['محمد', [4]],
  ['東京', [4]],
  ['京都', [4, 5]],
  ['데이터', [5]],
  ['x'.repeat(5000), [5]],
  ['"graph database"', [1]],
  ['"database graph"', []],
  ['"lodz οδος"', []],
  ['"graph pa*"', [2]],
  ['data*', [1, 2]],
  ['data', []],
  ['graph -paper', [1]],
  ['graph AND paper', [2]],
  ['graph AND NOT paper', [1]],
  ['stores OR paper', [1, 2]],
  ['+paper graph', [2]],
  ['mail -e-mail', [5]],
  ['title:graph', [1]],
  ['body:"graph paper"', [2]],
  ['note:paper', [2]],
  ['"paper', [2]],
  ['AND paper AND', [2]],
  ['(paper) ~ [', [2]],
  ['(stores OR paper) AND graph', [1, 2]],
  ['mail AND (paper OR 京都)', [2, 5]],
  ['(graph AND stores) OR (mail AND (NOT paper))', [1, 5]],
  ['graph mail -(stores 京都)', [2]],
  ['title:(paper stores creme)', [3]],
  ['paper:(stores)', [1, 2]],
  ['(data*)', [1, 2]],
  ['stores -( paper', [1, 2]],
  ['(stores)-paper)', [1, 2]],
  [`${'('.repeat(8000)}paper${')'.repeat(8000)}`, [2]],
  ['graph && paper || stores', [2]],
  ['graph~2 AND paper~0.8', [2]],
  ['“graph paper”~2', [2]],
  ['*', []],
  ['', []],
])('search %#', async (text, ids) => {
  expect(await find(await library(), text)).toEqual(ids);
});

test('a boost multiplies the score of a word, a phrase or a group', async () => {
  const db = await library();
  const score = async (text: string) => (await textSearch(db, 'words', text))[0].score;
  const [paper, phrase] = [await score('paper'), await score('"by e"')];
  expect(await score('paper^3')).toBeCloseTo(3 * paper, 12);
  expect(await score('(paper "by e"^0.5)^2')).toBeCloseTo(2 * paper + phrase, 12);
});

test('a trade mark sign is no part of its word', async () => {
  const db = await library();
  const { id } = await db.addVertex('Doc', { title: 'Lantern™ and Quay℠' });
  expect(await find(db, '+lantern +quay')).toEqual([id]);
});

test('any text can be indexed and searched for', async () => {
  const db = await library();
  const syntax = fc.constantFrom(...'"* +-:()~^0', 'AND', 'NOT', 'graph', 'title', '\0', '東');
  const texts = fc.string({ unit: fc.oneof(syntax, fc.string({ unit: 'binary', maxLength: 3 })) });
  const holds = fc.asyncProperty(texts, async (body) => {
    await db.updateVertex(2, { body });
    for (const { score } of await textSearch(db, 'words', body)) expect(score).toBeGreaterThan(0);
    expect((await db.check()).problems).toEqual([]);
  });
  await fc.assert(holds, { seed: 1, numRuns: 200 });
});

test.each(['memory', 'sqlite', 'level'])(
  'on %s, scores are BM25 and follow transactions',
  async (backend) => {
    const db = await openGraph(
      backend === 'memory' ? 'memory:' : `${backend}:${join(scratchFolder(), 'graph')}`,
    );
    for (const body of ['ant ant bee', 'ant', 'cat dog eel fox', 'ant gone'])
      await db.addVertex('Doc', { body, size: body.length });
    await createTextIndex(db, INDEX);
    await using old = await db.snapshot();
    await db.removeVertex(4);
    const bm25 = (count: number, length: number) =>
      expect.closeTo(
        (Math.log(1 + 1.5 / 2.5) * count * 2.2) / (count + 1.2 * (0.25 + (0.75 * length) / (8 / 3))),
        12,
      );
    expect(await textSearch(db, 'words', 'ant')).toMatchObject([
      { vertex: { id: 2 }, score: bm25(1, 1) },
      { vertex: { id: 1 }, score: bm25(2, 3) },
    ]);
    expect(idsOf(await textSearch(db, 'words', 'ant', { k: 1, where: { size: 11 } }))).toEqual([1]);
    const tx = await db.begin();
    await tx.updateVertex(1, { body: 'gone' });
    expect([await find(tx, 'gone bee'), await find(db, 'gone'), await find(old, 'gone')]).toEqual([
      [1],
      [],
      [4],
    ]);
    await tx.rollback();
    expect(await find(db, 'bee')).toEqual([1]);
    expect((await db.check()).problems).toEqual([]);
  },
);

test("Neo4j's spelling works, for vertices and edges", async () => {
  const db = await openGraph();
  await db.execute(`CREATE FULLTEXT INDEX names FOR (n:A|B) ON EACH [n.name];
    CREATE FULLTEXT INDEX notes FOR ()-[r:R]-() ON EACH [r.note];
    CREATE (:A {name: 'red fox'})-[:R {note: 'chases'}]->(:B {name: 'red'})`);
  const names = async (options: string) =>
    (
      await db.query(
        `CALL db.index.fulltext.queryNodes('names', 'red'${options}) YIELD node RETURN collect(node.name) AS all`,
      )
    ).rows[0].all;
  expect([await names(''), await names(', {skip: 1, limit: 1}')]).toEqual([['red', 'red fox'], ['red fox']]);
  expect((await db.query("CALL db.index.fulltext.queryRelationships('notes', 'chas*')")).rows).toHaveLength(
    1,
  );
  await expect(db.query("CALL db.index.fulltext.queryNodes('notes', 'x')")).rejects.toThrow(
    /queryRelationships/,
  );
});

test('a hybrid search puts first what does well in both rankings', async () => {
  const db = await library();
  await db.query('MATCH (d:Doc) SET d.v = [id(d)]');
  await createVectorIndex(db, { name: 'near', label: 'Doc', property: 'v', metric: 'euclidean' });
  const matches = await hybridSearch(db, {
    vectorIndex: 'near',
    vector: [2.9],
    textIndex: 'words',
    text: 'paper',
    k: 2,
  });
  expect(matches).toMatchObject([
    { vertex: { id: 2 }, score: 1 / 62 + 1 / 61 },
    { vertex: { id: 3 }, score: 1 / 61 },
  ]);
  const { rows } = await db.query("CALL db.index.hybrid.queryNodes('near', [2.9], 'words', 'paper', 2)");
  expect(rows).toEqual(matches.map(({ vertex, score }) => ({ node: vertex, score })));
  const byText = await db.query("CALL db.index.hybrid.queryNodes('near', null, 'words', 'paper', 2)");
  expect(byText.rows).toMatchObject([{ node: { id: 2 }, score: 1 / 61 }]);
  await expect(hybridSearch(db, { vectorIndex: 'near', vector: [1], text: '' } as never)).rejects.toThrow(
    'hybridSearch needs the option textIndex',
  );
});
