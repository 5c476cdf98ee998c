import { cypher, float, Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { beforeEach, describe, expect, it } from 'vitest';

let db: Graph;
beforeEach(async () => {
  db = await Graph.open(memory());
  return () => db.close();
});

const rows = async (text: string, params = {}) => (await db.query(text, params)).rows.map(Object.values);

describe('rows that meet what other rows have written', () => {
  it.each([
    ['UNWIND [7,7] AS k MERGE (n:N {k:k}) RETURN n.k', [[7], [7]], 1, 0],
    [
      'UNWIND [7,7.0,8] AS k MERGE (n:N {k:k}) ON CREATE SET n.c = 1 ON MATCH SET n.c = n.c + 1 RETURN n.c',
      [[2], [2], [1]],
      2,
      0,
    ],
    [
      'CREATE (a), (b) WITH a, b UNWIND [1,2] AS i MERGE (a)-[r:R]->(b) RETURN count(DISTINCT r)',
      [[1]],
      2,
      1,
    ],
    ['UNWIND [1,2] AS i CALL (i) { MERGE (n:N) RETURN n } RETURN count(DISTINCT n)', [[1]], 1, 0],
    ['FOREACH (k IN [7,7] | MERGE (:N {k:k}))', [], 1, 0],
    [
      'CREATE (n {c:0}) WITH n UNWIND range(1,5000) AS i SET n.c = n.c + 1 RETURN DISTINCT n.c',
      [[5000]],
      1,
      0,
    ],
    [
      'CREATE (a {c:1}), (b {c:2}) WITH [[a,b],[b,a]] AS l UNWIND l AS p WITH p[0] AS x, p[1] AS y SET x.c = x.c + y.c RETURN x.c',
      [[3], [5]],
      2,
      0,
    ],
    [
      'CREATE (a), (b) WITH [[a,b],[b,a]] AS l UNWIND l AS p WITH p[0] AS x, p[1] AS y SET x.c = 1, y.c = 2 RETURN x.c',
      [[2], [1]],
      2,
      0,
    ],
    [
      'CREATE (n {c:0}) WITH {n: n} AS m UNWIND [1,2] AS i WITH m, m.n AS n SET n.c = m.n.c + 1 RETURN n.c',
      [[2], [2]],
      1,
      0,
    ],
    [
      'UNWIND range(1,5000) AS i CREATE (:N) WITH count(*) AS c MATCH (n:N) CREATE (:N) RETURN count(*)',
      [[5000]],
      10_000,
      0,
    ],
    ['UNWIND range(1,5000) AS i CREATE (n:N) RETURN i LIMIT 1', [[1]], 5000, 0],
    ['CREATE (a)-[r:R]->(b) WITH a, r DELETE a WITH r DELETE r', [], 1, 0],
  ])('%s', async (text, expected, vertices, edges) => {
    expect(await rows(text)).toEqual(expected);
    expect([await db.vertexCount(), await db.edgeCount()]).toEqual([vertices, edges]);
  });
});

describe('optional matches', () => {
  it.each([
    ['MATCH (p:P) OPTIONAL MATCH (p)-->(q) RETURN count(*), count(q)', [[1, 0]]],
    ['MATCH (p:P) OPTIONAL MATCH (p)-[r*]->(q) RETURN count(*), count(r), collect(q)', [[1, 0, []]]],
    ['MATCH (p:P) OPTIONAL MATCH (p)-->(q) OPTIONAL MATCH (q)-->(s) RETURN count(*), count(s)', [[1, 0]]],
    ['MATCH (p:P) OPTIONAL MATCH (p)-->(q) MATCH (q) RETURN count(*)', [[0]]],
    ['MATCH (p:P) OPTIONAL MATCH (p) WHERE p.x = 1 RETURN count(p)', [[1]]],
  ])('%s', async (text, expected) => {
    await db.query('CREATE (:P)');
    expect(await rows(text)).toEqual(expected);
  });

  it('keep the order of their rows across batches', async () => {
    await db.query(
      'UNWIND range(0, 9999) AS i CREATE (n:N {i: i}) WITH n WHERE n.i % 3 = 0 CREATE (n)-[:R]->(:M {i: n.i})',
    );
    expect(await rows('MATCH (n:N) OPTIONAL MATCH (n)-->(m) RETURN n.i, m.i')).toEqual(
      Array.from({ length: 10_000 }, (_, i) => [i, i % 3 === 0 ? i : null]),
    );
  });
});

describe('a self-loop', () => {
  it.each([
    'MATCH (a:N) RETURN size([(a)--(b) | b])',
    'MATCH (a:N) RETURN COUNT { (a)--() }',
    'MATCH (a:N)--() RETURN count(*)',
    'MATCH (a:N)--(a) RETURN count(*)',
    'MATCH ()-[r]-() RETURN count(r)',
    'MATCH (a:N)-[*]-(b) RETURN count(*)',
    'MATCH ()-[r]->() WITH r MATCH ()-[r]-() RETURN count(*)',
    'MATCH p = ALL SHORTEST (a:N)-[*]-(a) RETURN count(p)',
  ])('is met once by %s', async (text) => {
    await db.query('CREATE (a:N)-[:R]->(a)');
    expect(await rows(text)).toEqual([[1]]);
  });
});

describe('values', () => {
  it('keeps floats apart from integers', async () => {
    expect(await rows('RETURN floor(5.5)/2, 5/$i, 5/$f', { i: 2, f: float(2) })).toEqual([[2.5, 2, 2.5]]);
    await db.addVertex('N', { f: float(2) });
    expect(await rows('MATCH (n) RETURN 5 / n.f, 5 / sum(n.f), 5 / [x IN [n.f] | x][0]')).toEqual([
      [2.5, 2.5, 2.5],
    ]);
  });

  it.each([
    '4611686018427387904 * 2',
    '9223372036854775807 + 1',
    '-9223372036854775808 / -1',
    'abs(-9223372036854775808)',
  ])('refuses the overflow of %s', async (text) => {
    await expect(db.query(`RETURN ${text}`)).rejects.toMatchObject({ kind: 'ArithmeticError', line: 1 });
  });

  it('counts strings by code point', async () => {
    expect(await rows("RETURN size('a😀'), substring('😀b', 1), reverse('a😀'), '😀' > '\\uFFFF'")).toEqual([
      [2, 'b', '😀a', true],
    ]);
  });

  it('searches a long list as it does a short one', async () => {
    const list = Array.from({ length: 100 }, (_, i) => i);
    const text = "UNWIND [1, 1.0, 100, 'a', null, 0.0/0.0, [1]] AS x RETURN x IN $list";
    expect((await rows(text, { list })).flat()).toEqual([true, true, false, false, null, false, false]);
    expect((await rows(text, { list: [...list, NaN, null] })).flat()).toEqual([
      true,
      true,
      null,
      null,
      null,
      null,
      null,
    ]);
  });

  it('gives each row its own copy', async () => {
    const list = [1];
    await db.query('CREATE (:N {list: $list})', { list });
    list.push(2);
    const [[first], [second]] = await rows('MATCH (n) UNWIND [1, 2] AS i RETURN n');
    first.properties.list.push(3);
    expect(second.properties.list).toEqual([1]);
    expect(await rows('MATCH (n) RETURN n.list')).toEqual([[[1]]]);
  });

  it('takes __proto__ as any other name', async () => {
    const { rows: found } = await db.query(
      'CREATE (n:__proto__ {__proto__: 1}) RETURN n.__proto__ AS __proto__, properties(n) AS p',
    );
    expect(JSON.stringify(found)).toBe('[{"__proto__":1,"p":{"__proto__":1}}]');
  });

  it('reads the clock anew each time that a cached plan runs', async () => {
    const [[before]] = await rows('RETURN timestamp()');
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect((await rows('RETURN timestamp()'))[0][0]).toBeGreaterThan(before);
  });
});

describe('the cypher tag', () => {
  it('binds values, and splices only other templates', async () => {
    const name = "x'}) DETACH DELETE n //";
    await db.query(cypher`CREATE (:N {name: ${name}, n: ${1}})`);
    const condition = cypher`n.name = ${name} AND n.n < ${2}`;
    expect(
      (await db.query(cypher`MATCH (n) WHERE ${condition} RETURN n.name AS name, ${3}AS three`)).rows,
    ).toEqual([{ name, three: 3 }]);
  });
});

describe('parameters', () => {
  it('may be a Map', async () => {
    expect(await rows('RETURN $a', new Map([['a', 1]]))).toEqual([[1]]);
  });

  it('are not taken for the options of a template', async () => {
    await expect(db.query(cypher`RETURN ${1}`, { timeout: 5 })).rejects.toThrow(/third argument/);
    expect((await db.query(cypher`RETURN $timeout + ${1} AS n`, { timeout: 5 })).rows).toEqual([{ n: 6 }]);
  });
});

describe('a script', () => {
  it('runs nothing if a later statement is not valid', async () => {
    await expect(db.execute('CREATE ();\nRETURN nobody')).rejects.toMatchObject({
      kind: 'SyntaxError',
      line: 2,
    });
    expect(await db.vertexCount()).toBe(0);
  });

  it('stops at the first statement that fails', async () => {
    await expect(db.execute('CREATE ();\nCREATE ({x: 1 / 0});\nCREATE ()')).rejects.toMatchObject({
      kind: 'ArithmeticError',
      line: 2,
    });
    expect(await db.vertexCount()).toBe(1);
  });
});

describe('EXPLAIN and PROFILE', () => {
  it('EXPLAIN runs nothing, and needs no parameters', async () => {
    const { plan, rows: none } = await db.query('EXPLAIN CREATE (n:N {x: $x}) RETURN n');
    expect(String(plan)).toMatch(/^Result n\nBarrier.*\nCreate \(n:N\)/);
    expect([none, await db.vertexCount()]).toEqual([[], 0]);
  });

  it('PROFILE gives the rows and the time of each operator, inside subqueries too', async () => {
    await db.query('UNWIND range(1, 10) AS i CREATE (:N {i: i})-[:R]->(:M)');
    const { plan, rows: found } = await db.query(
      'PROFILE MATCH (n:N) WHERE n.i > 7 RETURN [(n)-->(m) | m] AS ms',
    );
    const flatten = (node: typeof plan & object): (typeof node)[] => [
      node,
      ...node.children.flatMap(flatten),
    ];
    expect(found).toHaveLength(3);
    expect(flatten(plan!).map(({ operator, rows }) => `${operator} ${rows}`)).toEqual([
      'Result 3',
      'Project 3',
      'Filter 3',
      'Scan 10',
      'Expand 3',
    ]);
    expect(flatten(plan!).every(({ time }) => time! >= 0)).toBe(true);
  });
});

describe('a filter on a property against a constant', () => {
  const PLAIN = [-1, 0, -0, 1, 1.5, 2, NaN, Infinity, null];

  it.each([[PLAIN], [[...PLAIN, float(1), 2n ** 60n, '1', [1]]]])(
    'keeps the rows for which the comparison is true',
    async (values) => {
      await db.query('UNWIND $values AS v CREATE ({v: v})', { values });
      for (const operator of ['<', '<=', '=', '<>', '>=', '>']) {
        for (const bound of [0, 1, 1.5, NaN, float(1), '1', null]) {
          const all = await rows(`MATCH (n) RETURN id(n), n.v ${operator} $bound`, { bound });
          expect(await rows(`MATCH (n) WHERE n.v ${operator} $bound RETURN id(n), true`, { bound })).toEqual(
            all.filter(([, outcome]) => outcome === true),
          );
        }
      }
    },
  );

  it('sees each write to many rows, as a snapshot does not', async () => {
    const count = 'MATCH (n) WHERE n.v > 0 RETURN count(*) AS n';
    await db.query('UNWIND range(1, 1000) AS i CREATE ({u: 0, v: 1})');
    await using snapshot = await db.snapshot();
    await db.transaction(async (tx) => {
      expect((await tx.query(count)).rows).toEqual([{ n: 1000 }]);
      await tx.query('MATCH (n) WHERE id(n) % 2 = 0 SET n = {v: -1, u: 1}');
      expect((await tx.query(count)).rows).toEqual([{ n: 500 }]);
    });
    expect((await snapshot.query(count)).rows).toEqual([{ n: 1000 }]);
  });
});

describe('plans', () => {
  const operators = async (text: string) => {
    const lines: string[] = [];
    for (let node = (await db.query(`EXPLAIN ${text}`)).plan; node; node = node.children[0])
      lines.unshift(`${node.operator} ${node.details}`);
    return lines.join('\n');
  };

  beforeEach(async () => {
    await db.query(`CREATE (a:A {n: 1, s: 'x'})-[:R {w: 1}]->(b:B {n: 2, s: 'y'}), (a)-[:R {w: 2}]->(b),
      (a)-[:R {w: 3}]->(:C {n: 3}), (a)-[:R {w: 4}]->(a)`);
  });

  it('read what the sort does not need after the limit', async () => {
    const text = 'MATCH (v) RETURN v.s AS s, v.n AS n ORDER BY n DESC SKIP 1 LIMIT 1';
    expect(await rows(text)).toEqual([['y', 2]]);
    expect(await operators(text)).toMatch(/Project v\.n.*\nTop.*\nSlice.*\nProject v\.s/);
  });

  it.each(['i', 'i % 7', '-(i / 100) * 0.5', 'CASE i WHEN 4000 THEN 0.0 / 0 WHEN 9 THEN null ELSE i END'])(
    'keep the top that a whole sort by %s starts with',
    async (key) => {
      for (const direction of ['ASC', 'DESC']) {
        const text = `UNWIND range(0, 5000) AS i RETURN i ORDER BY ${key} ${direction}`;
        expect(await rows(`${text} SKIP 2 LIMIT 9`)).toEqual((await rows(text)).slice(2, 11));
      }
    },
  );

  it('count the edges that pass a condition without listing them', async () => {
    const text =
      'MATCH (a:A) WITH a LIMIT 1 UNWIND [1, 2] AS i MATCH (a)-[r]-(b:!C) WHERE r.w > 1 RETURN count(*)';
    expect(await rows(text)).toEqual([[4]]);
    expect(await operators(text)).toMatch(/Degree .* WHERE .* AND /);
  });
});
