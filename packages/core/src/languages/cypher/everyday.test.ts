import { cypher, Graph, Uuid } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { beforeEach, describe, expect, it } from 'vitest';

let db: Graph;
beforeEach(async () => {
  db = await Graph.open(memory());
  return () => db.close();
});

const values = async (text: string, params = {}) =>
  (await db.query(text, params)).rows.flatMap(Object.values);

describe('the path of a MERGE', () => {
  it('is known in ON CREATE, in ON MATCH and afterwards', async () => {
    const text = `UNWIND [1, 1, 2] AS k MERGE p = (a:A {k: k})-[:R]->(:B)
      ON CREATE SET a.made = length(p)
      ON MATCH SET a.met = COUNT { UNWIND nodes(p) AS n RETURN n }
      RETURN [a.made, a.met, nodes(p)[0].k]`;
    expect(await values(text)).toEqual([
      [1, 2, 1],
      [1, 2, 1],
      [1, null, 2],
    ]);
  });
});

describe('forms that people paste', () => {
  it.each([
    ['x NULLS FIRST', [null, 1, 2]],
    ['x NULLS LAST', [1, 2, null]],
    ['x DESC NULLS FIRST', [null, 2, 1]],
    ['x DESC NULLS LAST', [2, 1, null]],
    ['max(x) DESC NULLS LAST LIMIT 2', [2, 1]],
  ])('ORDER BY %s', async (keys, expected) => {
    const { rows } = await db.query(`UNWIND [2, null, 1] AS x RETURN x, max(x) ORDER BY ${keys}`);
    expect(rows.map(({ x }) => x)).toEqual(expected);
  });

  it("has GQL's names for functions", async () => {
    const text = `CREATE p = (a)-[:R]->() WITH p, a MATCH (b) WHERE element_id(b) = elementId(a)
      UNWIND [1, 3] AS x RETURN path_length(p), cardinality(collect_list(x)), stddev_pop(x), percentile_cont(x, 0.5)`;
    expect(await values(text)).toEqual([1, 2, 1, 2]);
  });

  it('lets a script wait for its indexes', async () => {
    const results = await db.execute('CALL db.awaitIndexes(300); CALL db.awaitIndexes(); RETURN 1 AS x');
    expect(results.map(({ rows }) => rows)).toEqual([[], [], [{ x: 1 }]]);
  });

  it("refuses a template's value inside quotes, where it would not be bound", async () => {
    expect(() => cypher`RETURN '${'Ann'}'`).toThrow('inside quotes');
    expect(() => cypher`RETURN "it's ${'Ann'}"`).toThrow('inside quotes');
    expect(() => cypher`MATCH (n:\`${'A'}\`) RETURN n`).toThrow('inside quotes');
    const { rows } = await db.query(cypher`// Ann's
      RETURN '\\'' + ${'Ann'} + "'" + ${'s'} + '//' AS x`);
    expect(rows).toEqual([{ x: "'Ann's//" }]);
  });
});

describe('what is not needed for the answer', () => {
  it.each([
    ['UNWIND [0, 2] AS x RETURN coalesce(null, CASE x WHEN 0 THEN -1 END, 4 / x)', [-1, 2]],
    ['RETURN any(x IN [1, 0] WHERE 1 / x = 1), none(x IN [1, 0] WHERE 1 / x = 1)', [true, false]],
    ['RETURN all(x IN [2, 0] WHERE 1 / x = 1), single(x IN [1, 1, 0] WHERE 1 / x = 1)', [false, false]],
  ])('cannot fail %s', async (text, expected) => {
    expect(await values(text)).toEqual(expected);
  });

  it.each(['coalesce(null, 1 / 0)', 'any(x IN [2, 0, 1] WHERE 1 / x = 1)'])(
    'still fails in %s',
    async (text) => {
      await expect(values(`RETURN ${text}`)).rejects.toMatchObject({ kind: 'ArithmeticError' });
    },
  );
});

describe('a vertex that is deleted before its edges', () => {
  it('is no longer found once they have gone', async () => {
    await db.query('CREATE (a {k: 1})-[:R]->({k: 2}), (a)-[:R]->(a)');
    const { rows, stats } = await db.query(`MATCH (a {k: 1})-[r]-() DELETE a WITH r DELETE r
      WITH count(*) AS done MATCH (n) RETURN n.k AS k`);
    expect(rows).toEqual([{ k: 2 }]);
    expect(stats).toMatchObject({ verticesRemoved: 1, edgesRemoved: 2 });
  });
});

