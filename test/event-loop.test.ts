import { sqlite } from '@edgewise/sqlite';
import { searchPlugin } from '@edgewise/search';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from './command.js';
import { openGraph } from './graphs.js';
import { intercepted } from './intercept.js';

const SIZE = 9000;

/** The items of a call to the store, which are its ids or keys. */
function itemsIn(args: unknown[]): number {
  const items = args.map((one) => (one as { ids?: unknown } | undefined)?.ids ?? one).find(Array.isArray);
  return items?.length ?? 0;
}

it('no long work hands the store more than a few thousand items between two turns of the event loop', async () => {
  // The clock runs by the work that is done, so the count is the same on any machine.
  const work = { done: 0, atLastTurn: 0, most: 0 };
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => work.done / 100);
  let next = setImmediate(function turn() {
    work.atLastTurn = work.done;
    next = setImmediate(turn);
  });
  onTestFinished(() => void (clock.mockRestore(), clearImmediate(next)));

  const backend = intercepted(sqlite(join(scratchFolder(), 'graph.db')), (call, proceed, _, args) => {
    if (/\.(properties|property|entries|setEntries|removeVertices|removeEdges)$/.test(call))
      work.done += itemsIn(args);
    work.most = Math.max(work.most, work.done - work.atLastTurn);
    return proceed();
  });
  const db = await openGraph(backend, { plugins: [searchPlugin()] });
  await db.query(
    "CREATE (h:Hub) WITH h UNWIND range(1, $SIZE) AS k CREATE (h)-[:R]->(:A {k: k, text: 'word'})",
    { SIZE },
  );

  const calls = {
    index: () => db.query('CREATE INDEX keys FOR (a:A) ON (a.k)'),
    textIndex: () => db.query('CREATE FULLTEXT INDEX words FOR (a:A) ON EACH [a.text]'),
    check: () => db.check(),
    dropIndex: () => db.query('DROP INDEX words'),
    removeHub: () => db.query('MATCH (h:Hub) DETACH DELETE h'),
    removeAll: () => db.query('MATCH (a) DELETE a'),
  };
  const stalling = [];
  for (const [name, call] of Object.entries(calls)) {
    await new Promise((resolve) => setTimeout(resolve));
    const start = work.done;
    work.most = 0;
    await call();
    expect(work.done - start, name).toBeGreaterThanOrEqual(SIZE);
    if (work.most > 5000) stalling.push(`${name}: ${work.most}`);
  }
  expect(stalling).toEqual([]);
});
