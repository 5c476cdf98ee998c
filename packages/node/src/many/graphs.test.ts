import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { graphs, type GraphsOptions, open } from '../index.js';

function directory(options?: GraphsOptions) {
  const root = mkdtempSync(join(tmpdir(), 'edgewise-graphs-'));
  const folder = join(root, 'all?x=1');
  const all = graphs(folder, { durability: 'off', ...options });
  onTestFinished(async () => {
    await all.close();
    rmSync(root, { recursive: true });
  });
  const ask = async (text: string, params?: Record<string, unknown>) =>
    (await all.query(text, params)).rows.map((row) => Object.values(row));
  return { all, folder, ask };
}

async function twoGraphs(backend?: GraphsOptions['backend']) {
  const made = directory({ backend });
  await using social = await made.all.create('social');
  await social.query(
    "CREATE (:Person {name: 'Ada', email: 'a'})-[:KNOWS]->(:Person {name: 'Bo', email: 'b'})",
  );
  await using shop = await made.all.create('web-shop');
  await shop.query("CREATE (:Person {email: 'b'})-[:BOUGHT {count: 2}]->(:Item {name: 'kite'})");
  return made;
}

describe.each(['sqlite', 'level'] as const)('graphs on %s', (backend) => {
  test('are created, listed, opened and dropped', async () => {
    const { all, folder } = directory({ backend });
    expect(await all.list()).toEqual([]);
    await (await all.create('b')).addVertex('A');
    await all.openOrCreate('a');
    await all.close();
    writeFileSync(join(folder, 'notes.db'), 'This is no graph');
    expect(await all.list()).toEqual(['a', 'b']);
    expect([await all.exists('a'), await all.exists('c')]).toEqual([true, false]);
    await expect(all.create('B')).rejects.toMatchObject({ code: 'GRAPH_EXISTS' });
    await expect(all.open('c')).rejects.toMatchObject({
      code: 'GRAPH_NOT_FOUND',
      message: expect.stringMatching(/There are: a, b$/),
    });
    const b = await all.openOrCreate('b');
    expect(await b.vertexCount()).toBe(1);
    await all.drop('b');
    await all.drop('a');
    expect(b.isOpen).toBe(false);
    expect(readdirSync(folder)).toEqual(['notes.db']);
  });

  test('are joined on property values, whether or not they are open', async () => {
    const { all, ask } = await twoGraphs(backend);
    const join = `MATCH (:Person {name: $name})-[:KNOWS]->(friend) FROM social
      MATCH (buyer:Person)-[b]->(item) FROM \`web-shop\` WHERE buyer.email = friend.email
      RETURN friend.name, graph(friend), item.name, graph(b), b.count`;
    const expected = [['Bo', 'social', 'kite', 'web-shop', 2]];
    const [first, second] = await Promise.all([
      ask(join, { name: 'Ada' }),
      ask(join, { name: 'Ada' }),
      all.open('social'),
    ]);
    expect([first, second, await ask(join, { name: 'Ada' })]).toEqual([expected, expected, expected]);
  });
});

test.each(['', '.', '..', '../x', 'a/b', 'a\\b', 'C:x', 'a\0', ' a', 'nul', 'x'.repeat(201), 7])(
  '%j is no name',
  async (name) => {
    const { all } = directory();
    for (const call of ['create', 'open', 'openOrCreate', 'drop', 'exists'] as const)
      await expect(all[call](name as string)).rejects.toThrow(/cannot be the name of a graph/);
  },
);

