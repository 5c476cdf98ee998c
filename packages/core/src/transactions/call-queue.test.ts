import { Graph } from '@edgewise/core';
import { type Language, QueryBuilder } from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import { sqlite } from '@edgewise/sqlite';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../../../test/command.js';
import { Random } from '../../test/random-queries.js';

/** `add` makes a vertex of the parameter `v`, and `list` gives all values. */
const tiny: Language = {
  name: 'tiny',
  compile(text, context) {
    const q = new QueryBuilder(context);
    if (text === 'add') q.createVertex(['V'], q.map({ v: q.parameter('v') }));
    return q.build(text === 'add' ? {} : { v: q.property(q.scan('V'), 'v') });
  },
};
const TINY = { language: 'tiny' };
const LIST = 'MATCH (n:V) RETURN n.v AS v ORDER BY id(n)';

async function graphLoading(ready: (db: Graph) => unknown, backend = memory()) {
  const load = async () => (await ready(db), { name: 'tiny', languages: [tiny] });
  const db = await Graph.open(backend, {
    plugins: [{ name: 'tiny', prefixes: [], languages: ['tiny'], load }],
  });
  onTestFinished(() => db.close());
  return db;
}

const rowsOf = async (result) => (await result).rows;
const all = async (stream) => {
  const rows = [];
  for await (const row of stream) rows.push(row);
  return rows;
};

const CALLS = [
  (on, v) => rowsOf(on.query('add', { v }, TINY)),
  (on) => rowsOf(on.query('list', {}, TINY)),
  (on, v) => all(on.stream('add', { v }, TINY)),
  (on) => all(on.stream('list', {}, TINY)),
  async (on, v) => (await on.execute('add', { v }, TINY)).length,
  (on) => rowsOf(on.query('add', {}, TINY)),
  (on, v) => rowsOf(on.query('CREATE (:V {v: $v})', { v })),
  (on) => rowsOf(on.query(LIST)),
  (on) => all(on.stream(LIST)),
  async (on, v) => (await on.addVertex('V', { v })).id,
  (on) => on.vertexCount(),
  (on, v) =>
    on.transaction ? on.transaction(async (tx) => (await tx.addVertex('V', { v })).id) : on.edgeCount(),
];

/** Makes some calls at once, and gives what each gave and what the graph holds afterwards. */
async function outcomeOf(seed: number, isLoaded: boolean, inTransaction: boolean, backend) {
  const random = new Random(seed);
  const db = await graphLoading(() => sleep(2), backend);
  await db.addVertex('V', { v: 0 });
  if (isLoaded) await db.query('list', {}, TINY);
  const on = inTransaction ? await db.begin() : db;
  const calls = Array.from({ length: 6 }, (_, i) => {
    const v = [i];
    const call = random
      .pick(...CALLS)(on, v)
      .catch((error) => error.code);
    v.push(-1);
    return call;
  });
  const results = await Promise.all(calls);
  if (inTransaction) await on.commit();
  return { results, rows: await rowsOf(db.query(LIST)) };
}

describe.each([
  ['memory', 60, () => memory()],
  ['sqlite', 10, () => sqlite(join(scratchFolder(), 'graph.db'))],
])('on %s, calls behave alike whether or not code must be loaded', (_, rounds, backend) => {
  it.each([
    ['on the graph', false],
    ['in a transaction', true],
  ])('%s', async (_, inTransaction) => {
    for (let seed = 1; seed <= rounds; seed++) {
      expect(await outcomeOf(seed, false, inTransaction, backend()), `seed ${seed}`).toEqual(
        await outcomeOf(seed, true, inTransaction, backend()),
      );
    }
  });
});

it('a read that waits for code does not see a later commit, and holds up no other read', async () => {
  const { promise, resolve } = deferred();
  const db = await graphLoading(() => promise);
  const tx = await db.begin();
  await tx.addVertex('V', { v: 1 });
  const waiting = db.query('list', {}, TINY);
  await tx.commit();
  expect(await db.vertexCount()).toBe(1);
  expect(await rowsOf(db.query('g.V().count()', {}, { language: 'gremlin' }))).toEqual([{ value: 1 }]);
  resolve();
  expect(await rowsOf(waiting)).toEqual([]);
});

