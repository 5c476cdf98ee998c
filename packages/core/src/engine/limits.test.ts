import { Graph, type Limits, LimitError } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { describe, expect, it } from 'vitest';

const open = (limits?: Partial<Limits>) => Graph.open(memory(), { limits });
const value = async (db: Graph, text: string, params = {}) =>
  Object.values((await db.query(text, params)).rows[0])[0];
const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i));

describe('large work that is real', () => {
  it('runs a script of 5,000 CREATE clauses', async () => {
    await using db = await open();
    const clauses = times(5000, (i) =>
      i < 2500 ? `CREATE (v${i}:N {i: ${i}})` : `CREATE (v${i - 2500})-[:R]->(v${4999 - i})`,
    );
    await db.query(clauses.join('\n'));
    expect(await value(db, 'MATCH (a)-[:R]->(b) WHERE a.i + b.i = 2499 RETURN count(*)')).toBe(2500);
  });

  it('runs thousands of MERGE, MATCH and WITH clauses', async () => {
    await using db = await open();
    await db.query(times(2000, (i) => `MERGE (v${i}:N {i: ${i % 10}})`).join('\n'));
    expect(
      await value(db, `${times(1000, (i) => `MATCH (v${i}:N {i: ${i % 10}})`).join('\n')} RETURN v999.i`),
    ).toBe(9);
    expect(await value(db, `WITH 0 AS x ${'WITH x + 1 AS x '.repeat(5000)} RETURN x`)).toBe(5000);
    expect(await value(db, `MATCH ${times(300, (i) => `(v${i}:N {i: 1})`).join()} RETURN count(*)`)).toBe(1);
  });

  it('takes a list parameter of 100,000 items', async () => {
    await using db = await open();
    const list = Array.from({ length: 100_000 }, (_, i) => i);
    await db.query('UNWIND $list AS i CREATE (:N {i: 2 * i})', { list });
    expect(await value(db, 'MATCH (n:N) WHERE n.i IN $list RETURN count(*)', { list })).toBe(50_000);
    expect(
      await value(db, 'RETURN reduce(sum = 0, x IN [i IN $list WHERE i % 2 = 1] | sum + x)', { list }),
    ).toBe(2_500_000_000);
    expect(await value(db, 'MATCH (n:N) WITH n ORDER BY -n.i RETURN collect(n.i)[99998]')).toBe(2);
  });

  it('walks a chain of 30,000 edges', async () => {
    await using db = await open();
    await db.query(
      'UNWIND range(0, 30000) AS i CREATE (n {i: i}) WITH collect(n) AS ns UNWIND range(1, 30000) AS i WITH ns[i - 1] AS a, ns[i] AS b CREATE (a)-[:NEXT]->(b)',
    );
    expect(await value(db, 'MATCH ({i: 0})-[*]->(n) RETURN count(*)')).toBe(30_000);
    expect(await value(db, 'MATCH p = shortestPath(({i: 0})-[*]-({i: 30000})) RETURN length(p)')).toBe(
      30_000,
    );
  });
});

describe('past a limit', () => {
  const memoryLimit = { queryMemory: 2 ** 24 };
  it.each<[string, Partial<Limits>, string]>([
    [`RETURN '${'a'.repeat(100)}'`, { queryLength: 100 }, 'TOO_LARGE'],
    ['RETURN ((((((1))))))', { nestingDepth: 5 }, 'TOO_DEEP'],
    [`RETURN ${'['.repeat(100_000)}`, {}, 'TOO_DEEP'],
    [`RETURN ${'['.repeat(100_000)}${']'.repeat(100_000)}`, { nestingDepth: Infinity }, 'TOO_DEEP'],
    ['RETURN reduce(l = [], i IN range(1, 50000) | [l])', {}, 'TOO_DEEP'],
    ['CREATE (n) SET n.l = reduce(l = [], i IN range(1, 300) | [l])', {}, 'TOO_DEEP'],
    ['CREATE (a)-[:R]->()-[:R]->()-[:R]->() WITH a MATCH (a)-[*]->(b) RETURN b', { pathHops: 2 }, 'TOO_DEEP'],
    [
      'CREATE (a)-[:R]->()-[:R]->()-[:R]->() WITH a MATCH (a)-[*]->(b) RETURN DISTINCT b',
      { pathHops: 2 },
      'TOO_DEEP',
    ],
    ['RETURN range(1, 10000000000)', {}, 'TOO_LARGE'],
    ["RETURN reduce(s = 'ab', i IN range(1, 60) | s + s)", {}, 'TOO_LARGE'],
    ['RETURN reduce(l = [1], i IN range(1, 60) | l + l)', memoryLimit, 'TOO_LARGE'],
    ['RETURN reduce(l = [1], i IN range(1, 60) | [l, l])', memoryLimit, 'TOO_LARGE'],
    ['RETURN reduce(l = [1], i IN range(1, 60) | [[l], [l]])', memoryLimit, 'TOO_LARGE'],
    ['RETURN size([i IN range(1, 100000) | range(1, 1000)])', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i RETURN i', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i RETURN collect(i)', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i RETURN count(DISTINCT i)', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i WITH i, count(*) AS n RETURN max(n)', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i WITH DISTINCT i RETURN count(*)', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i WITH i ORDER BY i RETURN count(*)', memoryLimit, 'TOO_LARGE'],
    ['UNWIND range(1, 10000000000) AS i CREATE ()', memoryLimit, 'TOO_LARGE'],
    ['RETURN COLLECT { UNWIND range(1, 10000000000) AS i RETURN i }', memoryLimit, 'TOO_LARGE'],
    ['WITH range(1, 100000) AS l UNWIND l AS i RETURN l', memoryLimit, 'TOO_LARGE'],
  ])('case %# fails cleanly', async (text, limits, code) => {
    await using db = await open(limits);
    const error = await db.query(text).catch((caught) => caught);
    expect(error).toBeInstanceOf(LimitError);
    expect(error.code).toBe(code);
    expect(await value(db, 'MATCH (n) RETURN count(n)')).toBe(0);
  });

  it('does not count rows that only pass through', async () => {
    await using db = await open({ queryMemory: 2 ** 20 });
    expect(await value(db, 'UNWIND range(1, 1000000) AS i WITH i ORDER BY i DESC LIMIT 1 RETURN i')).toBe(
      1_000_000,
    );
    let count = 0;
    for await (const row of db.stream('UNWIND range(1, 200000) AS i RETURN i'))
      count += Number(row.i !== undefined);
    expect(count).toBe(200_000);
  });
});

