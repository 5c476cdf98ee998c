import { Graph, StorageError } from '@edgewise/core';
import { open } from '@edgewise/node';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { changeKey } from '../packages/core/src/storage/cache/change-log.js';
import { addPeople, ALL, all, CLEAN, kept, openGraph, places } from './graphs.js';
import { failAfter, intercepted } from './intercept.js';
import { commitTo } from './stores.js';

const { freshBackend, freshUrl } = places();

describe.each(ALL)('closing a graph on %s', (kind) => {
  it('ends snapshots, streams and transactions, and finishes the writes that it has accepted', async () => {
    const backend = intercepted(await freshBackend(kind), (_, proceed) => proceed());
    const db = await openGraph(backend);
    await db.query('UNWIND range(1, 9000) AS i CREATE (:Item {i: i})');
    const snapshot = await db.snapshot();
    const tx = await db.begin();
    await tx.addVertex('Lost');
    const streams = [db, snapshot, tx].flatMap((each) => [
      each.vertices(),
      each.stream('MATCH (a), (b) RETURN a'),
    ]);
    for (const stream of streams) await stream.next();
    const writes = Array.from({ length: 20 }, () => db.addVertex('Kept'));
    const cutShort = Promise.allSettled([
      db.begin(),
      db.snapshot(),
      db.query('UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b RETURN sum(a % b)'),
    ]);

    await db.close();

    expect(await Promise.all(writes)).toHaveLength(20);
    expect(await cutShort).toMatchObject(Array(3).fill({ reason: { code: 'CLOSED' } }));
    for (const stream of streams) await expect(stream.next()).rejects.toMatchObject({ code: 'CLOSED' });
    await expect(tx.commit()).rejects.toMatchObject({ code: 'CLOSED' });
    expect([snapshot.isOpen, tx.isOpen, backend.unclosed()]).toEqual([false, false, []]);
    if (kind === 'memory') return;
    expect((await (await openGraph(backend)).info()).vertexLabels).toEqual({ Item: 9000, Kept: 20 });
  });
});

describe('a loop of direct reads', () => {
  it.each(['graph', 'snapshot', 'transaction'] as const)('on a %s lets timers run', async (kind) => {
    const db = await kept(open());
    const reader = await { graph: () => db, snapshot: () => db.snapshot(), transaction: () => db.begin() }[
      kind
    ]();
    let hasFired = false;
    setTimeout(() => (hasFired = true));
    for (let i = 0; i < 1_000_000 && !hasFired; i++) await reader.vertexCount();
    expect(hasFired).toBe(true);
  });
});

it('tells commits and indexes apart although the application has fixed Math.random', async () => {
  const url = await freshUrl('sqlite');
  const [db, other] = [await kept(open(url)), await kept(open(url))];
  const spy = vi.spyOn(Math, 'random').mockReturnValue(0.5);
  onTestFinished(() => spy.mockRestore());
  await addPeople(db);
  for (let age = 1; age <= 3; age++) {
    await db.updateVertex(1, { age });
    expect((await other.getVertex(1)).properties.age).toBe(age);
  }
  expect(await db.check()).toEqual(CLEAN);
});

it('starts its cache afresh if the change log is damaged', async () => {
  const backend = await freshBackend('sqlite');
  const [db, other] = [await openGraph(backend), await openGraph(backend)];
  await db.addVertex('Note', { text: 'old' });
  await other.getVertex(1);
  await db.updateVertex(1, { text: 'new' });
  await commitTo(backend, (writer) => writer.setEntries([changeKey(2)], [Uint8Array.of(0xff)]));
  expect((await other.getVertex(1)).properties).toEqual({ text: 'new' });
});

describe('the view that all readers of an unshared store use', () => {
  it('is replaced once it has failed', async () => {
    const views: object[] = [];
    const lost = new Set<object>();
    const backend = intercepted(await freshBackend('memory'), (call, proceed, receiver) => {
      if (call === 'read.entries') views.push(receiver);
      if (lost.has(receiver) && call !== 'read.close') throw new Error('The connection is lost');
      return proceed();
    });
    const db = await addPeople(await openGraph(backend));
    await db.getVertex(1);
    lost.add(views.at(-1));
    await expect(db.getVertex(1)).rejects.toMatchObject({ code: 'IO' });
    expect((await db.getVertex(1)).properties.name).toBe('Ada');
    await db.close();
    expect(backend.unclosed()).toEqual([]);
  });

  it('is replaced once a write has settled a commit that was in doubt', async () => {
    let lateCommit: (() => unknown) | undefined;
    // As on LevelDB, the commit comes to light only when the next transaction begins.
    const backend = intercepted(await freshBackend('memory'), (call, proceed) => {
      if (call === 'write') return Promise.resolve(lateCommit?.()).then(proceed);
      if (call !== 'write.commit') return proceed();
      lateCommit = proceed;
      throw new StorageError('COMMIT_UNKNOWN', 'Nobody knows');
    });
    const db = await openGraph(backend);
    await expect(db.addVertex('Note')).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
    expect(await db.vertexCount()).toBe(0);
    expect(await db.transaction((tx) => tx.vertexCount())).toBe(1);
    expect(await db.vertexCount()).toBe(1);
  });
});

it('keeps a result although its view fails to close', async () => {
  let isArmed = false;
  const backend = intercepted(await freshBackend('sqlite'), (call, proceed) =>
    isArmed && call === 'read.close' ? failAfter(proceed, new Error('Cannot close')) : proceed(),
  );
  const db = await addPeople(await openGraph(backend));
  isArmed = true;
  expect(await db.vertexCount()).toBe(3);
  expect(await all(db.vertices())).toHaveLength(3);
});

it('stops a stream at its signal, also after a write has made it read ahead', async () => {
  const tx = await (await addPeople(await kept(open()))).begin();
  const controller = new AbortController();
  const rows = tx.stream('MATCH (p) RETURN p', {}, { signal: controller.signal });
  await rows.next();
  await tx.addVertex('Note');
  controller.abort();
  await expect(rows.next()).rejects.toMatchObject({ code: 'ABORTED' });
  expect(await rows.next()).toMatchObject({ done: true });
});

it('does not count against lockTimeout the time for which the thread was blocked', async () => {
  const db = await kept(open('memory:', { lockTimeout: 1000 }));
  const writes = [
    db.transaction(() => new Promise((resolve) => setTimeout(resolve, 20))),
    db.addVertex('Note'),
  ];
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  await Promise.all(writes);
  expect(await db.vertexCount()).toBe(1);
});

it('does not wait on closing for a transaction that has yet to get the lock of another process', async () => {
  const backend = await freshBackend('sqlite');
  await (await openGraph(backend)).begin();
  const db = await Graph.open(backend, { lockTimeout: Infinity });
  const waiting = Promise.allSettled(Array.from({ length: 20 }, () => db.begin()));
  await db.close();
  expect(await waiting).toMatchObject(Array(20).fill({ reason: { code: 'CLOSED' } }));
}, 10_000);
