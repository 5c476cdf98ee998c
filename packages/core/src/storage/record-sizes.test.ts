import { type Backend, Graph } from '@edgewise/core';
import { sqlite } from '@edgewise/sqlite';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/command.js';
import { all, openGraph } from '../../../../test/graphs.js';
import { intercepted } from '../../../../test/intercept.js';
import { hostOf } from '../plugin.js';
import { batchesOf } from './cursors.js';
import { keyIn, prefixRange, Space } from './keyspace.js';
import { BATCH_BYTES, boundedStretches, recordSizes } from './record-sizes.js';
import { emptySpace } from '../kernel/catalog/install.js';

const TEXT = 'x'.repeat(500_000);

const fresh = () => sqlite(join(scratchFolder(), 'graph.db'));

const sizesIn = (db: Graph, kind: 'vertex' | 'edge', ids: number[]) =>
  hostOf(db).scope.read(async ({ view }) => recordSizes(view, kind, ids));

const entriesIn = (db: Graph) =>
  hostOf(db).scope.read(async ({ view }) =>
    (await all(batchesOf(view.scanEntries([prefixRange(keyIn(Space.recordSizes))], false)))).flatMap(
      ({ keys }) => keys,
    ),
  );

/** Tells how many large values the backend has given in one call at most. */
function watched(backend: Backend) {
  const seen = { most: 0 };
  const watching = intercepted(backend, (call, proceed) => {
    const answer = proceed();
    if (/\.propert(y|ies)$/.test(call)) {
      const large = (answer as { values?: unknown[] }[]).filter(
        (item) => (item as unknown) === TEXT || item?.values?.includes(TEXT),
      );
      seen.most = Math.max(seen.most, large.length);
    }
    return answer;
  });
  return { watching, seen };
}

it('cuts sizes into stretches that fit, and gives one that does not fit a stretch of its own', () => {
  const half = BATCH_BYTES / 2;
  expect(boundedStretches([0, half, half, 0, half, 8 * half, 0, 1])).toEqual([
    [0, 4],
    [4, 5],
    [5, 7],
    [7, 8],
  ]);
  expect(boundedStretches([0, 0])).toEqual([[0, 2]]);
});

it('notes large records as they come, change and go, and nothing for small ones', async () => {
  const db = await openGraph(fresh());
  await db.query('UNWIND range(1, 300) AS k CREATE (:A {k: k})-[:R {k: k}]->()');
  expect(await entriesIn(db)).toEqual([]);

  const [{ a, r }] = (
    await db.query(
      'MATCH (a {k: 200})-[r]->() SET a.text = $t, r.text = left($t, 3000) RETURN id(a) AS a, id(r) AS r',
      { t: TEXT },
    )
  ).rows as { a: number; r: number }[];
  expect(await sizesIn(db, 'vertex', [a - 1, a, a + 1])).toEqual([0, 2 ** 20, 0]);
  expect(await sizesIn(db, 'edge', [r, r + 1])).toEqual([2 ** 13, 0]);

  await db.query('MATCH (a {k: 200})-[r]->() REMOVE a.text DELETE r');
  expect(await entriesIn(db)).toEqual([keyIn(Space.recordSizes)]);
});

it.each([
  ['a filter', (db: Graph) => db.query("MATCH (d) WHERE d.text STARTS WITH 'y' RETURN d.k")],
  [
    'a list of elements',
    (db: Graph) => db.query('MATCH (d) WITH collect(d) AS all UNWIND all AS d RETURN max(size(d.text))'),
  ],
  ['edges', (db: Graph) => all(db.edges())],
  ['a search by value', (db: Graph) => all(db.vertices({ where: { text: 'y' } }))],
  ['a modulator', (db: Graph) => db.g.V().order().by('k').dedup().by('text').id().toList()],
  [
    'an index on the large key',
    (db: Graph) =>
      db.execute('CREATE INDEX FOR (d:Doc) ON (d.text); MATCH (d:Doc) WHERE d.text > $t RETURN d.k', {
        t: TEXT,
      }),
  ],
  ['a constraint', (db: Graph) => db.query('CREATE CONSTRAINT FOR (d:Doc) REQUIRE d.k IS NOT NULL')],
  ['an update', (db: Graph) => db.query('MATCH (d:Doc) SET d.seen = true, d:Seen')],
  ['a removal', (db: Graph) => db.query('MATCH (d) DETACH DELETE d')],
  ['a backup', (db: Graph) => db.backup(fresh())],
])('%s reads a few large records at a time, also behind many small ones', async (_, call) => {
  const { watching, seen } = watched(fresh());
  const db = await openGraph(watching, { cacheSize: 0 });
  await db.execute(
    `UNWIND range(1, 1500) AS k CREATE (:Doc {k: k});
     UNWIND range(1, 20) AS k CREATE (:Doc {k: k, text: $t})-[:R {text: $t}]->()`,
    { t: TEXT },
  );
  await call(db);
  expect(seen.most).toBe(8);
});

it('a transaction notices the first large records, which it has written itself', async () => {
  const { watching, seen } = watched(fresh());
  const db = await openGraph(watching, { cacheSize: 0 });
  await db.query('UNWIND range(1, 20) AS k CREATE (:Doc {k: k})');
  await db.transaction(async (tx) => {
    await tx.query('MATCH (d:Doc) RETURN d');
    await tx.query('MATCH (d:Doc) SET d.text = $t', { t: TEXT });
    await tx.query('MATCH (d:Doc) RETURN collect(d)');
  });
  expect(seen.most).toBe(8);
});

it('a repair measures a graph that has no notes, which is sound without them', async () => {
  const db = await openGraph(fresh());
  const { id } = await db.addVertex('Doc', { text: TEXT });
  await hostOf(db).scope.write((writer) => emptySpace(writer, Space.recordSizes));
  expect([await sizesIn(db, 'vertex', [id]), (await db.check()).ok]).toEqual([[0], true]);
  await db.check({ repair: true });
  expect(await sizesIn(db, 'vertex', [id])).toEqual([2 ** 20]);
});
