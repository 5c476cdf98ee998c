import { Graph } from '@edgewise/core';
import { sqlite } from '@edgewise/sqlite';
import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { imported, tempFile, tempFolder } from '../../test/files.js';
import { importFiles } from '../index.js';

test.runIf(process.platform === 'linux').each(['graph.db', 'graph.db-shm', 'link.csv'])(
  "importing an open SQLite graph's %s is refused, and leaves its locks",
  async (name) => {
    const folder = tempFolder();
    const path = join(folder, 'graph.db');
    const db = await Graph.open(sqlite(path));
    onTestFinished(() => db.close());
    symlinkSync(path, join(folder, 'link.csv'));
    const tx = await db.begin();
    await tx.addVertex('A');

    await expect(importFiles(db, join(folder, name))).rejects.toMatchObject({
      code: 'INVALID_FORMAT',
      message: expect.stringContaining('a SQLite database'),
    });
    const locks = readFileSync('/proc/locks', 'utf8');
    for (const file of [path, `${path}-shm`]) expect(locks).toContain(`:${statSync(file).ino} `);
    await tx.commit();
  },
);

test('a text file that is only named like the index of a log is imported', async () => {
  const { db } = await imported('a\n1\n');
  expect(await importFiles(db, { path: tempFile('a\n2\n', 'data-shm'), label: 'A' })).toMatchObject({
    vertices: 1,
  });
});
