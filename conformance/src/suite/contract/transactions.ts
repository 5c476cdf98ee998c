import type { Case } from '../case.js';
import { edge, vertex } from '../harness/rows.js';
import { addSample, changeSample, changeSampleAgain } from './sample.js';

export const TRANSACTION_CASES: readonly Case[] = [
  {
    name: 'a transaction reads its own writes over what is committed',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      await store.step(async (writer) => {
        await writer.verify();
        await changeSample(writer);
        await writer.verify();
        await changeSampleAgain(writer);
      });
    },
  },
  {
    name: 'closing without a commit undoes every kind of write',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const writer = await store.begin();
      await changeSample(writer);
      await writer.verify();
      await writer.close();
      await store.verify();
      await store.step(() => Promise.resolve());
      await (await place.reopen(store)).verify();
    },
  },
  {
    name: 'ids and labels that were rolled back can be used for something else',
    async run(place) {
      const store = await place.store();
      const first = await store.begin();
      await addSample(first);
      await first.close();
      await store.step(async (writer) => {
        await writer.savepoint();
        await writer.add([vertex(0, ['Ghost'], { pale: true })], [edge(0, 0, 'HAUNTS', 0)]);
        await writer.rollbackToSavepoint();
        await writer.add([vertex(0, ['Other']), vertex(1, ['City', 'Ghost'])], [edge(0, 1, 'OTHER', 0)]);
        await writer.add([], [edge(1, 1, 'HAUNTS', 1), edge(2, 0, 'IN', 1)]);
      });
      await (await place.reopen(store)).verify();
    },
  },
  {
    name: 'rolling back to a savepoint undoes what came after it, and keeps what came before',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      await store.step(async (writer) => {
        await writer.savepoint();
        await changeSample(writer);
        await writer.rollbackToSavepoint();
        await writer.verify();
        await changeSample(writer);
        await writer.savepoint();
        await changeSampleAgain(writer);
        await writer.verify();
        await writer.rollbackToSavepoint();
      });
    },
  },
  {
    name: 'releasing a savepoint keeps what came after it, whatever becomes of the next one',
    async run(place) {
      const store = await place.store();
      await store.step(async (writer) => {
        await writer.savepoint();
        await addSample(writer);
        await writer.releaseSavepoint();
        await writer.savepoint();
        await writer.rollbackToSavepoint();
        await writer.savepoint();
        await changeSample(writer);
        await changeSampleAgain(writer);
        await writer.rollbackToSavepoint();
      });
    },
  },
  {
    name: 'closing undoes a released savepoint, and one that is still open',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const writer = await store.begin();
      await writer.savepoint();
      await changeSample(writer);
      await writer.releaseSavepoint();
      await writer.savepoint();
      await changeSampleAgain(writer);
      await writer.close();
      await store.verify();
      await store.step(changeSample);
    },
  },
  {
    name: 'each durability commits',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample, { durability: 'full' });
      await store.commit(changeSample, { durability: 'normal' });
      await store.commit(changeSampleAgain, { durability: 'off' });
      await (await place.reopen(store)).verify();
    },
  },
];