describe('queryMemory counts the properties of the elements in a result', () => {
  async function padded() {
    const db = await open({ queryMemory: 16 * 2 ** 20 });
    const pad = 'x'.repeat(2000);
    for (let i = 0; i < 10; i++)
      await db.query('UNWIND range(1, 1000) AS i CREATE (a {pad: $pad})-[:R {pad: $pad}]->(a)', { pad });
    return db;
  }

  it.each([
    ['MATCH (a) RETURN a', 'cypher'],
    ['MATCH ()-[e]->() RETURN e', 'cypher'],
    ['MATCH (a) RETURN collect({a: a})', 'cypher'],
    ['MATCH p = ()-->() RETURN p', 'cypher'],
    ['g.V()', 'gremlin'],
    ['g.E().fold()', 'gremlin'],
  ])('%s', async (text, language) => {
    await using db = await padded();
    await expect(db.query(text, {}, { language })).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });

  it.each([
    ['MATCH (a) RETURN a', 'cypher'],
    ['g.V()', 'gremlin'],
  ])('but not those that a stream has handed on: %s', async (text, language) => {
    await using db = await padded();
    const sizes = [];
    for await (const row of db.stream(text, {}, { language }))
      sizes.push(Object.values(row)[0].properties.pad.length);
    expect(sizes).toEqual(times(10_000, () => 2000));
  });
});

describe('endless work', () => {
  it.each([
    'MATCH (a),(b),(c),(d) WHERE a.x + b.x + c.x = d.x RETURN count(*)',
    'MATCH (a),(b),(c),(d) WHERE a.x + b.x < c.x * d.x SET a.y = 1',
    'UNWIND range(1, 1000000000000) AS i RETURN count(*)',
    'MATCH (a {x: 1})-[*]-(b) RETURN count(*)',
    'RETURN any(i IN range(1, 100000) WHERE any(j IN range(1, 100000) WHERE j < 0))',
  ])('is stopped by a timeout and by a signal: %s', async (text) => {
    await using db = await open();
    await db.query('UNWIND range(1, 2000) AS x CREATE ({x: x})');
    await db.query('MATCH (a), (b) WHERE a.x < b.x AND b.x < 12 CREATE (a)-[:R]->(b)');
    await expect(db.query(text, {}, { timeout: 30 })).rejects.toMatchObject({
      name: 'LimitError',
      code: 'TIMEOUT',
    });
    await expect(db.query(text, {}, { signal: AbortSignal.timeout(30) })).rejects.toMatchObject({
      code: 'ABORTED',
    });
    expect(await value(db, 'MATCH (n) WHERE n.y IS NULL RETURN count(n)')).toBe(2000);
  });

  it('is stopped by a timeout while it is planned', async () => {
    await using db = await open();
    const text = `MATCH ()${'-[:R]->()'.repeat(20_000)} RETURN count(*)`;
    await expect(db.query(text, {}, { timeout: 30 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  });

  it('is stopped while it waits for the write lock', async () => {
    await using db = await open();
    await db.begin();
    await expect(db.query('CREATE ()', {}, { timeout: 10 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  });

  it('lets timers run between short queries', async () => {
    await using db = await open();
    let fired = false;
    setTimeout(() => (fired = true), 1);
    let count = 0;
    while (!fired) count += (await db.query('RETURN 1')).rows.length;
    expect(count).toBeGreaterThan(0);
  });
});
