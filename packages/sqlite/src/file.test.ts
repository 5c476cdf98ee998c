import Database from 'better-sqlite3';
import { existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { addVertex, commitTo, openStore, READ_ONLY, vertexIds, vertexIdsIn } from '../../../test/stores.js';
import { execute, freshPath } from '../test/files.js';
import { backendOf } from './backend.js';
import type { Migrations } from './format.js';
import { sqlite } from './index.js';
import { settingsOf } from './options.js';

const folderOf = (path: string) =>
  readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name)).toString('hex')]);

describe('graphs in one file', () => {
  it('keeps apart names that differ in case, or look like SQL or like the tables of another', async () => {
    const path = freshPath();
    const names = ['default', 'Default', 'a', 'A', '$41$', 'a_edges', '', "x'; DROP TABLE t; --", '\0', '😀'];
    for (const [id, graph] of names.entries()) await commitTo(sqlite(path, { graph }), addVertex(id));
    for (const [id, graph] of names.entries())
      expect(await vertexIdsIn(sqlite(path, { graph }))).toEqual([id]);
  });

  it('removes the file with its last graph', async () => {
    const path = freshPath();
    const [first, second] = [sqlite(path), sqlite(path, { graph: 'second' })];
    await commitTo(first, addVertex(1));
    await commitTo(second, addVertex(2));
    await first.drop();
    expect([await first.exists(), await vertexIdsIn(second)]).toEqual([false, [2]]);
    await second.drop();
    expect(folderOf(path)).toEqual([]);
  });

  it.each(['CREATE TABLE mine (x)', 'PRAGMA user_version = 3'])('keeps the file after %s', async (text) => {
    const path = freshPath();
    execute(path, text);
    await commitTo(sqlite(path), addVertex(1));
    await sqlite(path).drop();
    expect(existsSync(path)).toBe(true);
  });

  it('keeps a file that is open elsewhere, and tells its reader that the graph is gone', async () => {
    const path = freshPath();
    const store = await openStore(sqlite(path));
    await sqlite(path).drop();
    expect(existsSync(path)).toBe(true);
    const view = await store.read();
    await expect(vertexIds(view)).rejects.toMatchObject({ code: 'GRAPH_NOT_FOUND' });
    await view.close();
  });
});

describe("an application's connection", () => {
  it('shares the file, but no transaction, and stays open', async () => {
    const app = new Database(freshPath());
    app.exec('CREATE TABLE mine (x)');
    const names = () => app.prepare("SELECT properties ->> 'name' FROM edgewise_vertices").pluck().all();
    await commitTo(sqlite(app), async (writer) => {
      await addVertex(1)(writer);
      expect([app.inTransaction, names()]).toEqual([false, []]);
    });
    expect(names()).toEqual(['Ada']);
    await sqlite(app).drop();
    expect(app.prepare('SELECT name FROM sqlite_schema').pluck().all()).toEqual(['mine']);
    app.close();
  });

  it('is refused if it is in memory', () => {
    expect(() => sqlite(new Database(':memory:'))).toThrow(/needs a file/);
    expect(() => sqlite(':memory:')).toThrow(/needs a file/);
  });
});

describe('refusals', () => {
  const cases: [string, (path: string) => unknown, string, RegExp][] = [
    ['text', (path) => writeFileSync(path, 'some notes'), 'INVALID_FORMAT', /not a SQLite database/],
    ['one byte', (path) => writeFileSync(path, 'x'), 'INVALID_FORMAT', /not a SQLite database/],
    [
      'a clashing table',
      (path) => execute(path, 'CREATE TABLE Edgewise_Edges (x)'),
      'INVALID_FORMAT',
      /edgewise_edges/,
    ],
    [
      'a false format table',
      (path) => execute(path, 'CREATE TABLE edgewise_format (x)'),
      'INVALID_FORMAT',
      /edgewise_format/,
    ],
    [
      'UTF-16',
      (path) => execute(path, "PRAGMA encoding = 'UTF-16le'; CREATE TABLE t (x)"),
      'INVALID_FORMAT',
      /UTF-8/,
    ],
    [
      'a newer format',
      changed('UPDATE edgewise_format SET edgewise_format = 2'),
      'INVALID_FORMAT',
      /format 2/,
    ],
    ['a lost index', changed('DROP INDEX edgewise_out'), 'CORRUPTED', /lost edgewise_out/],
    ['a truncated file', truncated, 'CORRUPTED', /damaged/],
  ];

  function changed(text: string) {
    return async (path: string) => {
      await commitTo(sqlite(path), addVertex(1));
      execute(path, text);
    };
  }

  async function truncated(path: string) {
    await commitTo(sqlite(path), addVertex(1));
    truncateSync(path, statSync(path).size / 2);
  }

  it.each(cases)('leaves %s untouched', async (_, prepare, code, message) => {
    const path = freshPath();
    await prepare(path);
    const before = folderOf(path);
    await expect(openStore(sqlite(path))).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
    expect(folderOf(path)).toEqual(before);
  });

  it('names a missing folder, and a folder in place of a file', async () => {
    const folder = freshPath();
    await expect(openStore(sqlite(join(folder, 'a.db')))).rejects.toThrow(
      `the folder ${folder} does not exist`,
    );
    await expect(openStore(sqlite(dirname(folder)))).rejects.toThrow(/is a folder/);
  });

  it('refuses options that would break a guarantee', () => {
    expect(() => sqlite('a.db', { pragmas: { JOURNAL_MODE: 'off' } })).toThrow(/snapshots need WAL/);
    expect(() => sqlite('a.db', { pragmas: { 'x; DROP TABLE t': 1 } })).toThrow(/not the name of a pragma/);
    expect(() => sqlite('a.db', { poolSize: 0 })).toThrow(/poolSize/);
  });

  it('leaves nothing behind after reading only', async () => {
    const path = freshPath();
    await commitTo(sqlite(path), addVertex(1));
    const before = folderOf(path);
    await vertexIdsIn(sqlite(path));
    expect(folderOf(path)).toEqual(before);
  });
});

describe('migrations', () => {
  const rename: Migrations[number] = ({ vertices }) => `UPDATE ${vertices} SET id = id + 10`;
  const double: Migrations[number] = ({ vertices }) => `UPDATE ${vertices} SET id = id * 2`;
  const withSteps = (path: string, ...steps: Migrations) => backendOf(settingsOf(path, {}), steps);

  it('runs the missing steps in order and once, if it may', async () => {
    const path = freshPath();
    await commitTo(sqlite(path), addVertex(1));
    const later = withSteps(path, rename, double);
    for (const options of [{ migrate: false }, READ_ONLY]) {
      await expect(openStore(later, options)).rejects.toMatchObject({ code: 'MIGRATION_NEEDED' });
    }
    await openStore(later);
    expect(await (await openStore(later)).info()).toMatchObject({ formatVersion: 3 });
    expect(await vertexIdsIn(later)).toEqual([22]);
  });

  it('undoes all steps if one fails', async () => {
    const path = freshPath();
    await commitTo(sqlite(path), addVertex(1));
    await expect(openStore(withSteps(path, rename, () => 'NO SQL'))).rejects.toThrow(/syntax error/);
    expect(await vertexIdsIn(sqlite(path))).toEqual([1]);
  });
});
