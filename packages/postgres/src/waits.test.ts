import { Graph, type GraphOptions } from '@edgewise/core';
import pg from 'pg';
import { beforeAll, describe, expect, test, type TestContext, vi } from 'vitest';
import { all, codeOf } from '../../../test/graphs.js';
import { hasPostgres, type PostgresServer, startPostgres } from '../../../test/postgres-server.js';
import { executeAt } from '../test/execute.js';
import { proxyTo } from '../test/proxy.js';
import { postgres } from './index.js';

let server: PostgresServer;
beforeAll(async () => {
  server = await startPostgres();
  return () => server.stop();
});

const READ = 'MATCH (p:Person) RETURN p.name AS name';
const WRITE = 'CREATE (:Person)';
const SOON = { timeout: 50 };
const PATIENTLY = { timeout: 20_000, interval: 10 };

const codesOf = (...work: Promise<unknown>[]) => Promise.all(work.map(codeOf));

/** A graph with one person and no cache, behind a proxy. */
async function graphFor(onTestFinished: TestContext['onTestFinished'], options?: GraphOptions) {
  const url = server.freshUrl();
  const name = new URL(url).searchParams.get('graph');
  const proxy = await proxyTo(url, onTestFinished);
  const db = await Graph.open(postgres(proxy.url), { cacheSize: 0, ...options });
  onTestFinished(() => db.close());
  await db.addVertex('Person', { name: 'Ada' });

  async function lock(table: string) {
    const client = new pg.Client(server.url);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(`BEGIN; LOCK edgewise_${name}_${table}`);
    return () => client.query('ROLLBACK');
  }

  const blocked = `SELECT 1 FROM pg_locks WHERE NOT granted AND relation::regclass::text ~ '^edgewise_${name}_'`;
  const untilBlocked = (count: number) =>
    vi.waitFor(async () => expect((await executeAt(server.url, blocked)).rowCount).toBe(count), PATIENTLY);
  return { db, url, proxy, lock, untilBlocked };
}

const it = test.extend<{ graph: (options?: GraphOptions) => ReturnType<typeof graphFor> }>({
  graph: ({ onTestFinished }, use) => use((options) => graphFor(onTestFinished, options)),
});

describe.runIf(hasPostgres).concurrent('with a locked table', () => {
  it.for(['vertices', 'entries', 'state'])(
    '%s, timeout ends each call, on the server too',
    async (table, { graph }) => {
      const { db, lock, untilBlocked } = await graph({ lockTimeout: Infinity });
      const unlock = await lock(table);
      const target = postgres(server.freshUrl());
      const codes = await codesOf(
        db.query(READ, {}, SOON),
        db.query(WRITE, {}, SOON),
        db.execute(`${READ}; ${WRITE}`, {}, SOON),
        db.query("g.V().values('name')", {}, { ...SOON, language: 'gremlin' }),
        all(db.stream(READ, {}, SOON)),
        db.check(SOON),
        db.backup(target, SOON),
      );
      expect(codes).toEqual(Array(7).fill('TIMEOUT'));
      await untilBlocked(0);
      await unlock();
      expect(await target.exists()).toBe(false);
      await db.query(WRITE);
      expect(await db.vertexCount()).toBe(2);
    },
  );

  it.for([READ, WRITE])('a signal cancels %s on the server', async (text, { graph }) => {
    const { db, lock, untilBlocked } = await graph();
    await lock('vertices');
    const controller = new AbortController();
    const code = codeOf(db.query(text, {}, { signal: controller.signal }));
    await untilBlocked(1);
    controller.abort();
    expect(await code).toBe('ABORTED');
    await untilBlocked(0);
  });

  it('a stopped read leaves its snapshot to those who share it', async ({ graph }) => {
    const { db, lock, untilBlocked } = await graph();
    const snapshot = await db.snapshot();
    const unlock = await lock('vertices');
    const controller = new AbortController();
    const code = codeOf(db.query(READ, {}, { signal: controller.signal }));
    await untilBlocked(1);
    controller.abort();
    expect([await code, await codeOf(snapshot.query(READ, {}, SOON))]).toEqual(['ABORTED', 'TIMEOUT']);
    expect(await all(db.edges())).toEqual([]);
    await unlock();
    expect((await snapshot.query(READ)).rows).toEqual([{ name: 'Ada' }]);
  });

  it('a transaction goes on after stopped calls, without their writes', async ({ graph }) => {
    const { db, lock } = await graph({ lockTimeout: 60_000 });
    const unlock = await lock('labels');
    const tx = await db.begin();
    await tx.updateVertex(1, { name: 'Bo' });
    const calls = [tx.query(WRITE, {}, SOON), tx.execute(WRITE, {}, SOON), all(tx.stream(READ, {}, SOON))];
    expect(await codesOf(...calls)).toEqual(['TIMEOUT', 'TIMEOUT', 'TIMEOUT']);
    await unlock();
    await tx.commit();
    expect((await db.query(READ)).rows).toEqual([{ name: 'Bo' }]);
  });

  it('a transaction whose stopped call does not end is rolled back', async ({ graph }) => {
    const { db, lock, untilBlocked } = await graph({ lockTimeout: 0 });
    await lock('vertices');
    const tx = await db.begin();
    const controller = new AbortController();
    const code = codeOf(tx.query(READ, {}, { signal: controller.signal }));
    await untilBlocked(1);
    controller.abort();
    expect(await code).toBe('ABORTED');
    await expect(tx.commit()).rejects.toMatchObject({ code: 'CLOSED', cause: { code: 'ABORTED' } });
    await untilBlocked(0);
  });

  it.for(['snapshot', 'begin'] as const)('closing what %s gave cancels its call', async (kind, { graph }) => {
    const { db, lock, untilBlocked } = await graph();
    await lock('vertices');
    const scope = await db[kind]();
    const code = codeOf(scope.query(READ));
    await untilBlocked(1);
    await scope.close();
    expect(await code).toBe('CLOSED');
    await untilBlocked(0);
  });

  it('a writer gets LOCKED if that is the table of the lock', async ({ graph }) => {
    const { db, lock } = await graph({ lockTimeout: 100 });
    await lock('state');
    expect(await codesOf(db.query(WRITE), db.begin())).toEqual(['LOCKED', 'LOCKED']);
  });
});

