import { batchesOf, type Cursor, type GraphStorage } from '@edgewise/core/storage';
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import type { Case } from '../case.js';
import { ALL_KEYS, type Reader } from '../harness/reader.js';
import { bytes, edge, record, vertex } from '../harness/rows.js';
import { addSample, changeSample, changeSampleAgain } from './sample.js';

export const ISOLATION_CASES: readonly Case[] = [
  {
    name: 'a reader neither waits for a writer nor sees what it has not committed',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const earlier = await store.read();
      const writer = await store.begin();
      await changeSample(writer);
      await writer.verify();
      await earlier.verify();
      const during = await store.read();
      await during.verify();
      await writer.commit();
      await during.verify();
      await store.verify();
    },
  },
  {
    name: 'a view is fixed when it is opened, not when it is first read',
    async run(place) {
      const store = await place.store();
      const empty = await store.read();
      await store.commit(addSample);
      await empty.verify();
    },
  },
  {
    name: 'old and new readers take turns, and each keeps its own commit',
    async run(place) {
      const store = await place.store();
      const readers: Reader[] = [];
      for (const write of [addSample, changeSample, changeSampleAgain]) {
        await store.commit(write);
        readers.unshift(await store.read());
        for (const reader of readers) await reader.verify();
      }
    },
  },
  {
    name: 'closing a view leaves another of the same commit as it is',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const [closed, kept] = await Promise.all([store.read(), store.read()]);
      await closed.close();
      await store.step(changeSample);
      await kept.verify();
    },
  },
  {
    name: 'many views of different commits are open at once',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const readers: Reader[] = [];
      for (let age = 0; age < 24; age++) {
        await store.commit((writer) => writer.setProperties('vertex', [[0, record({ age })]]));
        readers.push(await store.read());
      }
      await Promise.all(readers.map((reader) => reader.verifyElements('vertex', [0])));
    },
  },
  {
    name: 'a commit is visible as soon as it returns, before its view is closed',
    async run(place) {
      const store = await place.store();
      const writer = await store.begin();
      await addSample(writer);
      await writer.view.commit();
      const reader = await store.read();
      reader.model = writer.model;
      await reader.verify();
    },
  },
  {
    name: 'results that were given out are not changed by later writes',
    async run(place) {
      const store = await place.store();
      const kept: [results: unknown, shown: string][] = [];
      const keep = async ({ view }: Reader): Promise<void> => {
        const results = await readSample(view);
        kept.push([results, show(results)]);
      };
      await store.commit(async (writer) => {
        await addSample(writer);
        await keep(writer);
        await changeSample(writer);
        await keep(writer);
        await writer.savepoint();
        await changeSampleAgain(writer);
        await keep(writer);
        await writer.rollbackToSavepoint();
      });
      await keep(await store.read());
      await store.step(async (writer) => {
        await changeSampleAgain(writer);
        await writer.add([vertex(5, ['Person'])], [edge(5, 0, 'KNOWS', 0), edge(6, 5, 'KNOWS', 1)]);
      });
      for (const [results, shown] of kept) assert.equal(show(results), shown);
    },
  },
];

function show(results: unknown): string {
  return inspect(results, { depth: null, maxArrayLength: null });
}

async function readSample(view: GraphStorage): Promise<unknown[]> {
  const ids = [0, 1, 2, 3, 10];
  const results: unknown[] = [
    await view.vertexLabels(ids),
    await view.edgeEnds(ids),
    await view.properties('vertex', ids),
    await view.properties('edge', ids),
    await view.property?.('vertex', ids, 'age'),
    await view.degrees?.(ids, 'out'),
    await view.entries([bytes('a'), bytes('b')]),
  ];
  const cursors: Cursor<unknown>[] = [
    view.scan('vertex'),
    view.scan('vertex', 'Person'),
    view.scan('edge'),
    view.scan('edge', 'KNOWS'),
    view.neighbors(ids, 'out'),
    view.neighbors(ids, 'in', ['KNOWS']),
    view.scanEntries([ALL_KEYS], false),
  ];
  for (const cursor of cursors) {
    for await (const batch of batchesOf(cursor)) results.push(batch);
  }
  return results;
}
