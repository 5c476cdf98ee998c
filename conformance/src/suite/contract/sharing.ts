import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Case } from '../case.js';
import { assertFails } from '../harness/assertions.js';
import { addSample, changeSample, changeSampleAgain } from './sample.js';

const PAUSE = 50;

export const SHARING_CASES: readonly Case[] = [
  {
    name: 'a second opener gets LOCKED until the first has closed',
    needs: 'exclusive',
    async run(place) {
      const first = await place.store();
      await first.commit(addSample);
      await assertFails('LOCKED', () => place.store({ lockTimeout: PAUSE }));
      await first.step(changeSample);
      await first.close();
      await (await place.store()).verify();
    },
  },
  {
    name: 'each store sees what the other commits, but not in a view that is already open',
    needs: 'shared',
    async run(place) {
      const first = await place.store();
      const second = await place.store();
      await first.commit(addSample);
      const earlier = await second.read();
      await second.step(changeSample);
      await first.step(changeSampleAgain);
      await earlier.verify();
      await first.close();
      await second.verify();
    },
  },
  {
    name: 'a store opens and reads while another is writing',
    needs: 'shared',
    async run(place) {
      const first = await place.store();
      await first.commit(addSample);
      await changeSample(await first.begin());
      await (await place.store({ lockTimeout: PAUSE })).verify();
    },
  },
  {
    name: 'a writer waits for that of another store, without blocking, and then sees its commit',
    needs: 'shared',
    async run(place) {
      const first = await place.store();
      const second = await place.store();
      const holder = await first.begin();
      await addSample(holder);
      const waiting = second.begin();
      assert.equal(await Promise.race([waiting, sleep(PAUSE, 'waiting')]), 'waiting');
      await holder.commit();
      const writer = await waiting;
      writer.model = holder.model;
      await writer.verify();
      await changeSample(writer);
      await writer.commit();
      await first.verify();
    },
  },
  {
    name: 'a writer that waits longer than lockTimeout gets LOCKED, and may try again',
    needs: 'shared',
    async run(place) {
      const first = await place.store();
      const second = await place.store({ lockTimeout: PAUSE });
      const holder = await first.begin();
      await assertFails('LOCKED', () => second.begin());
      await holder.close();
      await second.step(addSample);
    },
  },
  {
    name: "a waiting writer throws its signal's reason, and takes no lock afterwards",
    needs: 'shared',
    async run(place) {
      const first = await place.store();
      const second = await place.store();
      const holder = await first.begin();
      const controller = new AbortController();
      const reason = new Error('No longer wanted');
      await Promise.all([
        assert.rejects(second.begin({ signal: controller.signal }), (error) => error === reason),
        sleep(PAUSE).then(() => controller.abort(reason)),
      ]);
      await holder.close();
      await first.commit(addSample);
      await second.step(changeSample);
    },
  },
];