describe.runIf(hasPostgres).concurrent('with a silent server', () => {
  it('reads go past connections that have fallen silent', async ({ graph }) => {
    const { db, proxy } = await graph();
    const snapshot = await db.snapshot();
    await db.vertexCount();
    proxy.silenceAll();
    const stuck = codeOf(snapshot.query(READ));
    await codeOf(db.query(READ, {}, { timeout: 600 }));
    expect((await db.query(READ)).rows).toEqual([{ name: 'Ada' }]);
    await snapshot.close();
    expect(await stuck).toBe('CLOSED');
  });

  it('a read that is given a silent connection from the pool tries another', async ({ graph }) => {
    const { db, proxy } = await graph();
    proxy.silenceAll();
    expect((await db.query(READ)).rows).toEqual([{ name: 'Ada' }]);
  });

  it.for([
    ['request', 2],
    ['answer', 3],
  ] as const)(
    'a commit that is stopped without its %s is COMMIT_UNKNOWN',
    async ([moment, count], { graph }) => {
      const { db, proxy } = await graph();
      proxy.stallCommit = moment;
      const controller = new AbortController();
      const code = codeOf(db.query(WRITE, {}, { signal: controller.signal }));
      await vi.waitFor(() => expect(proxy.stallCommit).toBeUndefined(), PATIENTLY);
      controller.abort();
      expect(await code).toBe('COMMIT_UNKNOWN');
      await db.query(WRITE);
      expect(await db.vertexCount()).toBe(count);
    },
  );
});

it.runIf(hasPostgres)(
  "timeout and close end the wait for a connection of the application's pool",
  async () => {
    const pool = new pg.Pool({ connectionString: server.url, max: 1 });
    const db = await Graph.open(postgres(pool), { lockTimeout: Infinity });
    const taken = await pool.connect();
    expect(await codesOf(db.query(READ, {}, SOON), db.query(WRITE, {}, SOON))).toEqual([
      'TIMEOUT',
      'TIMEOUT',
    ]);
    const codes = codesOf(db.query(READ), db.begin());
    await db.close();
    expect(await codes).toEqual(['CLOSED', 'CLOSED']);
    taken.release();
    await pool.end();
  },
);

it.runIf(hasPostgres)(
  'opening fails if a locked table keeps it waiting',
  async ({ graph, onTestFinished }) => {
    const graphs = [await graph(), await graph()];
    await Promise.all([graphs[0].lock('state'), graphs[1].lock('entries')]);
    // The limits are of five seconds.
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const [first, second] = graphs.map(({ url }) => codeOf(Graph.open(postgres(url))));
    let codes: string[] | undefined;
    void Promise.all([first, second]).then((found) => (codes = found));
    await graphs[0].untilBlocked(1);
    await vi.waitFor(() => expect(vi.advanceTimersByTime(100) && codes).toEqual(['IO', 'IO']), PATIENTLY);
    vi.useRealTimers();
    await graphs[0].untilBlocked(0);
  },
);

it.runIf(hasPostgres)(
  'close ends on a silent server, with all that waits, and leaves no connection',
  async ({ graph, onTestFinished }) => {
    const { db, proxy } = await graph({ lockTimeout: Infinity });
    const snapshot = await db.snapshot();
    proxy.ignoresNew = true;
    proxy.silenceAll();
    expect(await codesOf(db.query(READ, {}, SOON), snapshot.query(READ, {}, SOON))).toEqual([
      'TIMEOUT',
      'TIMEOUT',
    ]);
    const codes = codesOf(
      ...[db.query(READ), snapshot.query(READ), all(db.vertices()), db.snapshot(), db.check()],
      ...Array.from({ length: 50 }, () => db.query(WRITE)),
    );
    // Closing counts the ticks of an interval.
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    let isClosed = false;
    void db.close().then(() => (isClosed = true));
    await vi.waitFor(() => expect(vi.advanceTimersByTime(3000) && isClosed).toBe(true), PATIENTLY);
    expect(await codes).toEqual(Array(55).fill('CLOSED'));
    await vi.waitFor(() => expect(proxy.open).toBe(0), PATIENTLY);
  },
);