test('of two that create one name at once, one fails', async () => {
  const { all } = directory();
  const outcomes = await Promise.allSettled([all.create('a'), all.create('a')]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

describe('a query across graphs', () => {
  test('looks where FROM says, and else everywhere', async () => {
    const { ask } = await twoGraphs();
    expect(await ask('MATCH (n:Person) FROM social RETURN n.name, graph(n)')).toEqual([
      ['Ada', 'social'],
      ['Bo', 'social'],
    ]);
    expect(await ask('MATCH (n:Person) RETURN graph(n) AS g, count(*) ORDER BY g')).toEqual([
      ['social', 2],
      ['web-shop', 1],
    ]);
    expect(await ask('MATCH ()-[e]->() RETURN count(e)')).toEqual([[2]]);
    expect(await ask('MATCH (a) FROM social MATCH (b:Item) FROM `web-shop` RETURN count(*)')).toEqual([[2]]);
    expect(
      await ask(`MATCH (p:Person) FROM social OPTIONAL MATCH (:Person {email: p.email})-->(i) FROM \`web-shop\`
        RETURN p.name, i.name ORDER BY p.name`),
    ).toEqual([
      ['Ada', null],
      ['Bo', 'kite'],
    ]);
  });

  test('gives each element the id that it has in its graph', async () => {
    const { ask } = await twoGraphs();
    expect(await ask('MATCH (n) WHERE id(n) = 2 RETURN n.name, elementId(n) ORDER BY n.name')).toEqual([
      ['Bo', '2'],
      ['kite', '2'],
    ]);
    const [[path, nested]] = await ask('MATCH p = ()-[*]->(i:Item) RETURN p, {all: [i]}');
    expect(path).toMatchObject({
      vertices: [{ id: 1 }, { id: 2 }],
      edges: [{ id: 1, source: 1, target: 2 }],
    });
    expect(nested).toMatchObject({ all: [{ id: 2 }] });
  });

  test('joins by hashing, and uses the indexes of a graph that it names alone', async () => {
    const { all } = directory();
    for (const name of ['a', 'b']) {
      const db = await all.create(name);
      await db.execute('UNWIND range(1, 300) AS i CREATE (:N {i: i}); CREATE INDEX by_i FOR (n:N) ON (n.i)');
    }
    const planOf = async (text: string) => String((await all.query(`EXPLAIN ${text}`)).plan);
    expect(await planOf('MATCH (x:N) FROM a MATCH (y:N) FROM b WHERE x.i = y.i RETURN count(*)')).toMatch(
      /HashJoin/,
    );
    expect(await planOf('MATCH (x:N {i: 7}) FROM a RETURN x')).toMatch(/by_i/);
  });

  test('knows the types that extend a label, if the graphs agree on them', async () => {
    const { all, ask } = await twoGraphs();
    await (
      await all.open('social')
    ).execute('CREATE NODE TYPE Person; CREATE NODE TYPE Pupil EXTENDS Person; CREATE (:Pupil)');
    expect(await ask('MATCH (n:Person) RETURN count(n)')).toEqual([[4]]);
    await (await all.open('web-shop')).addVertex('Pupil');
    await expect(ask('MATCH (n:Person) RETURN count(n)')).rejects.toThrow(
      /extends Person in the graph social but not/,
    );
  });

  test('refuses to write, a graph that is not there, and FROM on one graph', async () => {
    const { ask } = await twoGraphs();
    await expect(ask('MATCH (n) FROM social DETACH DELETE n')).rejects.toMatchObject({ code: 'READ_ONLY' });
    await expect(ask('MATCH (n) FROM socal RETURN n')).rejects.toThrow(/There are: social, web-shop/);
    await using db = await open();
    await expect(db.query('MATCH (n) FROM social RETURN n')).rejects.toThrow(
      /works only in graphs\(directory\)/,
    );
  });
});

test('SQL joins graphs, with parameters, and only reads', async () => {
  const { all } = await twoGraphs();
  const join = `SELECT p.properties ->> 'name' AS name FROM social.edgewise_vertices p
    JOIN "web-shop".edgewise_vertices c ON c.properties ->> 'email' = p.properties ->> 'email' WHERE c.id = ?`;
  expect(await all.sql(join, [1])).toEqual([{ name: 'Bo' }]);
  for (const text of [
    'DELETE FROM social.edgewise_edges',
    'WITH x AS (SELECT 1) DELETE FROM social.edgewise_edges',
  ])
    await expect(all.sql(text)).rejects.toMatchObject({ code: 'READ_ONLY' });
  await expect(all.sql('SELECT * FROM socal.edgewise_edges')).rejects.toThrow(/graphs are: social, web-shop/);
});
