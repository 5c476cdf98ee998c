import type { Graph, Transaction } from '@edgewise/core';
import { queryAcross } from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import { getEventListeners } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import { addPeople, all, codeOf, openGraph } from './graphs.js';
import { intercepted } from './intercept.js';

const READ = 'MATCH (p:Person) RETURN p.name';
const WRITE = 'CREATE (:Note)';
const SOON = { timeout: 20 };

function gate() {
  let open: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open: () => open() };
}

/** A backend that knows nothing of signals, and makes some calls only after `answer()`. */
async function slowGraph(calls: RegExp) {
  const [reached, answer] = [gate(), gate()];
  let isSlow = false;
  const backend = intercepted(memory(), (call, proceed) => {
    if (!isSlow || !calls.test(call)) return proceed();
    reached.open();
    return answer.opened.then(proceed);
  });
  const db = await addPeople(await openGraph(backend, { lockTimeout: 1000 }));
  isSlow = true;

  /** Stops a call once it waits for the backend. */
  async function stopped(call: (control: { signal: AbortSignal }) => Promise<unknown>) {
    const controller = new AbortController();
    const code = codeOf(call({ signal: controller.signal }));
    await reached.opened;
    controller.abort();
    return code;
  }
  return { db, backend, stopped, answer: answer.open };
}

describe('a backend that does not answer', () => {
  it('cannot hold up the timeout of any read, and its views are closed once it does', async () => {
    const { db, backend, answer } = await slowGraph(/scan\.next/);
    const [snapshot, tx] = [await db.snapshot(), await db.begin()];
    const streams = [db, snapshot, tx].map((scope) => scope.stream(READ, {}, SOON));
    const graphs = { options: {}, list: async () => ['db'], with: (_, work) => work(new Map([['db', db]])) };
    const calls = [
      ...streams.map(all),
      ...[db, snapshot, tx].map((scope) => scope.query(READ, {}, SOON)),
      db.check(SOON),
      queryAcross(graphs, READ, {}, SOON),
    ];
    expect(await Promise.all(calls.map(codeOf))).toEqual(calls.map(() => 'TIMEOUT'));
    for (const stream of streams) expect(await stream.next()).toMatchObject({ done: true });
    answer();
    await db.close();
    expect(backend.unclosed()).toEqual([]);
  });

  it.each(['write', 'write.addVertices', 'write.setEntries'])(
    'to %s leaves nothing of a stopped write',
    async (call) => {
      const { db, stopped, answer } = await slowGraph(new RegExp(`^${call}$`));
      expect(await stopped((control) => db.query(WRITE, {}, control))).toBe('ABORTED');
      answer();
      expect(await db.transaction((tx) => tx.vertexCount('Note'))).toBe(0);
    },
  );

  it('to a commit makes a stopped write COMMIT_UNKNOWN', async () => {
    const { db, stopped, answer } = await slowGraph(/commit/);
    expect(await stopped((control) => db.query(WRITE, {}, control))).toBe('COMMIT_UNKNOWN');
    answer();
    expect(await db.transaction((tx) => tx.vertexCount('Note'))).toBe(1);
  });

  it.each([
    ['savepoint', 'done'],
    ['addVertices', 'done'],
    ['releaseSavepoint', 'CLOSED'],
  ])('to %s leaves nothing of a stopped statement, and its commit is %s', async (call, commit) => {
    const { db, stopped, answer } = await slowGraph(new RegExp(`\\.${call}$`));
    const tx = await db.begin();
    expect(await stopped((control) => tx.query(WRITE, {}, control))).toBe('ABORTED');
    answer();
    expect([await codeOf(tx.commit()), await db.vertexCount('Note')]).toEqual([commit, 0]);
  });
});

it('a signal that many calls share has one listener, and none afterwards', async () => {
  const { db, answer } = await slowGraph(/scan\.next/);
  const { signal } = new AbortController();
  const calls = Array.from({ length: 20 }, (_, i) => db.query(i % 2 ? READ : WRITE, {}, { signal }));
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  answer();
  await Promise.all(calls);
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
});

