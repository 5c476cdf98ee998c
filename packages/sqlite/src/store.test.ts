import type { GraphStorageMut } from '@edgewise/core/storage';
import { closeSync, openSync, readdirSync, statSync, writeSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { addVertex, commitTo, openStore, vertexIds, vertexIdsIn } from '../../../test/stores.js';
import { execute, freshPath } from '../test/files.js';
import { sqlite } from './index.js';

const OFF = { durability: 'off' } as const;

/** Adds edges from vertex 0, as many as make a transaction drop the adjacency indexes. */
function addManyEdges(writer: GraphStorageMut, first: number) {
  const ids = Array.from({ length: 8192 }, (_, i) => first + i);
  const edges = {
    ids,
    labels: ids.map(() => 'to'),
    sources: ids.map(() => 0),
    targets: ids.map((id) => id % 2),
  };
  return writer.addEdges(edges, Array(ids.length).fill({ keys: [], values: [] }));
}

describe('a bulk load', () => {
  it.each(['dropped', 'rebuilt'])(
    'survives rolling back the savepoint in which the indexes were %s',
    async (event) => {
      const backend = sqlite(freshPath());
      await commitTo(backend, async (writer) => {
        if (event === 'rebuilt') await addManyEdges(writer, 0);
        await writer.savepoint();
        await addManyEdges(writer, 10_000);
        if (event === 'rebuilt') expect(await writer.degrees([0], 'out')).toEqual([16384]);
        await writer.rollbackToSavepoint();
        if (event === 'dropped') await addManyEdges(writer, 0);
      });
      const store = await openStore(backend);
      const view = await store.read();
      expect([await view.degrees([0, 1], 'in'), await store.check()]).toEqual([[4096, 4096], []]);
      await view.close();
    },
  );
});

describe('one property', () => {
  it('is not mistaken for a key that goes on after a NUL', async () => {
    await commitTo(sqlite(freshPath()), async (writer) => {
      await writer.addVertices([1], [[]], [{ keys: ['a\0b', 'a'], values: [1, 2] }]);
      expect(await writer.property('vertex', [1, 2], 'a')).toEqual([2, null]);
    });
  });
});

describe('views', () => {
  it.runIf(process.platform === 'linux')('of one commit share their connections', async () => {
    const store = await openStore(sqlite(freshPath()));
    const before = readdirSync('/proc/self/fd').length;
    const views = await Promise.all(Array.from({ length: 1000 }, () => store.read()));
    expect(readdirSync('/proc/self/fd').length - before).toBeLessThan(10);
    for (const view of views) await view.close();
  });
});

describe('a waiting writer', () => {
  it('outwaits lockTimeout while others commit, and gets a turn although they never stop', async () => {
    const path = freshPath();
    const [busy, patient] = [
      await openStore(sqlite(path)),
      await openStore(sqlite(path), { lockTimeout: 150 }),
    ];
    let served = false;
    const keepBusy = async () => {
      for (let id = 0; !served; id++) {
        const writer = await busy.write(OFF);
        await addVertex(id)(writer);
        await pause(2);
        await writer.commit();
        writer.close();
      }
    };
    const running = keepBusy();
    const writer = await Promise.resolve(patient.write(OFF)).finally(() => (served = true));
    expect((await vertexIds(writer)).length).toBeGreaterThan(0);
    await writer.close();
    await running;
  });
});

describe('faults', () => {
  it('gives OUT_OF_SPACE, keeps nothing of the transaction, and works again', async () => {
    const backend = sqlite(freshPath(), { pragmas: { max_page_count: 30 } });
    const overflow = commitTo(backend, async (writer) => {
      await addVertex(1)(writer);
      await addVertex(2, 'x'.repeat(1e6))(writer);
    });
    await expect(overflow).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
    await commitTo(backend, addVertex(3));
    expect(await vertexIdsIn(backend)).toEqual([3]);
  });

  it('reports overwritten pages', async () => {
    const path = freshPath();
    await commitTo(sqlite(path), addVertex(1));
    const garbage = Buffer.alloc(statSync(path).size - 2 * 4096, 0xff);
    const file = openSync(path, 'r+');
    writeSync(file, garbage, 0, garbage.length, 2 * 4096);
    closeSync(file);
    await expect(vertexIdsIn(sqlite(path))).rejects.toMatchObject({ code: 'CORRUPTED' });
    expect(await (await openStore(sqlite(path))).check()).not.toEqual([]);
  });

  it('finds labels that disagree with their vertices, and rows that are no JSON', async () => {
    const path = freshPath();
    await commitTo(sqlite(path), addVertex(1));
    execute(
      path,
      "UPDATE edgewise_labels SET label = 'Robot'; UPDATE edgewise_vertices SET properties = '{'",
    );
    const store = await openStore(sqlite(path));
    expect(await store.check()).toEqual([
      expect.stringContaining('"Person"'),
      expect.stringContaining('"Robot"'),
    ]);
    const view = await store.read();
    expect(() => view.property('vertex', [1], 'name')).toThrow(
      expect.objectContaining({ code: 'CORRUPTED' }),
    );
    await view.close();
  });
});
