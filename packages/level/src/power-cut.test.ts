import { Level } from 'level';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { commitCount, latestCount } from '../test/counter.js';
import { temporaryFolders } from '../test/folders.js';
import { OPTIONS } from '../test/rounds.js';
import { level } from './level.js';

const freshFolder = temporaryFolders();

/** Makes a commit too large for the journal. */
const BALLAST = 100_000;

const namesIn = (folder: string, pattern: RegExp) => readdirSync(folder).filter((name) => pattern.test(name));

function overlay(...folders: string[]) {
  const copy = freshFolder();
  for (const folder of folders) cpSync(folder, copy, { recursive: true });
  return copy;
}

/** Opens a graph, counts on to `last`, and gives the count that it had. */
async function countIn(folder: string, last = 0) {
  const store = await level(folder).open(OPTIONS);
  try {
    expect(await store.check!()).toEqual([]);
    const found = await latestCount(store);
    for (let count = found + 1; count <= last; count++) await commitCount(store, count);
    return found;
  } finally {
    await store.close();
  }
}

/** Tells the inode of each file or folder that Node syncs during the test. */
async function onSync(listener: (inode: number) => unknown) {
  const file = await open(import.meta.filename);
  const prototype = Object.getPrototypeOf(file);
  await file.close();
  const { sync } = prototype;
  const spy = vi.spyOn(prototype, 'sync').mockImplementation(async function (this: typeof file) {
    listener((await this.stat()).ino);
    return sync.call(this);
  });
  onTestFinished(() => spy.mockRestore());
}

describe('a power cut while LevelDB opens', () => {
  /** A graph with two logs, as while a full one is moved into a table, and the same once LevelDB has opened it. */
  const [before, after] = [freshFolder(), freshFolder()];

  beforeAll(async () => {
    const folder = freshFolder();
    await countIn(folder, 1);
    for (const count of [2, 3]) {
      const store = await level(folder).open(OPTIONS);
      await commitCount(store, count, 'full', BALLAST);
      const [log] = namesIn(folder, /\.log$/);
      if (count === 2) cpSync(folder, before, { recursive: true });
      else cpSync(join(folder, log), join(before, log));
      await store.close();
    }
    cpSync(before, after, { recursive: true });
    const db = new Level(after);
    await db.open();
    await db.close();
  });

  it('loses nothing, whichever of its deletions outlast the renaming of CURRENT', async () => {
    const deleted = namesIn(before, /^MANIFEST|\.log$/);
    expect(deleted).toHaveLength(3);
    const counts: unknown[] = [];
    for (let kept = 0; kept < 2 ** deleted.length; kept++) {
      const folder = overlay(after, before);
      deleted.forEach((name, i) => (kept >> i) & 1 || rmSync(join(folder, name)));
      counts.push(await countIn(folder, 4).catch((error) => error.code));
      if (counts.at(-1) === 3) expect(await countIn(folder)).toBe(4);
    }
    expect(counts).toEqual(Array(8).fill(3));
  });

  it('loses nothing if the new manifest is cut short, or a new table is not there', async () => {
    const [manifest] = namesIn(after, /^MANIFEST/);
    for (let size = 0; size < statSync(join(after, manifest)).size; size += 23) {
      const folder = overlay(after, before);
      truncateSync(join(folder, manifest), size);
      expect(await countIn(folder)).toBe(3);
    }
    const folder = overlay(after, before);
    rmSync(join(folder, namesIn(after, /\.ldb$/).at(-1)!));
    expect(await countIn(folder)).toBe(3);
  });

  it('is told from a copy that has been restored over a later state', async () => {
    const folder = freshFolder();
    await countIn(folder, 1);
    const copy = overlay(folder);
    for (const last of [2, 0]) {
      await countIn(folder, last);
      expect(await countIn(overlay(folder, copy))).toBe(1);
    }
  });
});

describe('a power cut while LevelDB adds a table to its manifest', () => {
  const [before, after] = [freshFolder(), freshFolder()];
  const manifestIn = (folder: string) => join(folder, namesIn(folder, /^MANIFEST/)[0]);

  beforeAll(async () => {
    const store = await level(after).open(OPTIONS);
    await commitCount(store, 1, 'full', BALLAST);
    cpSync(after, before, { recursive: true });
    await store.close();
  });

  function torn(folder: string) {
    const bytes = readFileSync(manifestIn(folder));
    writeFileSync(manifestIn(folder), bytes.fill(0, bytes.length - 20));
    return folder;
  }

  function withoutTable(folder: string) {
    rmSync(join(folder, namesIn(folder, /\.ldb$/)[0]));
    return folder;
  }

  const FAULTS = Object.entries({ torn, 'without its table': withoutTable });

  it.each(FAULTS)('loses nothing, if it leaves the edit %s', async (_, cut) => {
    const folder = cut(overlay(before, after));
    expect([await countIn(folder, 2), await countIn(folder)]).toEqual([1, 2]);
  });

  it.each(FAULTS)('is told from damage that leaves it %s once the log is gone', async (_, damage) => {
    const folder = damage(overlay(after));
    const bytes = readFileSync(manifestIn(folder));
    await expect(countIn(folder)).rejects.toMatchObject({ code: 'CORRUPTED' });
    expect(readFileSync(manifestIn(folder))).toEqual(bytes);
  });

  it('cannot take an edit that the next opening has built on, as that syncs it first', async () => {
    const folder = overlay(before, after);
    const { ino } = statSync(manifestIn(folder));
    const synced: number[] = [];
    await onSync((node) => synced.push(node));
    await countIn(folder);
    expect(synced).toContain(ino);
  });
});

it('a drop syncs the removal of all other files before it removes the draft', async () => {
  const folder = freshFolder();
  await countIn(folder, 1);
  const { ino } = statSync(folder);
  const synced: string[][] = [];
  await onSync((node) => node === ino && synced.push(readdirSync(folder)));
  await level(folder).drop!();
  expect([synced.at(-1), existsSync(folder)]).toEqual([['EDGEWISE.draft'], false]);
});

it("with 'normal', each write to LevelDB is synced, as a power cut could otherwise leave a gap in its log", async () => {
  const store = await level(freshFolder()).open(OPTIONS);
  onTestFinished(() => store.close());
  const batch = vi.spyOn(Level.prototype, 'batch');
  onTestFinished(() => batch.mockRestore());
  await commitCount(store, 1, 'normal', BALLAST);
  // These fill the journal twice.
  for (let count = 2; count <= 25; count++) await commitCount(store, count, 'normal', BALLAST / 2);
  expect(batch.mock.calls.map((args: unknown[]) => (args[1] as { sync: boolean }).sync)).toEqual([
    true,
    true,
    true,
  ]);
});

it("on macOS, Node syncs LevelDB's log again after each synced write, as only it flushes the drive", async () => {
  const folder = freshFolder();
  const store = await level(folder).open(OPTIONS);
  onTestFinished(() => store.close());
  const { ino } = statSync(join(folder, namesIn(folder, /\.log$/)[0]));
  let syncs = 0;
  onTestFinished(() => void vi.restoreAllMocks());
  vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  await onSync((node) => node === ino && syncs++);
  await commitCount(store, 1, 'full', BALLAST);
  await commitCount(store, 2, 'full', BALLAST);
  await commitCount(store, 3, 'off', BALLAST);
  expect(syncs).toBe(2);
});
