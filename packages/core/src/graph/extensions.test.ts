import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';

let db: Graph;

// 1 → 2 → 4 → 1 and 1 → 3 → 4, with 5 apart.
beforeEach(async () => {
  db = await Graph.open(memory());
  await db.query(`
    CREATE (a:A {k: 1}), (b:B {k: 2}), (c:A:B {k: 3}), (d:C {k: 4}), ({k: 5}),
      (a)-[:R {w: 1}]->(b)-[:R {w: 2}]->(d), (a)-[:R {w: 3}]->(c)-[:S {w: 4}]->(d), (d)-[:T {w: 5}]->(a)`);
});
afterEach(() => db.close());

/** Each case is a query and its rows, in any order. A row of one column is written as its value. */
function answers(cases: [string, unknown[]][]) {
  test.each(cases)('%s', async (text, expected) => {
    const { columns, rows } = await db.query(text);
    const actual = rows.map((row) =>
      columns.length === 1 ? row[columns[0]] : columns.map((name) => row[name]),
    );
    const sorted = (values: unknown[]) => values.map((value) => JSON.stringify(value)).sort();
    expect(sorted(actual)).toEqual(sorted(expected));
  });
}

describe('labels', () => {
  answers([
    ['MATCH (n:A|C) RETURN n.k', [1, 3, 4]],
    ['MATCH (n:(A|B)&!(A&B)) RETURN n.k', [1, 2]],
    ['MATCH (n:!%) RETURN n.k', [5]],
    ['MATCH (n IS A WHERE n IS NOT LABELED B) RETURN n.k', [1]],
    ['MATCH ()-[r:!R WHERE r.w > 4]->() RETURN r.w', [5]],
    ['MATCH ()-[r]->() WHERE r:S|T RETURN r.w', [4, 5]],
    [
      'MATCH (n {k: 2}) RETURN [x IN [n] WHERE x:A|B | x.k], [x IN [n] WHERE x:B|x.k], [x IN [n] | x:A|B]',
      [[[2], [2], [true]]],
    ],
    ['MATCH (n {k: 2}) RETURN size([x IN [n] WHERE x:A|B]), size([x IN [n] WHERE x:A|x])', [[1, 0]]],
  ]);
});

describe('paths', () => {
  const keys = '[n IN nodes(p) | n.k]';
  answers([
    [
      'MATCH ({k: 1})->(b), ({k: 1})<-(c), ({k: 5} WHERE NOT EXISTS { ({k: 5})-() }) RETURN b.k, c.k',
      [
        [2, 4],
        [3, 4],
      ],
    ],
    ['MATCH ({k: 1})-[:R]->{1,2}(b) RETURN b.k', [2, 3, 4]],
    ['MATCH ({k: 1})-[r WHERE r.w < 3]->*(b) RETURN [e IN r | e.w]', [[], [1], [1, 2]]],
    [
      'MATCH ({k: 1}) ((x)-[r]->(y) WHERE x.k < y.k){2} (b) RETURN [n IN y | n.k], size(r), b.k',
      [
        [[2, 4], 2, 4],
        [[3, 4], 2, 4],
      ],
    ],
    ['MATCH ({k: 1}) (-[:R]->()-[:S]->)+ (b) RETURN b.k', [4]],
    ['MATCH ACYCLIC ({k: 2})-->+(b) RETURN b.k', [4, 1, 3]],
    ['MATCH TRAIL ({k: 2})-->{4}(b) RETURN b.k', [4]],
    ['MATCH WALK ({k: 2})-->{4}(b) RETURN b.k', [4, 4]],
    ['MATCH REPEATABLE ELEMENTS ({k: 2})-[:R]->()<-[:R]-(b) RETURN b.k', [2]],
    [
      `MATCH p = ALL SHORTEST ({k: 1})-->+({k: 4}) RETURN ${keys}`,
      [
        [1, 2, 4],
        [1, 3, 4],
      ],
    ],
    [`MATCH ANY SHORTEST p = ({k: 2})-->+({k: 3}) RETURN ${keys}`, [[2, 4, 1, 3]]],
    [`MATCH SHORTEST 1 (p = ({k: 1})-[]-+({k: 4}) WHERE length(p) > 1) RETURN length(p)`, [2]],
    [`MATCH p = shortestPath(({k: 1})-[*]-({k: 4})) RETURN ${keys}`, [[1, 4]]],
    [
      `MATCH p = shortestPath(({k: 1})-[r*]-({k: 4})) WHERE all(e IN r WHERE e:R) RETURN ${keys}`,
      [[1, 2, 4]],
    ],
    [
      'MATCH (a {k: 1}), (b) WHERE b.k > 3 RETURN length(shortestPath((a)-[*]->(b))), size(allShortestPaths((a)-[*]->(b)))',
      [
        [2, 2],
        [null, 0],
      ],
    ],
    ['MATCH (n:C) WITH collect(n) AS ns UNWIND ns AS n MATCH (n)-->(m) RETURN m.k', [1]],
    ['MATCH (n:A) USING INDEX n:A(k) WHERE n.k = 3 RETURN n.k', [3]],
  ]);
});

