import type { Graph, ReadableGraph } from '@edgewise/core';
import { open } from '@edgewise/node';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Random } from '../conformance/src/suite/harness/random.js';
import { kept, openGraph, places } from './graphs.js';
import { intercepted } from './intercept.js';

const { freshBackend } = places();

/** Few vertices, spread over several pages of the cache. */
const SETUP = `CREATE INDEX FOR (n:Spot) ON (n.value);
  UNWIND range(1, 1000) AS i CREATE (:Spot {i: i, value: i % 5});
  MATCH (n:Spot) WHERE n.i % 90 <> 0 DELETE n;
  CREATE (:Clock {time: 0})`;

const WRITES = [
  'MATCH (n:Spot {i: $a}) SET n.value = $value',
  'MATCH (n:Spot {i: $a}) SET n:Marked',
  'MATCH (n:Spot {i: $a}) REMOVE n:Marked, n.value',
  'MATCH (n:Spot {i: $a}), (m:Spot {i: $b}) CREATE (n)-[:TO {value: $value}]->(m)',
  'MATCH (:Spot {i: $a})-[e]->() SET e.value = $value',
  'MATCH (:Spot {i: $a})<-[e]-() DELETE e',
  'MATCH (n:Spot {i: $a}) DETACH DELETE n CREATE (:Spot {i: $a})',
];

const READS = [
  'MATCH (n:Spot {value: $value}) RETURN id(n) AS id ORDER BY id',
  'MATCH (n:Marked) RETURN n ORDER BY id(n)',
  'MATCH (:Spot {i: $a})-[e]-(m) RETURN e, m.value AS value ORDER BY id(e)',
  'MATCH (:Spot {i: $a})-[e:TO]-(m) RETURN e, m.value AS value ORDER BY id(e)',
  'MATCH (n:Spot) RETURN id(n) AS id, n.value AS value, COUNT { (n)<--() } AS degree ORDER BY id',
  'MATCH ()-[e:TO]->() RETURN count(e) AS edges, sum(e.value) AS sum',
];

const timeOf = async (db: ReadableGraph) =>
  (await db.query<{ time: number }>('MATCH (c:Clock) RETURN c.time AS time')).rows[0].time;

it.each([
  ['sqlite', 1e6],
  ['sqlite', 20_000],
  ['level', 1e6],
  ['level', 20_000],
] as const)(
  'readers on %s see exactly one commit, however calls interleave (cache size %i)',
  async (kind, cacheSize) => {
    const random = new Random(cacheSize);
    const someParams = () => ({
      a: 90 * (1 + random.below(11)),
      b: 90 * (1 + random.below(11)),
      value: random.below(5),
    });
    const dawdle = async () => {
      for (let turns = random.below(4); turns > 1; turns--) await setImmediate();
    };
    const slow = intercepted(await freshBackend(kind), (call, proceed) =>
      /\.(scan|neighbors|scanEntries)$/.test(call) ? proceed() : dawdle().then(proceed).finally(dawdle),
    );
    const graphs: Graph[] = [];
    while (graphs.length < (slow.capabilities.shared ? 2 : 1))
      graphs.push(await openGraph(slow, { cacheSize }));
    const model = await kept(open());
    for (const db of [model, graphs[0]]) await db.execute(SETUP);
    /** The model at each time. */
    const history = [await model.snapshot()];
    let acknowledged = 0;
    let isWriting = true;
    let reads = 0;

    async function write() {
      while (acknowledged < 80) {
        const [text, params, commits] = [random.pick(WRITES), someParams(), random.below(4) > 0];
        const tick = `${text} WITH count(*) AS changes MATCH (c:Clock) SET c.time = c.time + 1`;
        if (commits) await model.query(tick, params).then(async () => history.push(await model.snapshot()));
        const tx = await random.pick(graphs).begin();
        await tx.query(tick, params);
        await tx.query(random.pick(READS), params);
        await (commits ? tx.commit() : tx.rollback());
        if (commits) acknowledged++;
      }
    }

    async function read() {
      while (isWriting) {
        const earliest = acknowledged;
        const snapshot = await random.pick(graphs).snapshot();
        const time = await timeOf(snapshot);
        expect(time).toBeGreaterThanOrEqual(earliest);
        for (let left = random.below(20); left >= 0; left--, reads++) {
          const [text, params] = [random.pick(READS), someParams()];
          expect((await snapshot.query(text, params)).rows, text).toEqual(
            (await history[time].query(text, params)).rows,
          );
          await setImmediate();
        }
        await snapshot.close();
      }
    }

    await Promise.all([write().finally(() => (isWriting = false)), read(), read()]);
    expect(reads).toBeGreaterThan(80);
    expect((await graphs[0].info()).cache.hits).toBeGreaterThan(0);
  },
);

it('the neighbours that are cached for all labels answer for some', async () => {
  let asked = 0;
  const backend = intercepted(await freshBackend('level'), (call, proceed) => {
    if (call === 'read.neighbors') asked++;
    return proceed();
  });
  const db = await openGraph(backend);
  await db.query('CREATE (a {k: 1})-[:A]->(b {k: 2}), (a)-[:B]->(a), (a)-[:C]->({k: 3}), (b)-[:A]->(a)');
  const ends = async (start: number, labels: string) =>
    (
      await db.query(`MATCH (v {k: ${start}}) WITH v LIMIT 1 MATCH (v)-[${labels}]->(w) RETURN w.k`)
    ).rows.flatMap(Object.values);
  expect(await ends(1, '')).toEqual([2, 1, 3]);
  asked = 0;
  expect([await ends(1, ':B'), await ends(1, ':C|A'), await ends(1, ':D'), asked]).toEqual([
    [1],
    [2, 3],
    [],
    0,
  ]);
  expect([await ends(2, ':A'), asked]).toEqual([[1], 1]);
});
