import { Graph } from '@edgewise/core';
import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { freshPath } from '../test/files.js';
import { cwd } from '../test/programs.js';
import { sqlite } from './index.js';

const require = createRequire(import.meta.url);
const isLinux = process.platform === 'linux';

/**
 * Runs a program that has a graph open as `db`, and kills it unless it ends itself. Gives what it has passed to
 * `report`, and the labels that the graph then has.
 */
async function afterKill(program: string) {
  const path = freshPath();
  const nativeBinding = join(dirname(path), 'copy.node');
  copyFileSync(require.resolve('better-sqlite3/build/Release/better_sqlite3.node'), nativeBinding);
  const start = `
    import { Graph } from 'edgewise/core';
    import { sql, sqlite } from 'edgewise/sqlite';
    import fs from 'node:fs';
    const path = ${JSON.stringify(path)};
    const openGraph = () => Graph.open(sqlite(path, { pragmas: { cache_size: 10 } }), { cacheSize: 0, lockTimeout: 1000 });
    let kill = () => process.kill(process.pid, 'SIGKILL');
    let db = await openGraph();`;
  const tools = `
    import { spawnSync } from 'node:child_process';
    import { setTimeout as pause } from 'node:timers/promises';
    import Database from ${JSON.stringify(require.resolve('better-sqlite3'))};
    const start = ${JSON.stringify(start)};
    const report = (value) => fs.writeSync(1, JSON.stringify(value) + '\\n');
    const outcome = (promise) => promise.then(() => 'done', (error) => error.code);
    const openCopy = (options) => {
      const copy = new Database(path, { nativeBinding: ${JSON.stringify(nativeBinding)}, ...options });
      copy.prepare('SELECT count(*) FROM edgewise_vertices').get();
      return copy;
    };
    const elsewhere = (program) =>
      spawnSync(process.execPath, ['--input-type=module', '--eval', start + program], { stdio: 'inherit' });
    const large = { text: 'x'.repeat(200_000) };`;
  const text = `${start}${tools}\n${program}\nkill();`;
  const child = spawnSync(process.execPath, ['--input-type=module', '--eval', text], {
    cwd,
    timeout: 30_000,
  });
  expect([child.error, child.stderr.toString()]).toEqual([undefined, '']);

  const db = await Graph.open(sqlite(path));
  try {
    expect((await db.check()).problems).toEqual([]);
    const labels = [];
    for await (const vertex of db.vertices()) labels.push(...vertex.labels);
    const reports = child.stdout.toString().split('\n').filter(Boolean);
    return { reports: reports.map((line) => JSON.parse(line)), labels: labels.join('') };
  } finally {
    await db.close();
  }
}

