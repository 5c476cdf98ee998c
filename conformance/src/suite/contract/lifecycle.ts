import assert from 'node:assert/strict';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Case } from '../case.js';
import { assertFails } from '../harness/assertions.js';
import { STORE_OPTIONS } from '../harness/place.js';
import { addSample, changeSample, changeSampleAgain } from './sample.js';

export const LIFECYCLE_CASES: readonly Case[] = [
  {
    name: 'a backend has a name, and declares its capabilities',
    run({ backend }) {
      assert.match(backend.name, /\S/);
      assert.equal(typeof backend.capabilities.persistent, 'boolean');
      assert.equal(typeof backend.capabilities.shared, 'boolean');
      if (backend.capabilities.persistent) {
        assert.equal(typeof backend.exists, 'function', 'A persistent backend needs exists()');
        assert.equal(typeof backend.drop, 'function', 'A persistent backend needs drop()');
      }
      return Promise.resolve();
    },
  },
  {
    name: 'info() and check(), where a store has them, describe a sound store',
    async run(place) {
      const subject = await place.store();
      await subject.commit(addSample);
      await subject.commit(changeSample);
      assert.deepEqual((await subject.store.check?.()) ?? [], []);
      const { location, formatVersion, fileSize, logSize } = (await subject.store.info?.()) ?? {};
      assert.equal(typeof (location ?? ''), 'string');
      for (const [name, figure = 0] of Object.entries({ formatVersion, fileSize, logSize })) {
        assert.ok(Number.isSafeInteger(figure) && figure >= 0, `${name} is a whole number, not ${figure}`);
      }
      await subject.verify();
    },
  },
  {
    name: 'every commit is there after reopening',
    needs: 'persistent',
    async run(place) {
      for (const write of [addSample, changeSample, changeSampleAgain]) {
        const store = await place.store();
        await store.verify();
        await store.commit(write);
        await store.close();
      }
      await (await place.store({ create: false, migrate: false })).verify();
    },
  },
  {
    name: 'a missing graph is not created by exists(), drop() or an opener that may not',
    needs: 'persistent',
    async run(place) {
      assert.equal(await place.backend.exists?.(), false);
      await assertFails('GRAPH_NOT_FOUND', () => place.store({ create: false }));
      await assertFails('GRAPH_NOT_FOUND', () => place.store({ create: false, readOnly: true }));
      await assertFails('GRAPH_NOT_FOUND', () => place.backend.drop?.());
      assert.equal(await place.backend.exists?.(), false);
    },
  },
  {
    name: 'a graph exists once it is opened, even with nothing in it',
    needs: 'persistent',
    async run(place) {
      const store = await place.store();
      assert.equal(await place.backend.exists?.(), true);
      await store.close();
      assert.equal(await place.backend.exists?.(), true);
      await (await place.store({ create: false })).verify();
    },
  },
  {
    name: 'drop() deletes the graph, and a new one in its place starts empty',
    needs: 'persistent',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      await store.close();
      await place.backend.drop?.();
      assert.equal(await place.backend.exists?.(), false);
      await assertFails('GRAPH_NOT_FOUND', () => place.store({ create: false }));
      const successor = await place.beside(place.backend).store();
      await successor.verify();
      await successor.step(addSample);
    },
  },
  ...[false, true].map((archive): Case => ({
    name: `${archive ? 'an archive' : 'a graph'} opens read-only`,
    needs: 'persistent',
    async run(place) {
      const store = await place.store({ archive });
      await store.commit(addSample);
      await store.close();
      await (await place.store({ readOnly: true, create: false })).verify();
    },
  })),
  {
    name: 'at() gives a separate graph of the same kind, whose drop() spares the files beside it',
    needs: 'paths',
    async run(place) {
      const folder = await place.folder();
      await writeFile(join(folder, 'graph.txt'), 'Not part of the graph');
      const backend = place.backend.at?.(join(folder, 'graph'));
      assert.equal(backend?.name, place.backend.name);
      assert.deepEqual(await readdir(folder), ['graph.txt'], 'Making a backend touches nothing');
      const other = place.beside(backend);
      const store = await other.store();
      await store.commit(addSample);
      await (await other.reopen(store)).verify();
      await (await place.store()).verify();
      await other.clear();
      assert.equal(await readFile(join(folder, 'graph.txt'), 'utf8'), 'Not part of the graph');
    },
  },
  {
    name: 'a foreign file is refused, and left as it was',
    needs: 'paths',
    async run(place) {
      const folder = await place.folder();
      const path = join(folder, 'letter');
      const text = 'This is no graph.\n'.repeat(100);
      await writeFile(path, text);
      const backend = place.backend.at?.(path);
      assert.ok(backend);
      await assertFails('INVALID_FORMAT', async () => (await backend.open(STORE_OPTIONS)).close());
      assert.equal(await readFile(path, 'utf8'), text);
      assert.deepEqual(await readdir(folder), ['letter']);
    },
  },
];
