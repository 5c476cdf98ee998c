import { open } from '@edgewise/node';
import { expect, test } from 'vitest';
import { graphOf, type Link, upTo } from '../test/graphs.js';
import * as algo from './index.js';

const count = async (graph: Parameters<typeof algo.pageRank>[0]) =>
  (await algo.weaklyConnectedComponents(graph)).count;

test('a projection is never stale: after a commit, in a transaction, or on an old snapshot', async () => {
  const db = await graphOf(upTo(4), []);
  await using old = await db.snapshot();
  expect(await count(db)).toBe(4);
  await db.addEdge(1, 2, 'E');
  expect([await count(db), await count(old), await count(db)]).toEqual([3, 4, 3]);
  const tx = await db.begin();
  await tx.addEdge(2, 3, 'E');
  expect([await count(tx), await count(db)]).toEqual([2, 3]);
  await tx.rollback();
  const { rows } = await db.query(`MATCH (a), (b) WHERE id(a) = 3 AND id(b) = 4 CREATE (a)-[:E]->(b) WITH a
    CALL algo.weaklyConnectedComponents() YIELD value RETURN count(DISTINCT value) AS n`);
  expect([rows, await count(db)]).toEqual([[{ n: 2 }], 2]);
});

test('projections are shared with procedures, bounded in number, and released', async () => {
  const db = await graphOf(upTo(3), [[1, 2]]);
  const phases = async () => {
    const seen = new Set<string>();
    await algo.pageRank(db, { onProgress: ({ phase }) => seen.add(phase) });
    return [...seen];
  };
  await db.query('CALL algo.degreeCentrality()');
  expect(await phases()).toEqual(['running']);
  for (const edgeLabel of 'abcdef') await algo.pageRank(db, { edgeLabel });
  expect(algo.releaseProjections(db)).toBe(4);
  expect(await phases()).toEqual(['projecting', 'running']);
  expect((await db.query('CALL algo.releaseProjections()')).rows).toEqual([{ released: 1 }]);
});

test('labels choose a part, whatever the ids', async () => {
  const far = 2 ** 40;
  const db = await graphOf(
    [5, 900, far],
    [
      [5, far],
      [far, 900],
    ],
  );
  const other = await db.addVertex('Other');
  await db.addEdge(5, other.id, 'E');
  await db.addEdge(5, 900, 'F');
  const degrees = await algo.degreeCentrality(db, { vertexLabel: 'V', edgeLabel: ['E'] });
  expect(degrees.top(2)).toEqual([
    { id: far, value: 2 },
    { id: 5, value: 1 },
  ]);
  expect(degrees.get(other.id)).toBeUndefined();
  await expect(algo.bfs(db, { source: other.id, vertexLabel: 'V' })).rejects.toThrow(/vertexLabel/);
});

test('nothing recurses, and a long run reports progress and stops at a signal', async () => {
  const ids = upTo(1_000_000);
  const db = await graphOf(
    ids,
    ids.slice(1).map((id): Link => [id - 1, id]),
  );
  expect((await algo.dfs(db, { source: 1 })).get(ids.length)).toBe(ids.length - 1);
  expect((await algo.stronglyConnectedComponents(db)).count).toBe(ids.length);
  expect((await algo.topologicalSort(db)).at(-1)).toBe(ids.length);
  expect((await algo.shortestPath(db, { source: 1, target: ids.length }))!.edges).toHaveLength(
    ids.length - 1,
  );
  const controller = new AbortController();
  const onProgress = ({ fraction }: algo.Progress) => fraction > 0 && controller.abort();
  await expect(
    algo.betweennessCentrality(db, { signal: controller.signal, onProgress }),
  ).rejects.toMatchObject({ code: 'ABORTED' });
  await expect(db.query('CALL algo.closenessCentrality()', {}, { timeout: 20 })).rejects.toMatchObject({
    code: 'TIMEOUT',
  });
});

test('bad input gets an error that names it', async () => {
  const db = await graphOf(upTo(3), [
    [1, 2, -1],
    [2, 3],
    [3, 2],
  ]);
  await expect(algo.dijkstra(db, { source: 1, weight: 'w' })).rejects.toThrow(
    /w of the edge 1 is the integer -1/,
  );
  await db.updateEdge(1, { w: 'far' });
  await expect(algo.pageRank(db, { weight: 'w' })).rejects.toThrow(/the string "far"/);
  await db.updateEdge(1, { w: 2 });
  await expect(algo.louvain(db, { weight: 'w' })).rejects.toThrow(/edge 2 has no property w/);
  expect((await algo.dijkstra(db, { source: 1, weight: 'w', defaultWeight: 5 })).get(3)).toBe(7);
  await expect(algo.bfs(db, { source: 9 })).rejects.toMatchObject({ code: 'VERTEX_NOT_FOUND' });
  await expect(algo.aStar(db, { source: 1, target: 3 })).rejects.toThrow(
    /vertex 1 needs the properties latitude/,
  );
  await expect(algo.topologicalSort(db)).rejects.toThrow('3 → 2 → 3');
  await expect(db.query('CALL algo.bfs()')).rejects.toThrow(/needs the option source/);
  await expect(db.query('CALL algo.pageRank({dampning: 1})')).rejects.toThrow(/no option dampning/);
});