it('a signal ends the wait for code, and the calls behind go on', async () => {
  const db = await graphLoading(() => deferred().promise);
  const [first, second] = [new AbortController(), new AbortController()];
  const loading = db.query('add', { v: 1 }, { ...TINY, signal: first.signal });
  const behind = db.query('CREATE (:V {v: 2})', {}, { signal: second.signal });
  const last = db.addVertex('V', { v: 3 });
  second.abort();
  await expect(behind).rejects.toMatchObject({ code: 'ABORTED' });
  first.abort();
  await expect(loading).rejects.toMatchObject({ code: 'ABORTED' });
  await last;
  expect(await rowsOf(db.query(LIST))).toEqual([{ v: 3 }]);
});

it.each(['the graph', 'a transaction'])(
  'a write on %s that is behind a load keeps its timeout',
  async (where) => {
    const { promise, resolve } = deferred();
    const db = await graphLoading(() => promise);
    const on = where === 'the graph' ? db : await db.begin();
    const loading = on.query('add', { v: 1 }, TINY);
    await expect(on.query('CREATE (:V {v: 2})', {}, { timeout: 1 })).rejects.toMatchObject({
      code: 'TIMEOUT',
    });
    resolve();
    await loading;
    expect(await rowsOf(on.query(LIST))).toEqual([{ v: 1 }]);
  },
);

it('a parameter that cannot be read fails only a call that uses it', async () => {
  const db = await graphLoading(() => undefined);
  const params = Object.defineProperties(
    {},
    { v: { value: 1 }, w: { get: () => expect.unreachable('read'), enumerable: true } },
  );
  await db.query('add', params, TINY);
  await expect(db.execute('CREATE (:V {v: $v}); RETURN $w', params)).rejects.toThrow('read');
  expect(await rowsOf(db.query(LIST))).toEqual([{ v: 1 }, { v: 1 }]);
});

it('a plug-in that fails to load fails its own calls alone, and is tried again', async () => {
  let tries = 0;
  const db = await graphLoading(() => (++tries === 1 ? Promise.reject(new Error('offline')) : undefined));
  const calls = [db.query('add', { v: 1 }, TINY), db.query('list', {}, TINY), db.addVertex('V', { v: 2 })];
  expect((await Promise.allSettled(calls)).map(({ status }) => status)).toEqual([
    'rejected',
    'rejected',
    'fulfilled',
  ]);
  expect(await rowsOf(db.query('list', {}, TINY))).toEqual([{ v: 2 }]);
  expect(tries).toBe(2);
});

it('a plug-in that writes to the graph as it loads does not wait for ever', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const db = await graphLoading(async (graph) => graph.addVertex('V', { v: await graph.vertexCount() }));
  const adding = [1, 2, 3].map((v) => db.query('add', { v }, TINY));
  await vi.advanceTimersByTimeAsync(5000);
  await Promise.all(adding);
  expect(await rowsOf(db.query(LIST))).toEqual([{ v: 0 }, { v: 1 }, { v: 2 }, { v: 3 }]);
});

it('closing finishes the writes that wait for code, and refuses later calls', async () => {
  const path = join(scratchFolder(), 'graph.db');
  const db = await graphLoading(() => sleep(5), sqlite(path));
  const calls = [db.query('add', { v: 1 }, TINY), db.addVertex('V', { v: 2 }), db.begin(), db.close()];
  calls.push(db.query('add', { v: 3 }, TINY), db.addVertex('V', { v: 4 }));
  const outcomes = await Promise.all(calls.map((call) => call.then(() => 'done').catch(({ code }) => code)));
  expect(outcomes).toEqual(['done', 'done', 'CLOSED', 'done', 'CLOSED', 'CLOSED']);
  await using again = await Graph.open(sqlite(path));
  expect(await rowsOf(again.query(LIST))).toEqual([{ v: 1 }, { v: 2 }]);
});

function deferred() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}
