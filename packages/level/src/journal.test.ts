import { Level } from 'level';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { commitCount, countOf, latestCount } from '../test/counter.js';
import { temporaryFolders } from '../test/folders.js';
import { CHILD, runChild } from '../test/processes.js';
import { OPTIONS } from '../test/rounds.js';
import { Journal } from './folder/journal.js';
import { level } from './level.js';

const freshFolder = temporaryFolders();
const canLimitFiles = spawnSync('prlimit', ['--version']).status === 0;

async function countIn(folder: string, options = OPTIONS) {
  const store = await level(folder).open(options);
  try {
    expect(await store.check!()).toEqual([]);
    return await latestCount(store);
  } finally {
    await store.close();
  }
}

function killedAfter(count: number, durability = 'full', folder = freshFolder()) {
  runChild('countAndDie', folder, '', String(count), durability);
  return folder;
}

function failOnce(owner: object, method: string) {
  const spy = vi.spyOn(owner, method as never).mockRejectedValueOnce(new Error('Input/output error'));
  onTestFinished(() => spy.mockRestore());
}

describe('after a kill', () => {
  it.each(['full', 'normal', 'off'])(
    'all commits are there, though the journal has been written over (%s)',
    async (durability) => {
      const folder = killedAfter(700, durability);
      expect(existsSync(join(folder, 'JOURNAL'))).toBe(true);
      expect(await countIn(folder, { ...OPTIONS, readOnly: true })).toBe(700);
      expect(existsSync(join(folder, 'JOURNAL'))).toBe(false);
      expect(await countIn(folder)).toBe(700);
    },
  );

  it('the next writer builds on the journal, and may be killed too', async () => {
    const folder = killedAfter(5);
    for (const count of [5, 6, 9]) killedAfter(count, 'normal', folder);
    expect(await countIn(folder)).toBe(9);
  });

  it('a torn record ends the journal, and those after it never come back', async () => {
    const folder = killedAfter(10);
    const bytes = readFileSync(join(folder, 'JOURNAL'));
    bytes[bytes.indexOf('count 4.')] ^= 1;
    writeFileSync(join(folder, 'JOURNAL'), bytes);
    expect(await countIn(killedAfter(5, 'full', folder))).toBe(5);
  });

  it('a journal that LevelDB has taken over is not applied again', async () => {
    const folder = killedAfter(10);
    const old = readFileSync(join(folder, 'JOURNAL'));
    await countIn(killedAfter(12, 'full', folder));
    writeFileSync(join(folder, 'JOURNAL'), old);
    expect(await countIn(folder)).toBe(12);
  });

  it('an old journal stays ended where the program has fixed its clocks and Math.random', async () => {
    const folder = freshFolder();
    runChild('countFrozenAndDie', folder, '', '5');
    runChild('countFrozenAndDie', folder, '', '6');
    expect(await countIn(folder)).toBe(6);
    runChild('countFrozenAndDie', folder, '', '10');
    expect(await countIn(folder)).toBe(10);
  });

  it('dropping the graph takes the journal along', async () => {
    const folder = killedAfter(3);
    await level(folder).drop!();
    expect(existsSync(folder)).toBe(false);
  });
});

it('readers keep their commit while the journal fills, is taken over, and a transaction spills', async () => {
  const store = await level(freshFolder(), { spillSize: 5000 }).open(OPTIONS);
  const readers = new Map();
  for (let count = 1; count <= 700; count++) {
    await commitCount(store, count, 'off');
    if (count % 100 === 1 || count % 100 === 2) readers.set(count, store.read());
    if (count !== 2 && count !== 650) continue;
    const view = await store.write({ durability: 'off' });
    await view.setEntries([Uint8Array.of(0, 0)], [new Uint8Array(9000)]);
    expect((await view.entries([Uint8Array.of(0, 0)]))[0]).toHaveLength(9000);
    expect(await latestCount(store)).toBe(count);
    await view.close();
  }
  for (const [count, reader] of readers) {
    expect(await countOf(reader)).toBe(count);
    await reader.close();
  }
  await store.close();
});

describe('a failure', () => {
  async function counted() {
    const folder = freshFolder();
    const store = await level(folder).open(OPTIONS);
    for (const count of [1, 2]) await commitCount(store, count);
    return { folder, store };
  }

  it('to sync the journal sends the commit to LevelDB', async () => {
    const { folder, store } = await counted();
    failOnce(Journal.prototype, 'sync');
    for (const count of [3, 4]) await commitCount(store, count);
    await store.close();
    expect(await countIn(folder)).toBe(4);
  });

  it('of both leaves the commit in doubt until the next transaction', async () => {
    const { folder, store } = await counted();
    failOnce(Journal.prototype, 'sync');
    failOnce(Level.prototype, 'batch');
    await expect(commitCount(store, 3)).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
    expect(await latestCount(store)).toBe(2);
    await (await store.write({ durability: 'off' })).close();
    expect(await latestCount(store)).toBe(3);
    await store.close();
    expect(await countIn(folder)).toBe(3);
  });

  it('to spill, after the journal was taken over, leaves the readers of the latest commit working', async () => {
    const store = await level(freshFolder(), { spillSize: 5000 }).open(OPTIONS);
    for (const count of [1, 2]) await commitCount(store, count);
    const reader = await store.read();
    const view = await store.write({ durability: 'full' });
    const spill = async () => view.setEntries([Uint8Array.of(0, 0)], [new Uint8Array(9000)]);
    await spill();
    failOnce(Level.prototype, 'batch');
    await expect(spill()).rejects.toMatchObject({ code: 'IO' });
    await view.close();
    await commitCount(store, 3);
    expect([await countOf(reader), await latestCount(store)]).toEqual([2, 3]);
    await reader.close();
    await store.close();
  });

  it('to take the journal over on closing leaves it for the next opening', async () => {
    const { folder, store } = await counted();
    failOnce(Level.prototype, 'batch');
    await store.close();
    expect(existsSync(join(folder, 'JOURNAL'))).toBe(true);
    expect(await countIn(folder)).toBe(2);
  });

  it.runIf(canLimitFiles)('for lack of room loses no earlier commit, and passes', async () => {
    const folder = freshFolder();
    const [failure, count] = runChild('countOutOfSpace', folder);
    expect(failure).toEqual(['OUT_OF_SPACE', 1]);
    expect(count).toBeGreaterThan(10);
    expect(await countIn(folder)).toBe(count);
  });
});

it.skipIf(spawnSync('strace', ['true']).status !== 0)("only durability 'full' syncs each commit", () => {
  const syncs = (durability: string) => {
    const node = [process.execPath, CHILD, 'countAndDie', freshFolder(), '', '100', durability];
    const { stderr } = spawnSync('strace', ['-f', '-e', 'trace=fsync,fdatasync', ...node], {
      encoding: 'utf8',
    });
    return stderr.match(/sync\(/g)!.length;
  };
  const unsynced = syncs('off');
  expect(syncs('normal')).toBeLessThan(unsynced + 5);
  expect(syncs('full')).toBeGreaterThanOrEqual(unsynced + 100);
});