const STARTS: Record<string, string> = {
  bfs: 'source: a',
  dfs: 'source: a',
  dijkstra: 'source: id(a)',
  kHopNeighborhood: 'source: a, hops: 1',
  anyPath: 'source: a, target: b',
  shortestPath: 'source: a, target: b',
  aStar: 'source: a, target: b',
  jaccardSimilarity: 'source: a, target: b',
};

test.each(algo.algorithmsPlugin().procedures!)(
  '$name is a function too, and gives rows',
  async ({ name, outputs }) => {
    const short = name.replace('algo.', '');
    expect(algo).toHaveProperty(short);
    await using db = await open();
    const call = `CALL ${name}(${STARTS[short] ? `{${STARTS[short]}}` : ''}) YIELD ${outputs.map((field) => field.name)} RETURN *`;
    if (!STARTS[short] && short !== 'releaseProjections') expect((await db.query(call)).rows).toEqual([]);
    await db.query(
      'CREATE (a:A)-[:E]->(b:B)-[:E]->(c), (a)-[:E]->(c) FOREACH (v IN [a, b, c] | SET v.latitude = 1, v.longitude = id(v))',
    );
    const { rows } = await db.query(`MATCH (a:A), (b:B) ${call}`);
    for (const field of outputs) expect(rows[0][field.name] ?? null).not.toBeNull();
  },
);

test('a value is a float or an integer as its algorithm says', async () => {
  const db = await graphOf(upTo(3), [
    [1, 2],
    [2, 3],
  ]);
  const { rows } = await db.query(
    `CALL algo.betweennessCentrality() YIELD node, value AS between WITH * WHERE between > 0
     CALL algo.bfs({source: node}) YIELD value RETURN between, max(value) AS depth`,
    {},
    { integers: 'bigint' },
  );
  expect(rows).toEqual([{ between: 1, depth: 1n }]);
});

test('the ids that a query gives as bigints name vertices', async () => {
  const db = await graphOf(upTo(3), [[1, 2]]);
  const { rows } = await db.query(
    'MATCH (a)-->(b) RETURN id(a) AS source, id(b) AS target',
    {},
    { integers: 'bigint' },
  );
  const ends = rows[0] as { source: number; target: number };
  expect((await algo.shortestPath(db, ends))!.vertices).toEqual([1, 2]);
  expect((await algo.dijkstra(db, { source: ends.source, maxCost: Infinity })).size).toBe(2);
  expect((await algo.pageRank(db, { sources: [ends.target, 2] })).get(2)).toBeCloseTo(1);
});

test('betweenness counts more paths than a float can, and over weights that rounding loses', async () => {
  // A chain of diamonds, in which every third vertex lies on all paths that pass it.
  const ids = upTo(3 * 1030 + 1);
  const joints = ids.filter((id) => id % 3 === 1);
  const diamonds = joints.slice(1).flatMap((id) =>
    [id - 2, id - 1].flatMap((side): Link[] => [
      [id - 3, side],
      [side, id],
    ]),
  );
  const scores = await algo.betweennessCentrality(await graphOf(ids, diamonds));
  expect(joints.map((id) => scores.get(id))).toEqual(joints.map((id) => (id - 1) * (ids.length - id)));
  expect(scores.get(2)).toBe((ids.length - 3) / 2);

  const chain = await graphOf(upTo(4), [
    [1, 2, 1],
    [2, 3, 1e-20],
    [3, 4, 1],
  ]);
  const weighted = await algo.betweennessCentrality(chain, { weight: 'w', direction: 'both' });
  expect(upTo(4).map((id) => weighted.get(id))).toEqual([0, 2, 2, 0]);
});

test('labels settle when they change in turn', async () => {
  const db = await graphOf(upTo(4), [
    [1, 2],
    [3, 4],
  ]);
  const communities = await algo.labelPropagation(db, { synchronous: false });
  expect(communities.count).toBe(2);
  expect([...communities]).toEqual([
    [1, 2],
    [2, 2],
    [3, 4],
    [4, 4],
  ]);
});