describe('code of the program', () => {
  const KINDS = {
    procedure: (db: Graph, run: () => Promise<unknown>) => {
      db.registerProcedure({ name: 'own', inputs: [], outputs: [], run: async () => void (await run()) });
      return 'CREATE (:Note) WITH 1 AS one CALL own() RETURN one';
    },
    generator: (db: Graph, run: () => Promise<unknown>) => {
      const outputs = [{ name: 'n', type: 'INTEGER' }];
      async function* rows() {
        yield { n: 1 };
        await run();
      }
      db.registerProcedure({ name: 'own', inputs: [], outputs, run: rows });
      return 'CREATE (:Note) WITH 1 AS one CALL own() YIELD n RETURN n';
    },
    function: (db: Graph, run: () => Promise<unknown>) => {
      db.registerFunction({ name: 'own', inputs: [], run });
      return 'CREATE (:Note) RETURN own()';
    },
  };

  describe.each(Object.entries(KINDS))('in a %s', (_, register) => {
    it('that calls its own transaction or graph is ended by timeout', async () => {
      const db = await openGraph(memory(), { lockTimeout: Infinity });
      let scope: Graph | Transaction = db;
      const text = register(db, () => scope.query('MATCH (n:Missing) DELETE n'));
      expect(await codeOf(db.query(text, {}, SOON))).toBe('TIMEOUT');
      scope = await db.begin();
      expect(await codeOf(scope.query(text, {}, SOON))).toBe('TIMEOUT');
      await scope.addVertex('Kept');
      await scope.commit();
      expect((await db.info()).vertexLabels).toEqual({ Kept: 1 });
    });

    it.each([
      ['reads', (tx: Transaction) => tx.vertexCount(), 'LOCKED'],
      ['streams', (tx: Transaction) => all(tx.vertices()), 'LOCKED'],
      ['writes', (tx: Transaction) => tx.addVertex('Inner'), 'LOCKED'],
      ['commits', (tx: Transaction) => tx.commit(), 'CLOSED'],
    ])('that %s its own transaction fails after lockTimeout', async (_, call, code) => {
      const db = await openGraph(memory(), { lockTimeout: 10 });
      const tx = await db.begin();
      const text = register(db, () => Promise.resolve().then(() => call(tx)));
      await expect(tx.query(text)).rejects.toMatchObject({ code });
      await codeOf(tx.commit());
      expect(await db.transaction((next) => next.vertexCount())).toBe(0);
    });
  });

  it('that is slow does not fail the calls that were queued before it began', async () => {
    const db = await openGraph(memory(), { lockTimeout: 0 });
    const text = KINDS.function(db, () => new Promise((resolve) => setTimeout(resolve, 20, 1)));
    await db.transaction((tx) => Promise.all([tx.query(text), tx.query(text), tx.addVertex('Note')]));
    expect(await db.vertexCount()).toBe(3);
  });

  it('that never returns does not keep a read from being closed', async () => {
    const db = await openGraph(memory());
    const run = vi.fn(() => new Promise(() => undefined));
    db.registerFunction({ name: 'never', inputs: [], run });
    const code = codeOf(db.query('RETURN never()'));
    await db.close();
    expect([await code, run.mock.calls.length]).toEqual(['CLOSED', 1]);
  });
});

describe('a write in a transaction with open streams', () => {
  const numbers = (count: number) =>
    `UNWIND range(0, ${count / 1000 - 1}) AS a UNWIND range(0, 999) AS b RETURN 1000 * a + b AS n`;
  const begin = async () => (await openGraph(memory(), { limits: { queryMemory: 2e6 } })).begin();

  it('fails with TOO_LARGE if their rest is over queryMemory, and nothing is lost', async () => {
    const tx = await begin();
    const rows = tx.stream<{ n: number }>(numbers(100_000));
    const taken = [(await rows.next()).value];
    expect([await codeOf(tx.query(WRITE)), await codeOf(tx.query(WRITE))]).toEqual([
      'TOO_LARGE',
      'TOO_LARGE',
    ]);
    while (taken.length < 90_000) taken.push((await rows.next()).value);
    await tx.query(WRITE);
    const found = [...taken, ...(await all(rows))];
    expect([found.length, found.every(({ n }, i) => n === i)]).toEqual([100_000, true]);
    expect(await tx.vertexCount()).toBe(1);
  });

  it('counts all of them together', async () => {
    const tx = await begin();
    for (let i = 0; i < 10; i++) await tx.stream(numbers(15_000)).next();
    expect(await codeOf(tx.query(WRITE))).toBe('TOO_LARGE');
  });

  it('is stopped by its timeout while it reads them', async () => {
    const tx = await (await openGraph(memory(), { limits: { queryMemory: Infinity } })).begin();
    await tx.stream('UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b RETURN a').next();
    expect(await codeOf(tx.query(WRITE, {}, SOON))).toBe('TIMEOUT');
    expect(await tx.vertexCount()).toBe(0);
  });
});
