import { Graph } from '@edgewise/core';
import Database from 'better-sqlite3';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runProgram } from '../../../test/command.js';
import { openStore } from '../../../test/stores.js';
import { execute, freshPath } from '../test/files.js';
import { problemsOf } from './check.js';
import { FileCopy } from './file-copy.js';
import { sqlite } from './index.js';
import { settingsOf } from './options.js';

/** A table of the application makes the file large, and the graph stays quick to check. */
async function largeFile() {
  const path = freshPath();
  const db = await Graph.open(sqlite(path), { durability: 'off' });
  await db.addVertex('Person');
  await db.close();
  execute(
    path,
    `CREATE TABLE notes (text TEXT UNIQUE);
     WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10000)
     INSERT INTO notes SELECT format('note %d %.80c', i, '.') FROM n`,
  );
  return path;
}

describe('the check of a large file', () => {
  const SOURCES = {
    async file(path: string) {
      const store = await openStore(sqlite(path));
      return () => store.check!();
    },
    async 'copy in memory'(path: string) {
      const copy = FileCopy.of(settingsOf(path, {}))!;
      onTestFinished(() => copy.close());
      return () => problemsOf(copy.connection, { lockTimeout: 0, signal: undefined });
    },
  };

  it.each(Object.entries(SOURCES))(
    'lets the event loop turn, and finds damage in the %s',
    async (_, open) => {
      const path = await largeFile();
      const bytes = readFileSync(path);
      bytes[bytes.indexOf('note 5000 ')] ^= 1;
      writeFileSync(path, bytes);
      execute(path, "UPDATE edgewise_vertices SET labels = 'no JSON'");
      const check = await open(path);
      let turns = 0;
      let next = setImmediate(function turn() {
        turns++;
        next = setImmediate(turn);
      });
      const problems = await check();
      clearImmediate(next);
      expect(problems).toContainEqual(expect.stringContaining('missing from index sqlite_autoindex_notes'));
      expect(problems).toContainEqual(expect.stringContaining('holds a damaged row'));
      expect(turns).toBeGreaterThan(1);
    },
  );

  it('does so from the bundle too, and leaves the process its locks', async () => {
    const path = await largeFile();
    const { stdout, stderr } = await runProgram(
      `import { open } from 'edgewise';
       import { execFileSync } from 'node:child_process';
       import { existsSync } from 'node:fs';
       const path = process.argv[1], db = await open(path);
       await db.addVertex('Person');
       const answered = new Promise((resolve) => process.on('worker', (worker) => worker.on('exit', resolve).ref()));
       const { ok } = await db.check();
       await answered;
       // If the locks were gone, this would take itself for the last to close, and remove the log.
       execFileSync(process.execPath, ['dist/cli.js', 'info', path]);
       console.log(ok, existsSync(path + '-wal'));
       await db.close();
       console.log(existsSync(path + '-wal'));`,
      path,
    );
    expect([stdout, stderr]).toEqual(['true true\nfalse\n', '']);
  });

  it.each([
    ['timeout', 'TIMEOUT'],
    ['signal', 'ABORTED'],
    ['close', 'CLOSED'],
  ])('is not waited for after its %s', async (way, code) => {
    const path = await largeFile();
    // Without a log, a lock keeps the other thread in its statement for as long as the test likes.
    execute(path, 'PRAGMA journal_mode = DELETE');
    const db = await Graph.open(sqlite(path), { readOnly: true, lockTimeout: 200_000 });
    onTestFinished(() => db.close());
    const application = new Database(path);
    const controller = new AbortController();
    const block = () => {
      application.exec('BEGIN EXCLUSIVE');
      if (way === 'signal') controller.abort();
      if (way === 'close') void db.close();
    };
    process.once('worker', block);
    onTestFinished(() => void (process.off('worker', block), application.close()));
    const options = { signal: controller.signal, timeout: way === 'timeout' ? 200 : undefined };
    await expect(db.check(options)).rejects.toMatchObject({ code });
    await db.close();
  });
});