describe('a UUID', () => {
  const [low, high] = ['0', 'f'].map((digit) => new Uuid(`${digit.repeat(8)}-0000-4000-8000-000000000000`));

  it('can be declared, indexed and unique', async () => {
    await db.execute('CREATE NODE TYPE T (key UUID); CREATE CONSTRAINT FOR (t:T) REQUIRE t.key IS UNIQUE');
    await db.query('UNWIND $keys AS key CREATE (:T {key: key})', { keys: [high, low] });
    await expect(db.addVertex('T', { key: low.text })).rejects.toThrow('uuid');
    await expect(db.addVertex('T', { key: low })).rejects.toThrow('both have');
    expect(await values('MATCH (t:T {key: $high}) RETURN toString(t.key)', { high })).toEqual([high.text]);
    expect(await values('MATCH (t:T {key: $text}) RETURN t', { text: high.text })).toEqual([]);
    expect(await values('MATCH (t:T) RETURN t.key ORDER BY t.key LIMIT 2')).toEqual([low, high]);
  });

  it('passes through a function', async () => {
    db.registerFunction({
      name: 'same',
      inputs: [{ name: 'key', type: 'UUID' }],
      output: 'UUID',
      run: ([key]) => key,
    });
    expect(await values('RETURN same($low) IS :: UUID', { low })).toEqual([true]);
  });
});

describe('large texts and values', () => {
  it('refuses a text that would not fit in memory once parsed', async () => {
    await using small = await Graph.open(memory(), { limits: { queryMemory: 2 ** 20 } });
    const list = (length: number) => `RETURN size([${Array(length).fill(1).join()}]) AS size`;
    expect((await small.query(list(10_000))).rows).toEqual([{ size: 10_000 }]);
    await expect(small.query(list(50_000))).rejects.toThrow('The text of the query needs more');
    await expect(small.execute(list(50_000))).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });

  it.each(['reverse($list)', 'tail($list)', 'toStringList($list)', 'toUpper($text)', 'normalize($text)'])(
    'counts the copies that %s makes',
    async (call) => {
      await using small = await Graph.open(memory(), { limits: { queryMemory: 2 ** 20 } });
      const params = { list: Array(5000).fill(1), text: 'a'.repeat(20_000) };
      await expect(
        small.query(`UNWIND range(1, 200) AS i RETURN sum(size(${call}))`, params),
      ).rejects.toMatchObject({ code: 'TOO_LARGE' });
    },
  );

  it('groups and sorts by a long list that the rows share', async () => {
    const start = 'UNWIND [1, 2, 1] AS first WITH range(first, 20000) AS list UNWIND list AS x';
    expect(await values(`${start} WITH list, count(*) AS n RETURN n ORDER BY n`)).toEqual([19_999, 40_000]);
    expect(await values('WITH range(1, 20000) AS l UNWIND l AS x RETURN x ORDER BY l, -x LIMIT 1')).toEqual([
      20_000,
    ]);
  });

  it('gives every row its answer across the pauses in a batch', async () => {
    const text = `WITH range(1, 2000) AS a, range(1, 2000) AS b UNWIND range(1, 200) AS i
      RETURN sum(toInteger(a = b)), sum(size(a + i)), sum(toInteger([i] IN a)), sum(head(reverse(a)))`;
    expect(await values(text)).toEqual([200, 200 * 2001, 0, 200 * 2000]);
  });

  it('does not count the search of a list as memory', async () => {
    await using small = await Graph.open(memory(), { limits: { queryMemory: 2 ** 20 } });
    const list = Array.from({ length: 10_000 }, (_, i) => [i]);
    const { rows } = await small.query(
      'UNWIND range(1, 200) AS i WITH i WHERE [i] IN $list RETURN count(*) AS n',
      { list },
    );
    expect(rows).toEqual([{ n: 200 }]);
  });
});

it('says how to run Gremlin that is given as openCypher', async () => {
  await expect(db.query('g.V().count()')).rejects.toThrow('For Gremlin, set the option `language`');
  await expect(db.query('g RETURN 1')).rejects.not.toThrow('Gremlin');
});
