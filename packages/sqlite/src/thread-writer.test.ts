import { batchesOf, type GraphStorageMut } from '@edgewise/core/storage';
import { importFiles } from '@edgewise/io';
import { statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { all, CLEAN, openGraph } from '../../../test/graphs.js';
import { addVertex, openStore, vertexIds, vertexIdsIn } from '../../../test/stores.js';
import { freshPath } from '../test/files.js';
import { sqlite } from './index.js';
import { ThreadWriter } from './thread-writer.js';

const NO_PROPERTIES = { keys: [], values: [] };

async function largeWrite(path: string, options = {}) {
  const store = await openStore(sqlite(path, options), { lockTimeout: 50 });
  const writer = await store.write({ durability: 'full', large: true });
  onTestFinished(() => writer.close());
  expect(writer).toBeInstanceOf(ThreadWriter);
  return { store, writer };
}

/** Enough for the indexes of the edges to be dropped, and built again. */
async function addLoops(writer: GraphStorageMut, vertex: number, firstId: number) {
  const ids = Array.from({ length: 8192 }, (_, i) => firstId + i);
  const ends = ids.map(() => vertex);
  await writer.addEdges(
    { ids, labels: ids.map(() => 'R'), sources: ends, targets: ends },
    ids.map(() => NO_PROPERTIES),
  );
}

/** Counts the threads that start from now on. */
function countThreads() {
  const started = { count: 0 };
  const count = () => started.count++;
  process.on('worker', count);
  onTestFinished(() => void process.off('worker', count));
  return started;
}

describe('a large transaction', () => {
  it('reads its own writes, goes back to a savepoint, and commits', async () => {
    const path = freshPath();
    const { writer } = await largeWrite(path);
    await addVertex(1)(writer);
    await addLoops(writer, 1, 1);
    await writer.savepoint();
    await addVertex(2)(writer);
    await addLoops(writer, 2, 10_000);
    const [degrees, batches] = await Promise.all([
      writer.degrees!([1, 2], 'in'),
      all(batchesOf(writer.neighbors([2], 'out'))),
    ]);
    expect([degrees, batches.flatMap(({ runs }) => runs.flatMap(({ edges }) => edges)).length]).toEqual([
      [8192, 8192],
      8192,
    ]);
    await writer.rollbackToSavepoint();
    expect(await writer.degrees!([1, 2], 'out')).toEqual([8192, 0]);
    expect(await vertexIdsIn(sqlite(path))).toEqual([]);
    await writer.commit();
    expect(await vertexIdsIn(sqlite(path))).toEqual([1]);
  });

  it('fails every call after a write that has failed, and commits nothing', async () => {
    const path = freshPath();
    const { writer } = await largeWrite(path, { pragmas: { max_page_count: 30 } });
    await addVertex(1)(writer);
    await addVertex(2, 'x'.repeat(500_000))(writer);
    for (const call of [() => addVertex(3)(writer), () => vertexIds(writer), () => writer.commit()])
      await expect(call()).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
    await writer.close();
    expect(await vertexIdsIn(sqlite(path))).toEqual([]);
  });

  it('goes on once a failed write has been undone', async () => {
    const path = freshPath();
    const { writer } = await largeWrite(path);
    await addVertex(1)(writer);
    await writer.savepoint();
    await addVertex(1)(writer);
    await writer.rollbackToSavepoint();
    await addVertex(2)(writer);
    await writer.commit();
    expect(await vertexIdsIn(sqlite(path))).toEqual([1, 2]);
  });

  it('holds the write lock until it is closed, and is then undone', async () => {
    const path = freshPath();
    const { store, writer } = await largeWrite(path);
    await addVertex(1)(writer);
    await expect(store.write({ durability: 'off', large: true })).rejects.toMatchObject({ code: 'LOCKED' });
    await writer.close();
    const next = await store.write({ durability: 'off' });
    expect(await vertexIds(next)).toEqual([]);
    await next.close();
  });
});

it('a large import, and the backup of its graph, each get a thread, and a small import gets none', async () => {
  const path = freshPath();
  const file = join(dirname(path), 'notes.csv');
  const db = await openGraph(sqlite(path));
  const threads = countThreads();
  for (const [rows, expected] of [
    [2, 0],
    [300, 1],
  ]) {
    writeFileSync(file, `text\n${`${'x'.repeat(4000)}\n`.repeat(rows)}`);
    await importFiles(db, file);
    expect(threads.count).toBe(expected);
  }
  await db.backup(`${path}.copy`);
  expect(threads.count).toBe(2);
  const copy = await openGraph(sqlite(`${path}.copy`));
  expect([await copy.vertexCount(), await copy.check()]).toEqual([302, CLEAN]);
});

it.each([
  [1000, 1],
  [0, 0],
])('with wal_autocheckpoint = %d, %d other thread moves a long log into the file', async (pages, moves) => {
  const path = freshPath();
  const db = await openGraph(sqlite(path, { pragmas: { wal_autocheckpoint: pages } }), {
    durability: 'full',
  });
  const threads = countThreads();
  await db.query('UNWIND range(1, 36) AS i CREATE ({text: $text})', { text: 'x'.repeat(1e6) });
  expect([threads.count, statSync(path).size > 20e6]).toEqual([moves, moves > 0]);
  await db.addVertex('Small');
  expect([threads.count, await db.vertexCount()]).toEqual([moves, 37]);
});
