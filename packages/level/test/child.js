// What tests run in another process or thread: `child.js JOB FOLDER [SPILL_SIZE] [ARGUMENTS]`. It prints lines of JSON.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread, parentPort } from 'node:worker_threads';
import { level } from '../../../dist/level.js';
import { commitCount, latestCount } from './counter.js';
import { commitRound, latestRound, OPTIONS, roundOf, writeRound } from './rounds.js';

const NOBODY = 65534;

const [job, folder, spillSize, ...args] = process.argv.slice(2);
const backend = level(folder, spillSize ? { spillSize: Number(spillSize) } : {});
const say = (value) =>
  isMainThread ? writeSync(1, `${JSON.stringify(value)}\n`) : parentPort.postMessage(value);
const outcome = (promise) =>
  promise.then(
    () => 'done',
    (error) => error.code,
  );
const limitFileSize = (limit) => execFileSync('prlimit', [`--pid=${process.pid}`, `--fsize=${limit}:`]);

const JOBS = {
  async open() {
    say(await outcome(backend.open(OPTIONS).then((store) => store.close())));
  },

  /** Root passes every permission check, so it becomes another user first. */
  async createUnprivileged() {
    if (process.getuid() === 0) process.setuid(NOBODY);
    const store = await backend.open(OPTIONS);
    await commitRound(store, 1);
    say(await latestRound(store));
    await store.close();
  },

  /** Flips a bit in each of a table's first bytes, which hold the length of a key, and in some others, and uses the graph. */
  async flipBits(table) {
    const intact = readFileSync(join(folder, table));
    const outcomes = new Set();
    for (let at = 0; at < intact.length; at += at < 8 ? 1 : 2999) {
      const copy = `${folder}-${at}`;
      cpSync(folder, copy, { recursive: true });
      writeFileSync(join(copy, table), intact.with(at, intact[at] ^ 8));
      const use = async (store) => {
        outcomes.add(await outcome(latestRound(store)));
        outcomes.add(await outcome(commitRound(store, 2, 'off')));
        outcomes.add((await store.check()).length > 0 ? 'problems' : 'unnoticed');
        await store.close();
      };
      outcomes.add(await outcome(level(copy).open(OPTIONS).then(use)));
      await level(copy).drop();
    }
    say([...outcomes].sort());
  },

  async commitForever() {
    const store = await backend.open(OPTIONS);
    for (let round = await latestRound(store); ; round++) {
      say(round);
      await commitRound(store, round + 1);
    }
  },

  async dieInTransaction() {
    const store = await backend.open(OPTIONS);
    await commitRound(store, 1);
    const view = await store.write({ durability: 'full' });
    for (let round = 2; round < 6; round++) await writeRound(view, round);
    await view.degrees([0], 'in');
    process.kill(process.pid, 'SIGKILL');
  },

  async countAndDie(last, durability) {
    const store = await backend.open(OPTIONS);
    for (let count = (await latestCount(store)) + 1; count <= Number(last); count++) {
      await commitCount(store, count, durability);
    }
    process.kill(process.pid, 'SIGKILL');
  },

  /** With the clocks and `Math.random` fixed, counts on. The last commit is too large for the journal. */
  async countFrozenAndDie(last) {
    Math.random = Date.now = performance.now = () => 0;
    const store = await backend.open(OPTIONS);
    for (let count = (await latestCount(store)) + 1; count <= Number(last); count++) {
      await commitCount(store, count, 'full', count === Number(last) ? 100_000 : 0);
    }
    process.kill(process.pid, 'SIGKILL');
  },

  async countOutOfSpace() {
    const store = await backend.open(OPTIONS);
    limitFileSize(20_000);
    let count = 0;
    let result = 'done';
    while (result === 'done') result = await outcome(commitCount(store, ++count));
    say([result, count - (await latestCount(store))]);
    limitFileSize('unlimited');
    await commitCount(store, count);
    say(count);
    process.kill(process.pid, 'SIGKILL');
  },

  async runOutOfSpace() {
    const store = await backend.open(OPTIONS);
    await commitRound(store, 1);
    const reader = store.read();
    limitFileSize((await store.info()).logSize + 60_000);
    say([await outcome(commitRound(store, 2)), await latestRound(store)]);
    say([await outcome(commitRound(store, 2)), await latestRound(store)]);
    limitFileSize('unlimited');
    say([await outcome(commitRound(store, 2)), await latestRound(store)]);
    say(await roundOf(reader));
    process.kill(process.pid, 'SIGKILL');
  },
};

await JOBS[job](...args);
