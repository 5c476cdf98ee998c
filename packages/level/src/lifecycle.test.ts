import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { describe, expect, it, onTestFinished } from 'vitest';
import { contentOf, temporaryFolders } from '../test/folders.js';
import { CHILD, runChild } from '../test/processes.js';
import { commitRound, latestRound, OPTIONS } from '../test/rounds.js';
import { level } from './level.js';
import { openStore } from './lifecycle.js';
import type { Migration } from './migrations.js';

const freshFolder = temporaryFolders();

async function graphOfOneRound() {
  const folder = freshFolder();
  const store = await level(folder).open(OPTIONS);
  await commitRound(store, 1);
  await store.close();
  return folder;
}

async function roundIn(folder: string) {
  const store = await level(folder).open(OPTIONS);
  return latestRound(store).finally(() => store.close());
}

describe('the folder', () => {
  it.each([
    ['notes.txt', 'mine', /holds other files/],
    ['CURRENT', 'MANIFEST-000002\n', /holds other files/],
    ['EDGEWISE', 'something else', /is not ours/],
    ['EDGEWISE', 'Edgewise graph on LevelDB, format 2\n', /format 2, which is newer/],
  ])('is refused untouched if its %s says %j', async (name, text, message) => {
    const folder = freshFolder();
    mkdirSync(folder);
    writeFileSync(join(folder, name), text);
    const before = contentOf(folder);
    const refusal = { code: 'INVALID_FORMAT', message: expect.stringMatching(message) };
    await expect(level(folder).open(OPTIONS)).rejects.toMatchObject(refusal);
    await expect(level(folder).drop!()).rejects.toMatchObject(refusal);
    expect(contentOf(folder)).toEqual(before);
  });

  it('cannot be a file', async () => {
    const path = freshFolder();
    writeFileSync(path, 'mine');
    await expect(level(path).open(OPTIONS)).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
    expect(await level(path).exists!()).toBe(false);
  });

  it('may be empty, or lie in folders that are missing', async () => {
    const empty = freshFolder();
    mkdirSync(empty);
    expect([await roundIn(empty), await roundIn(join(freshFolder(), 'a', 'b'))]).toEqual([0, 0]);
  });

  it.skipIf(process.platform === 'win32').each([
    ['entered', 0o111, 'prepared'],
    ['entered and written', 0o333, 'new/graph'],
  ])('may lie in a folder that can only be %s', (_, mode, name) => {
    const parent = freshFolder();
    mkdirSync(join(parent, 'prepared'), { recursive: true });
    chmodSync(join(parent, 'prepared'), 0o777);
    chmodSync(dirname(parent), 0o711);
    chmodSync(parent, mode);
    onTestFinished(() => chmodSync(parent, 0o700));
    expect(runChild('createUnprivileged', join(parent, name))).toEqual([1]);
  });

  it('holds no graph after a creation or a drop that was cut short', async () => {
    const folder = await graphOfOneRound();
    renameSync(join(folder, 'EDGEWISE'), join(folder, 'EDGEWISE.draft'));
    expect(await level(folder).exists!()).toBe(false);
    expect(await roundIn(folder)).toBe(0);
  });

  it('goes with a drop, unless it holds files of the user', async () => {
    const [plain, shared] = [await graphOfOneRound(), await graphOfOneRound()];
    writeFileSync(join(shared, 'notes.txt'), 'mine');
    await level(plain).drop!();
    await level(shared).drop!();
    expect([existsSync(plain), readdirSync(shared)]).toEqual([false, ['notes.txt']]);
  });

  it('must be named, and the spill size be a size', () => {
    expect(() => level('')).toThrow(/path of a folder/);
    expect(() => level('graph', { spillSize: NaN })).toThrow(/spillSize/);
  });
});

it('refuses openers by any path, thread or process, and keeps its lock', async () => {
  const folder = await graphOfOneRound();
  const link = freshFolder();
  symlinkSync(folder, link);
  const store = await level(folder).open(OPTIONS);
  await expect(level(link).open(OPTIONS)).rejects.toMatchObject({ code: 'LOCKED' });
  await expect(level(link).drop!()).rejects.toMatchObject({ code: 'LOCKED' });
  expect(await once(new Worker(CHILD, { argv: ['open', link] }), 'message')).toEqual(['LOCKED']);
  expect(runChild('open', folder)).toEqual(['LOCKED']);
  await commitRound(store, 2);
  await store.close();
  expect(runChild('open', folder)).toEqual(['done']);
  expect(await roundIn(link)).toBe(2);
});

describe('migrations', () => {
  const append =
    (byte: number): Migration =>
    async (transaction) => {
      transaction.set('kz', Uint8Array.of(...(transaction.get('kz') ?? []), byte));
      await transaction.spillIfFull();
    };
  const open = (folder: string, migrations: Migration[], options = {}) =>
    openStore({ folder, spillSize: 1, verifyTables: true, migrations }, { ...OPTIONS, ...options });

  it.each([{ migrate: false }, { readOnly: true }])('do not run with %j', async (options) => {
    const folder = await graphOfOneRound();
    const before = contentOf(folder);
    await expect(open(folder, [append(2)], options)).rejects.toMatchObject({ code: 'MIGRATION_NEEDED' });
    expect(contentOf(folder)).toEqual(before);
  });

  it('each take effect once and in order, even if one fails at first', async () => {
    const folder = await graphOfOneRound();
    const failing: Migration = async (transaction) => {
      await append(99)(transaction);
      throw new Error('cut short');
    };
    const migrations = [append(2), append(3)];
    await expect(open(folder, [append(2), failing])).rejects.toThrow('cut short');
    await expect(open(folder, migrations, { migrate: false })).rejects.toMatchObject({
      code: 'MIGRATION_NEEDED',
    });
    const store = await open(folder, migrations);
    const view = await store.read();
    expect(await view.entries([Buffer.from('z')])).toEqual([Uint8Array.of(2, 3)]);
    expect(await store.info!()).toMatchObject({ formatVersion: 3 });
    await view.close();
    await store.close();
    await expect(level(folder).open(OPTIONS)).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
  });
});
