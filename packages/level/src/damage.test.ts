import { Level } from 'level';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFolders } from '../test/folders.js';
import { runChild } from '../test/processes.js';
import { commitRound, latestRound, OPTIONS } from '../test/rounds.js';
import { verifyTable } from './folder/table-file.js';
import { level, type LevelOptions } from './level.js';

const freshFolder = temporaryFolders();
const BLOCK_SIZE = 32 * 1024;

const nameIn = (folder: string, pattern: RegExp) => readdirSync(folder).find((name) => pattern.test(name))!;
const corrupted = (message: RegExp) => ({ code: 'CORRUPTED', message: expect.stringMatching(message) });

function change(folder: string, pattern: RegExp, harm: (bytes: Buffer) => unknown) {
  const path = join(folder, nameIn(folder, pattern));
  const bytes = readFileSync(path);
  harm(bytes);
  writeFileSync(path, bytes, { flag: 'r+' });
}

/** Lets LevelDB itself work on a folder. `flush` moves its log into a table. */
async function withLevel(
  folder: string,
  work: (db: Level, flush: () => Promise<void>) => unknown,
  options = {},
) {
  const db = new Level(folder, options) as Level & { compactRange(from: string, to: string): Promise<void> };
  await db.open();
  await work(db, () => db.compactRange('\0', '\0'));
  await db.close();
}

const intact = freshFolder();

beforeAll(async () => {
  const store = await level(intact).open(OPTIONS);
  await commitRound(store, 1);
  await store.close();
});

function copy() {
  const folder = freshFolder();
  cpSync(intact, folder, { recursive: true });
  return folder;
}

async function opened(folder: string, options?: LevelOptions) {
  const store = await level(folder, options).open(OPTIONS);
  onTestFinished(() => store.close());
  return store;
}

it.each([true, false])(
  'a flipped bit is found in each byte of a table (compression %s)',
  async (compression) => {
    const folder = freshFolder();
    const keys = Array.from({ length: compression ? 150 : 20 }, (_, i) => `a longer key ${i}`);
    const puts = keys.map((key) => ({ type: 'put' as const, key, value: key.repeat(9) }));
    await withLevel(folder, (db, flush) => db.batch(puts).then(flush), { compression, blockSize: 1024 });
    const table = readFileSync(join(folder, nameIn(folder, /\.ldb$/)));
    expect(await verifyTable(table, table.length)).toEqual({ fault: undefined, changed: [] });
    const missed: number[] = [];
    for (let at = 0; at < table.length; at++) {
      const flipped = Buffer.from(table);
      flipped[at] ^= 1 << (at % 8);
      const { fault } = await verifyTable(flipped, table.length);
      if (!fault && !flipped.equals(table)) missed.push(at);
    }
    const isPadding = (at: number) => at >= table.length - 48 && at < table.length - 8 && table[at] === 0;
    expect(missed.filter((at) => !isPadding(at))).toEqual([]);
  },
);