describe('subqueries', () => {
  answers([
    [
      'MATCH (n:A) CALL { WITH n MATCH (n)-->(m) RETURN count(m) AS c } RETURN n.k, c',
      [
        [1, 2],
        [3, 1],
      ],
    ],
    [
      'MATCH (n:A) CALL (n) { MATCH (n)-->(m) WITH m ORDER BY m.k DESC LIMIT 1 RETURN n.k + m.k AS s } RETURN s',
      [4, 7],
    ],
    ['MATCH (n:A) CALL (n) { MATCH (n)-->(m) RETURN n.k + count(m) AS s } RETURN s', [3, 4]],
    [
      'MATCH (n:A) OPTIONAL CALL (*) { MATCH (n)-[:S]->() RETURN n AS m } RETURN n.k, m.k',
      [
        [1, null],
        [3, 3],
      ],
    ],
    ['MATCH (n:A) CALL { WITH n MATCH (n)-[:S]->(m) RETURN * } RETURN n.k, m.k', [[3, 4]]],
    [
      'UNWIND [1, 2] AS x CALL (x) { RETURN x AS y UNION RETURN 1 AS y } RETURN x, y',
      [
        [1, 1],
        [2, 2],
        [2, 1],
      ],
    ],
    ['CALL { MATCH (n:C) RETURN n UNION ALL RETURN {k: 9} AS n } RETURN n.k', [4, 9]],
    [
      'MATCH (n:A) RETURN COUNT { (n)-->() }, COLLECT { MATCH (n)-->(m) RETURN m.k ORDER BY m.k DESC }',
      [
        [2, [3, 2]],
        [1, [4]],
      ],
    ],
    ['MATCH (n) WHERE EXISTS { MATCH (n)-[:S]->() UNION MATCH (n)-[:T]->() } RETURN n.k', [3, 4]],
    [
      'MATCH (n:A) RETURN exists((n)-[:S]->()), exists(n.k), exists(n.other)',
      [
        [false, true, false],
        [true, true, false],
      ],
    ],
    ["OPTIONAL CALL db.labels() YIELD label WHERE label = 'Z' RETURN label", [null]],
  ]);
});

