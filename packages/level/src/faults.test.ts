import { Level } from 'level';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { temporaryFolders } from '../test/folders.js';
import { CHILD, runChild } from '../test/processes.js';
import { commitRound, latestRound, OPTIONS, writeRound } from '../test/rounds.js';
import { level } from './level.js';

const freshFolder = temporaryFolders();
const SPILL_SIZE = 20_000;

/** The round in a folder, and what `check` finds there. */
async function stateOf(folder: string, options = OPTIONS) {
  const store = await level(folder).open(options);
  try {
    return { round: await latestRound(store), problems: await store.check!() };
  } finally {
    await store.close();
  }
}

function copyOf(folder: string) {
  const copy = freshFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** Runs `work` while LevelDB refuses every batch after the first `allowed`, and tells whether it refused one. */
async function withFailingBatches(allowed: number, work: () => Promise<unknown>) {
  const { batch } = Level.prototype;
  const spy = vi.spyOn(Level.prototype, 'batch').mockImplementation(function (
    this: Level,
    ...args: unknown[]
  ) {
    if (allowed-- > 0) return Reflect.apply(batch, this, args);
    return Promise.reject(new Error('IO error: 000003.log: Input/output error'));
  });
  await work()
    .catch((error) => expect(error).toMatchObject({ code: 'IO' }))
    .finally(() => spy.mockRestore());
  return allowed < 0;
}

describe('a killed writer', () => {
  it('leaves every acknowledged commit, and no part of another', async () => {
    const folder = freshFolder();
    for (const delay of [0, 15, 40, 70]) {
      const child = spawn(process.execPath, [CHILD, 'commitForever', folder, String(SPILL_SIZE)]);
      let said = '';
      child.stdout.on('data', (text) => (said += text));
      const closed = once(child, 'close');
      await Promise.race([once(child.stdout, 'data'), closed]);
      await setTimeout(delay);
      child.kill('SIGKILL');
      expect(await closed).toEqual([null, 'SIGKILL']);
      const acknowledged = Number(said.trim().split('\n').at(-1));
      const { round, problems } = await stateOf(folder);
      expect([acknowledged, acknowledged + 1]).toContain(round);
      expect(problems).toEqual([]);
    }
  });

  it('is rolled back, also for a read-only opener, wherever an earlier recovery stopped', async () => {
    const folder = freshFolder();
    runChild('dieInTransaction', folder, String(SPILL_SIZE));
    let attempts = 0;
    for (let stopped = true; stopped; attempts++) {
      const copy = copyOf(folder);
      stopped = await withFailingBatches(3 * attempts, () => stateOf(copy));
      expect(await stateOf(copy, { ...OPTIONS, create: false, readOnly: true })).toEqual({
        round: 1,
        problems: [],
      });
    }
    expect(attempts).toBeGreaterThan(3);
  });
});

describe('a failed write', () => {
  it('shows nothing, at whichever step of spilling, undoing or committing, and the store works again', async () => {
    const folder = freshFolder();
    const store = await level(folder, { spillSize: SPILL_SIZE }).open(OPTIONS);
    await commitRound(store, 1);
    let allowed = 0;
    const attempt = async () => {
      const view = await store.write({ durability: 'normal' });
      try {
        await view.savepoint();
        await writeRound(view, 2);
        await view.rollbackToSavepoint();
        await writeRound(view, 2);
        await view.commit();
      } finally {
        await view.close();
      }
    };
    while (await withFailingBatches(allowed++, attempt)) {
      expect(await latestRound(store)).toBe(1);
      await (await store.write({ durability: 'off' })).close();
    }
    expect(allowed).toBeGreaterThan(10);
    await store.close();
    expect(await stateOf(folder)).toEqual({ round: 2, problems: [] });
  });

  const canLimitFiles = spawnSync('prlimit', ['--version']).status === 0;

  it.runIf(canLimitFiles).each([SPILL_SIZE, 2 ** 25])(
    'for lack of room passes (spill size %i)',
    async (size) => {
      const folder = freshFolder();
      const said = runChild('runOutOfSpace', folder, String(size));
      expect(said).toEqual([['OUT_OF_SPACE', 1], ['OUT_OF_SPACE', 1], ['done', 2], 1]);
      expect(await stateOf(folder)).toEqual({ round: 2, problems: [] });
    },
  );
});

describe('damage', () => {
  const intact = freshFolder();
  const fileIn = (folder: string, pattern: RegExp) =>
    join(
      folder,
      readdirSync(folder).find((name) => pattern.test(name))!,
    );

  beforeAll(async () => {
    const store = await level(intact).open(OPTIONS);
    await commitRound(store, 1);
    await store.close();
  });

  it.each([
    ['a truncated table', /\.ldb$/, (path: string) => truncateSync(path, 1000)],
    ['an emptied table', /\.ldb$/, (path: string) => truncateSync(path)],
    ['a lost table', /\.ldb$/, rmSync],
    ['a lost manifest', /^MANIFEST/, rmSync],
    ['a truncated manifest', /^MANIFEST/, (path: string) => truncateSync(path, 60)],
    ['a lost CURRENT', /^CURRENT$/, rmSync],
  ])('such as %s is CORRUPTED, and the graph can still be dropped', async (_, pattern, harm) => {
    const folder = copyOf(intact);
    harm(fileIn(folder, pattern));
    await expect(stateOf(folder)).rejects.toMatchObject({ code: 'CORRUPTED' });
    await level(folder).drop!();
    expect(await level(folder).exists!()).toBe(false);
  });

  it('to one byte of a value is CORRUPTED and found by check', async () => {
    const folder = copyOf(intact);
    const table = fileIn(folder, /\.ldb$/);
    const bytes = readFileSync(table);
    bytes[bytes.indexOf('round 1 ')] ^= 1;
    writeFileSync(table, bytes);
    const store = await level(folder).open(OPTIONS);
    await expect(latestRound(store)).rejects.toMatchObject({ code: 'CORRUPTED' });
    expect((await store.check!())[0]).toMatch(/its table \d+\.ldb fails the checksum of its block at byte/);
    await store.close();
  });

  it('that hides a block is found by check', async () => {
    const folder = copyOf(intact);
    const db = new Level(folder);
    await db.del('v\x01\x01');
    await db.close();
    const store = await level(folder).open(OPTIONS);
    expect(await store.check!()).toEqual([
      expect.stringContaining('lists 300 vertex ids, but has records for 268'),
    ]);
    await store.close();
  });

  it('to the guard does not matter', async () => {
    const folder = copyOf(intact);
    writeFileSync(join(folder, 'guard', 'CURRENT'), 'nonsense');
    expect(await stateOf(folder)).toEqual({ round: 1, problems: [] });
  });
});