describe('a damaged table', () => {
  const flipInEdges = (bytes: Buffer) => (bytes[bytes.indexOf('round 1 ')] ^= 1);
  const fault = /its table \d+\.ldb fails the checksum of its block at byte \d+/;

  it('never aborts the process, and check finds it', () => {
    const outcomes = runChild('flipBits', copy(), '', nameIn(intact, /\.ldb$/));
    expect(outcomes).toEqual([['CORRUPTED', 'done', 'problems']]);
  });

  it('keeps its other blocks readable, and that one too once it is sound again', async () => {
    const folder = copy();
    change(folder, /\.ldb$/, flipInEdges);
    const store = await level(folder).open(OPTIONS);
    await expect(latestRound(store)).rejects.toMatchObject({ code: 'CORRUPTED' });
    expect((await store.check!())[0]).toMatch(fault);
    const view = await store.read();
    expect(await view.vertexLabels([7])).toEqual([['Round1']]);
    await view.close();
    await store.close();

    const at = readFileSync(join(intact, nameIn(intact, /\.ldb$/))).indexOf('round 1 ');
    change(folder, /\.ldb$/, (bytes) => (bytes[at] ^= 1));
    expect(await latestRound(await opened(folder))).toBe(1);
  });

  it('is named if the graph cannot open without it', async () => {
    const folder = copy();
    change(folder, /\.ldb$/, (bytes) => bytes.fill(0xff, bytes.length - 48, bytes.length - 41));
    await expect(opened(folder)).rejects.toMatchObject(corrupted(/\.ldb has a damaged footer/));
  });

  it.each([true, false])(
    'that check is the first to see is kept from LevelDB (verifyTables %s)',
    async (verify) => {
      const folder = copy();
      if (!verify) change(folder, /\.ldb$/, flipInEdges);
      const store = await opened(folder, { verifyTables: verify });
      if (verify) change(folder, /\.ldb$/, flipInEdges);
      expect((await store.check!())[0]).toMatch(fault);
      const labels = async () => {
        const view = await store.read();
        return (async () => view.vertexLabels([7]))().finally(() => view.close());
      };
      await expect(labels()).rejects.toMatchObject(corrupted(fault));
      await (await store.write({ durability: 'off' })).close();
      expect(await labels()).toEqual([['Round1']]);
    },
  );
});

it('closing lists the checksum of each table, and opening mends a wrong list', async () => {
  const folder = copy();
  const list = join(folder, 'guard', 'CHECKSUMS');
  const right = readFileSync(list, 'utf8');
  expect(right).toMatch(new RegExp(`^${nameIn(folder, /\.ldb$/)} \\d+\n$`));
  writeFileSync(list, `${right.trim()}1\nnonsense`);
  const store = await opened(folder);
  expect(readFileSync(list, 'utf8')).toBe(right);
  expect(await store.check!()).toEqual([]);
});

describe('opening refuses', () => {
  it('a manifest whose last edit seems cut short, and keeps the table that it listed', async () => {
    const folder = copy();
    await withLevel(folder, (db, flush) => db.put('z', '').then(flush));
    const tables = readdirSync(folder).filter((name) => name.endsWith('.ldb'));
    const manifest = join(folder, nameIn(folder, /^MANIFEST/));
    writeFileSync(manifest, readFileSync(manifest).subarray(0, -1));
    await expect(opened(folder)).rejects.toMatchObject(corrupted(/MANIFEST-\d+ has lost its end/));
    expect(tables.map((name) => existsSync(join(folder, name)))).toEqual([true, true]);
  });

  it('a manifest with zeros in place of an edit', async () => {
    const folder = copy();
    await withLevel(folder, (db, flush) => db.put('z'.repeat(BLOCK_SIZE), '').then(flush));
    change(folder, /^MANIFEST/, (bytes) => bytes.fill(0, 7 + bytes.readUInt16LE(4), BLOCK_SIZE));
    await expect(opened(folder)).rejects.toMatchObject(corrupted(/MANIFEST-\d+ has a gap/));
  });

  it('a log with a block in two places', async () => {
    const folder = copy();
    await withLevel(folder, async (db) => {
      for (let i = 0; i < 10; i++) await db.put(`z${i}`, 'x'.repeat(10_000));
    });
    change(folder, /\.log$/, (bytes) => bytes.copy(bytes, BLOCK_SIZE, 0, BLOCK_SIZE));
    expect(runChild('open', folder)).toEqual(['CORRUPTED']);
    await level(folder).drop!();
  });

  it("a CURRENT that names no manifest, but not the guard's", async () => {
    const folder = copy();
    change(join(folder, 'guard'), /^CURRENT$/, (bytes) => (bytes[0] ^= 1));
    await (await level(folder).open(OPTIONS)).close();
    change(folder, /^CURRENT$/, (bytes) => (bytes[0] ^= 1));
    await expect(opened(folder)).rejects.toMatchObject(corrupted(/CURRENT/));
  });
});