describe('expressions', () => {
  answers([
    ['MATCH (n:C) WITH n, 7 AS x RETURN n {.*, x, twice: n.k * 2}', [{ k: 4, x: 7, twice: 8 }]],
    [
      'MATCH (n:A)-->() RETURN n {.k, out: count(*)}',
      [
        { k: 1, out: 2 },
        { k: 3, out: 1 },
      ],
    ],
    ['RETURN reduce(s = 0, x IN [1, 2, 3] | s * 10 + x)', [123]],
    [
      "UNWIND [1, 2, 5, 9, null] AS x RETURN CASE x + 0 WHEN 1, 2 THEN 'a' WHEN > 8 THEN 'b' WHEN IS NULL THEN 'c' END",
      ['a', 'a', null, 'b', 'c'],
    ],
    [
      'RETURN 1 IS :: INTEGER, 1.0 IS :: INT | STRING, null IS :: INT, null IS TYPED INT NOT NULL, [1, null] IS NOT :: LIST<INT!>',
      [[true, false, true, false, true]],
    ],
    [
      String.raw`RETURN null IS TRUE, false IS FALSE, null IS NOT FALSE, 'e\u0301' IS NORMALIZED`,
      [[false, true, true, false]],
    ],
    [
      "RETURN trim(BOTH 'x' FROM 'xax'), trim(LEADING FROM ' a '), trim(TRAILING 'x' FROM 'xax'), trim(' a ')",
      [['a', 'a ', 'xa', 'a']],
    ],
    ["RETURN 'a' || 'b', [1] || [2], 1 != 2, DATE '2024-05-01'.month", [['ab', [1, 2], true, 5]]],
    [
      'WITH 3 AS a, 1 AS b RETURN (a)-(b), (a)<-(b), (a)--1, [a IN [3], b], 0 < a - b < 2',
      [[2, false, 4, [true, 1], false]],
    ],
    [
      'WITH 1 AS end, 2 AS order, {not: 3} AS case, 4 AS count RETURN CASE WHEN end < order THEN end END, case.not, count ORDER BY order',
      [[1, 3, 4]],
    ],
    [
      'CREATE (match:Return {where: 1})-[with:SET]->(is) RETURN match.where, with IS NULL, is IS NULL',
      [[1, false, false]],
    ],
    ['UNWIND [{k: 1}] AS x WITH x, x.k AS k, count(*) AS c WHERE [x IN [{k: 2}] | x.k] = [2] RETURN k', [1]],
  ]);
});

test('a chain of operators may be as long as the nesting limit allows', async () => {
  const { rows } = await db.query(`MATCH (n:C) RETURN 9000${' - n.k'.repeat(1200)} AS rest`);
  expect(rows).toEqual([{ rest: 4200 }]);
});

describe('clauses', () => {
  answers([
    ['FOR x IN [1, 2, 3] LET y = x * 2, z = y + 1 FILTER y > 2 RETURN z', [5, 7]],
    ['MATCH (n) ORDER BY n.k DESC OFFSET 1 LIMIT 2 RETURN collect(n.k)', [[4, 3]]],
    ['MATCH (n:A) RETURN n NEXT MATCH (n)-->(m) RETURN count(m)', [3]],
    ['MATCH (n:A) INSERT (:New) NEXT MATCH (m:New) RETURN count(*)', [2]],
    ['MATCH (n) RETURN n.k % 2 AS odd, sum(n.k) GROUP BY odd HAVING count(*) > 2', [[1, 9]]],
    ['MATCH (n) RETURN n.k % 2 + count(*) GROUP BY n.k % 2', [4, 2]],
    ['MATCH (n) RETURN count(*) GROUP BY n:A ORDER BY max(n.k) LIMIT 1', [2]],
    ['MATCH (n)-->() RETURN n.k, min(1) ORDER BY count(*) DESC LIMIT 1', [[1, 1]]],
    ['RETURN 1 AS a, 2 AS b UNION DISTINCT RETURN 2 AS b, 1 AS a', [[1, 2]]],
    ['MATCH (n:C) FOREACH (x IN [1, 2] | FOREACH (y IN [1, 2] | SET n.k = n.k + 1)) RETURN n.k', [8]],
    ['MATCH p = (:C)-->() FOREACH (n IN nodes(p) | MERGE (n)-[:TO]->(:New)) RETURN COUNT { (:New) }', [2]],
    [
      "MATCH (n:C) SET n['a' + 'b'] = 1, n IS D REMOVE n['k'] RETURN properties(n), labels(n)",
      [[{ ab: 1 }, ['C', 'D']]],
    ],
    ['MATCH (n {k: 5}) NODETACH DELETE n RETURN COUNT { () }', [4]],
    ['CYPHER 5 runtime=slotted MATCH (n) FINISH;', []],
  ]);
});