describe.skipIf(process.platform === 'win32')('when the log is removed', () => {
  it.each([
    ['by another copy of SQLite', 'openCopy().close()'],
    ['by hand', "fs.rmSync(path + '-wal'); await pause(10)"],
    ['by hand with its index', "fs.rmSync(path + '-wal'); fs.rmSync(path + '-shm'); await pause(10)"],
    [
      'by another process, as the locks were dropped',
      "openCopy({ readonly: true }).close(); elsewhere('await db.close()')",
    ],
  ])('%s, the commits before and after survive a kill', async (_, removal) => {
    const { labels } = await afterKill(`
      await db.addVertex('A');
      ${removal};
      for (let i = 0; i < 5; i++) await db.addVertex('B');`);
    expect(labels).toBe('ABBBBB');
  });

  it('the open transaction and snapshot fail, and new ones work', async () => {
    const found = await afterKill(`
      await db.addVertex('A');
      const snapshot = await db.snapshot();
      await db.addVertex('B');
      await sql(db, 'SELECT 1');
      const tx = await db.begin();
      await tx.addVertex('X', large);
      openCopy().close();
      report(await outcome(tx.commit()));
      report(await outcome(snapshot.query('MATCH (v) RETURN v')));
      await db.addVertex('C');
      report([await db.vertexCount(), await sql(db, 'SELECT count(*) AS n FROM edgewise_vertices')]);`);
    expect(found).toEqual({ reports: ['IO', 'IO', [3, [{ n: 3 }]]], labels: 'ABC' });
  });

  it('a commit that is under way is not acknowledged', async () => {
    const { reports } = await afterKill(`
      await db.addVertex('A');
      const statements = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
      const { run } = statements;
      // As another thread could.
      statements.run = function (...values) {
        if (this.source === 'COMMIT') openCopy().close();
        return run.apply(this, values);
      };
      report(await outcome(db.addVertex('X')));`);
    expect(reports).toEqual(['COMMIT_UNKNOWN']);
  });

  it.each([
    ['closes', 'await db.close()', 'AB'],
    ['runs out of work', 'kill = () => {}', 'AB'],
    ['writes', "await db.addVertex('C')", 'ABC'],
  ])("another process's newer log is kept when this one %s", async (_, ending, expected) => {
    const { labels } = await afterKill(`
      await db.addVertex('A');
      openCopy().close();
      elsewhere("await db.addVertex('B'); kill();");
      ${ending};`);
    expect(labels).toBe(expected);
  });

  it('all graphs of the file recover, also in an idle thread', async () => {
    const { labels } = await afterKill(`
      const { Worker } = await import('node:worker_threads');
      const { once } = await import('node:events');
      const worker = new Worker(start + \`
        const { parentPort } = await import('node:worker_threads');
        parentPort.on('message', (label) => db.addVertex(label).then(() => parentPort.postMessage(0)));\`,
        { eval: true });
      const inWorker = (label) => (worker.postMessage(label), once(worker, 'message'));
      const second = await openGraph();
      await inWorker('A');
      openCopy().close();
      await db.addVertex('B');
      await second.addVertex('C');
      await inWorker('D');`);
    expect(labels).toBe('ABCD');
  });

  it("nothing is written until an application's connection has let go of it", async () => {
    const found = await afterKill(`
      await db.addVertex('A');
      const app = new Database(path);
      app.pragma('data_version');
      openCopy().close();
      report(await db.addVertex('X').catch((error) => [error.code, error.message]));
      app.close();
      await db.addVertex('B');`);
    expect(found).toEqual({
      reports: [['LOCKED', expect.stringMatching(/Close the process's other connections/)]],
      labels: 'AB',
    });
  });
});

describe.runIf(isLinux)('when only the locks are dropped', () => {
  it.each([
    ['reading the file', 'fs.readFileSync(path)'],
    ['reading the index', "fs.readFileSync(path + '-shm')"],
    ['another copy of SQLite', 'openCopy({ readonly: true }).close()'],
  ])('by %s, the next write takes them again', async (_, drop) => {
    const found = await afterKill(`
      await db.addVertex('A');
      ${drop};
      await db.addVertex('B');
      const locks = fs.readFileSync('/proc/locks', 'utf8');
      report(['', '-shm'].map((end) => locks.includes(':' + fs.statSync(path + end).ino + ' ')));`);
    expect(found).toEqual({ reports: [[true, true]], labels: 'AB' });
  });

  it("the open transaction does not write over another process's commit", async () => {
    const found = await afterKill(`
      await db.addVertex('A');
      const tx = await db.begin();
      await tx.addVertex('X');
      openCopy({ readonly: true }).close();
      elsewhere("await db.addVertex('B'); kill();");
      report(await outcome(tx.addVertex('X', large).then(() => tx.commit())));`);
    expect(found).toEqual({ reports: ['IO'], labels: 'AB' });
  });

  it("there is a warning if an application's connection keeps them from being taken again", async () => {
    const found = await afterKill(`
      process.removeAllListeners('warning').on('warning', ({ code }) => report(code));
      const app = new Database(path);
      app.pragma('data_version');
      fs.readFileSync(path);
      await db.addVertex('A');
      await new Promise(setImmediate);`);
    expect(found).toEqual({ reports: ['EDGEWISE_LOCKS_LOST'], labels: 'A' });
  });
});

describe.runIf(isLinux)('another copy of SQLite that stays open', () => {
  it('ends a transaction whose pages it has dropped from the index', async () => {
    const found = await afterKill(`
      await db.addVertex('A');
      const tx = await db.begin();
      for (let i = 0; i < 20; i++) await tx.addVertex('X', large);
      await tx.query('MATCH (v) RETURN count(v.text)');
      const copy = openCopy();
      report(await outcome(tx.commit()));
      await db.addVertex('B');
      report(copy.prepare('SELECT count(*) FROM edgewise_vertices').pluck().get());
      copy.close();`);
    expect(found).toEqual({ reports: ['IO', 2], labels: 'AB' });
  });

  it('is left its log when the graph closes, and so does not remove the next', async () => {
    const { labels } = await afterKill(`
      const copy = openCopy();
      await db.addVertex('A');
      await db.close();
      db = await openGraph();
      await db.addVertex('B');
      copy.close();`);
    expect(labels).toBe('AB');
  });
});

it.skipIf(process.platform === 'win32')(
  'an import on a thread of its own fails whole when the log is removed',
  async () => {
    const { reports, labels } = await afterKill(`
    const { importFiles } = await import('edgewise/io');
    fs.writeFileSync(path + '.csv', 'text\\n' + ('x'.repeat(100) + '\\n').repeat(20_000));
    await db.addVertex('A');
    let hasOpened = false;
    const onProgress = () => (hasOpened ||= openCopy().close());
    report(await outcome(importFiles(db, path + '.csv', { onProgress })));
    await db.addVertex('B');`);
    expect([reports, labels]).toEqual([['IO'], 'AB']);
  },
);
