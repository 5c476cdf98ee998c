import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { Random } from '../harness/random.js';
import type { Reader } from '../harness/reader.js';
import { edge, times, vertex } from '../harness/rows.js';
import type { Writer } from '../harness/writer.js';
import { addSample, changeSample, changeSampleAgain } from './sample.js';

const PIECE_LENGTH = 500_000;
const PIECES_PER_CALL = 8;
const CALLS = 10;
const FIRST_ID = 100;

/** Writes 40 MB, which is more than a store is likely to buffer. */
async function addBulk(writer: Writer): Promise<void> {
  const text = new Random(3).text(PIECE_LENGTH);
  for (let call = 0; call < CALLS; call++) {
    const ids = times(PIECES_PER_CALL, (i) => FIRST_ID + call * PIECES_PER_CALL + i);
    await writer.add(
      ids.map((id) => vertex(id, ['Bulk'], { name: text.slice(id) })),
      ids.map((id) => edge(id, 0, 'KNOWS', id)),
    );
    await writer.setEntries([['b', `call ${call}`]]);
  }
}

/** Verifies a view that holds the bulk, reading only a little of its text. */
async function verifyBulk(reader: Reader): Promise<void> {
  const ids = reader.model.scan('vertex', 'Bulk');
  assert.equal(ids.length, CALLS * PIECES_PER_CALL);
  await reader.verifyScan('vertex', 'Bulk');
  await reader.verifyScan('edge');
  await reader.verifyElements('vertex', [0, 1, 3, 10, 20, ids[0], ids[ids.length - 1]]);
  await reader.verifyNeighbors([0, 1, 2, ...ids]);
  await reader.verifyEntries(['a', 'b', 'd'].map((key) => Buffer.from(key)));
}

export const LARGE_TRANSACTION_CASES: readonly Case[] = [
  {
    name: 'it is unseen until it commits, and then whole',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const earlier = await store.read();
      const writer = await store.begin();
      await changeSample(writer);
      await addBulk(writer);
      await writer.savepoint();
      await changeSampleAgain(writer);
      await writer.rollbackToSavepoint();
      await verifyBulk(writer);
      const during = await store.read();
      await during.verify();
      await writer.commit();
      await earlier.verify();
      await during.verify();
      await verifyBulk(await store.read());
      await verifyBulk(await (await place.reopen(store)).read());
    },
  },
  {
    name: 'it is undone by closing',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const writer = await store.begin();
      await changeSample(writer);
      await addBulk(writer);
      await changeSampleAgain(writer);
      const during = await store.read();
      await writer.close();
      await during.verify();
      await store.verify();
      await store.step(changeSample);
      await (await place.reopen(store)).verify();
    },
  },
  {
    name: 'it is undone back to a savepoint, and what came before commits',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      await store.step(async (writer) => {
        await changeSample(writer);
        await writer.savepoint();
        await changeSampleAgain(writer);
        await addBulk(writer);
        await writer.rollbackToSavepoint();
        await store.verify();
      });
      await (await place.reopen(store)).verify();
    },
  },
];
