import { type Cursor, type GraphStorage, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { assertSameItems } from '../harness/assertions.js';
import { idRows, rowsOf } from '../harness/cursor-rows.js';
import { ALL_KEYS } from '../harness/reader.js';
import { bytes, edge, record, times, vertex } from '../harness/rows.js';
import type { Writer } from '../harness/writer.js';
import { addSample, changeSample } from './sample.js';

const keyOf = (i: number): string => String(i).padStart(5, '0');

/** Writes a ring of vertices, and as many entries. */
async function addRing(writer: Writer, size: number): Promise<void> {
  await writer.add(
    times(size, (id) => vertex(id, ['V'])),
    times(size, (id) => edge(id, id, 'E', (id + 1) % size)),
  );
  await writer.setEntries(times(size, (i) => [keyOf(i), '']));
}

function openCursors(view: GraphStorage): Cursor<unknown>[] {
  const ids = times(MAX_BATCH_SIZE, (id) => id);
  return [
    view.scan('vertex'),
    view.scan('edge', 'E'),
    view.neighbors(ids, 'out'),
    view.scanEntries([ALL_KEYS], false),
    view.scanEntries([ALL_KEYS, ALL_KEYS], true),
  ];
}

export const BATCH_CASES: readonly Case[] = [
  {
    name: 'nothing is lost or repeated at one more than, exactly, and one less than MAX_BATCH_SIZE',
    async run(place) {
      const store = await place.store();
      await store.commit((writer) => addRing(writer, MAX_BATCH_SIZE + 1));
      await store.verify();
      for (const id of [MAX_BATCH_SIZE, 0]) {
        await store.commit(async (writer) => {
          await writer.removeVertices([id]);
          await writer.setEntries([[keyOf(id), null]]);
        });
        const reader = await store.read();
        await reader.verifyScan('vertex');
        await reader.verifyScan('vertex', 'V');
        await reader.verifyRanges([ALL_KEYS]);
      }
    },
  },
  {
    name: 'every write takes MAX_BATCH_SIZE items, and a scan passes over as many that are removed',
    async run(place) {
      const store = await place.store();
      await store.commit((writer) => addRing(writer, MAX_BATCH_SIZE + 2));
      const ids = times(MAX_BATCH_SIZE, (i) => i + 1);
      await store.step(async (writer) => {
        await writer.setLabels(ids.map((id) => [id, ['W']]));
        await writer.setProperties(
          'edge',
          ids.map((id) => [id, record({ id })]),
        );
        await writer.verifyScan('vertex', 'V');
        await writer.verifyScan('vertex', 'W');
        await writer.verifyElements('edge', ids);
        await writer.removeVertices(ids);
        await writer.setEntries(ids.map((id) => [keyOf(id), null]));
      });
    },
  },
  {
    name: 'a scan takes many ranges',
    async run(place) {
      const store = await place.store();
      await store.commit((writer) => addRing(writer, 20));
      const ranges = times(1100, (i) => ({ from: bytes(keyOf(i % 12)), to: bytes(keyOf((i % 12) + 9)) }));
      await (await store.read()).verifyRanges(ranges);
    },
  },
  {
    name: 'a cursor can be closed before its first batch, or before its last',
    async run(place) {
      const abandon = async (view: GraphStorage): Promise<void> => {
        for (const cursor of openCursors(view)) await cursor.close();
        for (const cursor of openCursors(view)) {
          assert.notEqual(await cursor.next(), undefined);
          await cursor.close();
        }
      };
      const store = await place.store();
      await store.commit(async (writer) => {
        await addRing(writer, MAX_BATCH_SIZE + 1);
        await abandon(writer.view);
        await writer.removeVertices([5]);
      });
      const reader = await store.read();
      await abandon(reader.view);
      await reader.verifyScan('vertex');
      await reader.close();
      await store.commit((writer) => writer.removeVertices([6]));
      await (await (await place.reopen(store)).read()).verifyScan('edge', 'E');
    },
  },
  {
    name: 'a cursor goes on where it was, after other cursors and a commit',
    async run(place) {
      const store = await place.store();
      await store.commit((writer) => writer.add(times(MAX_BATCH_SIZE + 9, (id) => vertex(id))));
      const reader = await store.read();
      const cursor = reader.view.scan('vertex');
      const first = (await cursor.next()) ?? [];
      await reader.verifyScan('vertex');
      await store.commit(async (writer) => {
        await writer.removeVertices([0, MAX_BATCH_SIZE + 5]);
        await writer.add([vertex(2 * MAX_BATCH_SIZE)]);
      });
      const found = [...first, ...(await rowsOf(cursor, idRows))];
      assertSameItems('A scan that was paused', found, reader.model.scan('vertex'));
    },
  },
  {
    name: 'reads may overlap, in a view and in a transaction',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const reader = await store.read();
      const writer = await store.begin();
      await changeSample(writer);
      await Promise.all([reader, writer, reader, writer, reader, writer].map((view) => view.verify()));
    },
  },
];
