import { memory } from '@edgewise/memory';
import { sqlite } from '@edgewise/sqlite';
import { cpSync, readdirSync, symlinkSync, writeFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT, runProgram, scratchFolder } from '../../../test/command.js';
import { hasPostgres, startPostgres } from '../../../test/postgres-server.js';
import { drop, exists, open } from './index.js';

async function locationOf(url) {
  await using db = await open(url);
  return (await db.info()).location;
}

async function expectLifecycle(url) {
  expect(await exists(url)).toBe(false);
  await expect(open(url, { create: false })).rejects.toMatchObject({ code: 'GRAPH_NOT_FOUND' });
  {
    await using db = await open(url);
    await db.addVertex('Person');
  }
  expect(await exists(url)).toBe(true);
  await drop(url);
  expect(await exists(url)).toBe(false);
  await expect(drop(url)).rejects.toMatchObject({ code: 'GRAPH_NOT_FOUND' });
}

describe('URLs', () => {
  test.each([undefined, 'memory:', 'memory://', 'MEMORY:'])('%s is in memory', async (url) => {
    await using db = await open(url);
    expect((await db.info()).backend).toBe('memory');
  });

  test.each(['', 'sqlite:', 'sqlite://', 'level:', 'level://'])(
    '%j takes a path as it is written',
    async (start) => {
      const folder = scratchFolder();
      const names = ['a b', '100%', 'a%20b', '#1', 'why?.db', 'really?', 'a:b', 'グラフ'];
      for (const name of names) await locationOf(`${start}${join(folder, name)}`);
      expect(readdirSync(folder).sort()).toEqual(names.sort());
    },
  );

  test.skipIf(process.platform === 'win32').each([
    ['sqlite', ''],
    ['level', 'level://'],
  ])('a bare path keeps two leading slashes, also for a backup from %s', async (scheme, start) => {
    const folder = scratchFolder();
    await using db = await open(`${start}/${folder}/graph`);
    await db.backup(`/${folder}/copy`);
    expect(await exists(`${scheme}:${folder}/graph`)).toBe(true);
    expect(await exists(`${scheme}:${folder}/copy`)).toBe(true);
  });

  test.skipIf(process.platform === 'win32')(
    'a graph that lies at such a path without its slashes is still found, with a warning',
    async () => {
      const folder = scratchFolder();
      mkdirSync(join(folder, 'no-such-server'));
      await locationOf(`${folder}/no-such-server/a.db?graph=old`);
      const program = `
      const { exists } = await import('edgewise');
      process.chdir(process.argv[1]);
      console.log(String(await exists('//no-such-server/a.db?graph=old')));`;
      const { stdout, stderr } = await runProgram(program, folder);
      expect([stdout, stderr]).toEqual([
        'true\n',
        expect.stringContaining(`${folder}/no-such-server/a.db is used`),
      ]);
    },
  );

  test('a drive letter is no scheme', async () => {
    await expect(open('C:\\graphs\\absent.db', { create: false })).rejects.toMatchObject({
      code: 'GRAPH_NOT_FOUND',
      message: expect.stringContaining('C:\\graphs\\absent.db'),
    });
  });

  test('the parameter graph picks one graph of a file', async () => {
    const path = join(scratchFolder(), 'app.db');
    await locationOf(`sqlite:${path}?graph=a%26b`);
    expect(await exists(sqlite(path, { graph: 'a&b' }))).toBe(true);
    expect(await exists(`${path}?graph=a%26b`)).toBe(true);
    expect(await exists(path)).toBe(false);
  });

  test.each([
    ['sqlite:%?grpah=a', /no parameter "grpah". It has: graph/],
    ['sqlite:%?readonly', /no parameter "readonly"/],
    ['sqlite:%?graph=a&graph=b', /twice/],
    ['sqlite:%?graph=', /no value/],
    ['level:%?graph=a', /no parameter "graph". It has: verifyTables/],
    ['level:%?verifyTables=no', /must be true or false, not "no"/],
    ['memory:%', /Nothing may follow/],
    ['postgres://127.0.0.1:0/db?grpah=a', /the parameter "grpah"/],
    ['sqlite:', /needs a file/],
    ['', /named by a URL/],
  ])('%j is refused', async (url, message) => {
    const folder = scratchFolder();
    await expect(open(url.replace('%', join(folder, 'graph')))).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    });
    expect(readdirSync(folder)).toEqual([]);
  });

  test.each([
    'mysql://user:hunter2@127.0.0.1:0/db',
    ' postgres://user:hunter2@127.0.0.1:0/db',
    'sqlite://user:hunter2@127.0.0.1:0/db',
    '//user:hunter2@127.0.0.1:0/db',
    'postgres://user:hunter2@127.0.0.1:0/db?typo=1',
    'postgres://user@127.0.0.1:0/db?password=a&hunter2',
    'constructor://user:hunter2@127.0.0.1:0',
  ])('the password of %j is not shown', async (url) => {
    const error = await open(url).catch((failure) => failure);
    expect(error.code).toMatch(/UNKNOWN_BACKEND|INVALID_ARGUMENT/);
    expect(inspect(error)).not.toContain('hunter2');
  });
});

describe('exists and drop', () => {
  test.each(['sqlite', 'level'])('on %s', async (scheme) => {
    const folder = scratchFolder();
    await expectLifecycle(`${scheme}:${join(folder, 'graph')}`);
    expect(readdirSync(folder)).toEqual([]);
  });

  test.runIf(hasPostgres)('on PostgreSQL, by both its schemes', async () => {
    const server = await startPostgres();
    onTestFinished(() => server.stop());
    await expectLifecycle(server.freshUrl());
    await expectLifecycle(`${server.freshUrl().replace('postgres:', 'postgresql:')}&sslmode=disable`);
  });

  test('in memory', async () => {
    expect(await exists('memory:')).toBe(false);
    await expect(drop('memory:')).rejects.toMatchObject({ code: 'GRAPH_NOT_FOUND' });
  });
});

describe('other backends', () => {
  test('a scheme of its own gets the whole URL', async () => {
    const backends = { own: async (url) => ({ ...memory(), name: url }) };
    await using db = await open('own://here?any=thing', { backends });
    expect((await db.info()).backend).toBe('own://here?any=thing');
    await expect(open('other:', { backends })).rejects.toThrow(/postgresql: own:/);
  });

  test.each([
    [{ backends: { own: () => ({}) } }, /not a backend/],
    [{ backends: { own: memory() } }, /a function for each/],
    [{ backends: { x: memory } }, /cannot be a URL scheme/],
    [{ backends: { own: memory }, readonly: true }, /no option readonly/],
    [{ backends: { own: memory }, plugins: 'all' }, /plugins/],
    [null, /must be an object/],
  ])('the options %j are refused', async (options, message) => {
    await expect(open('own:', options)).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    });
  });
});

describe('drivers', () => {
  /** A copy of the package beside its dependencies, but for the three drivers. */
  function installWithoutDrivers() {
    const folder = scratchFolder();
    const filter = (path) => !path.endsWith('.tmp') && path !== join(ROOT, 'dist/types');
    cpSync(join(ROOT, 'dist'), join(folder, 'dist'), { recursive: true, filter });
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    mkdirSync(join(folder, 'node_modules'));
    for (const name of readdirSync(join(ROOT, 'node_modules'))) {
      if (['better-sqlite3', 'level', 'pg'].includes(name)) continue;
      symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
    }
    return folder;
  }

  async function messagesOf(folder, ...urls) {
    const program = `
      const { open } = await import(process.argv[1]);
      for (const url of process.argv.slice(2)) console.log(await open(url).then(() => 'open', (e) => e.message));`;
    const { stdout } = await runProgram(program, pathToFileURL(join(folder, 'dist/index.js')).href, ...urls);
    return stdout.trimEnd().split('\n');
  }

  test('each is loaded only when used, and named if it is missing', async () => {
    const folder = installWithoutDrivers();
    expect(await messagesOf(folder, 'memory:', `${folder}/a.db`, `level:${folder}/a`)).toEqual([
      'open',
      expect.stringMatching(/Run: npm install better-sqlite3$/),
      expect.stringMatching(/Run: npm install level$/),
    ]);
  });

  test('native code that cannot be loaded is explained', async () => {
    const folder = installWithoutDrivers();
    const driver = join(folder, 'node_modules/better-sqlite3');
    mkdirSync(driver);
    writeFileSync(join(driver, 'index.node'), 'This is not machine code');
    expect(await messagesOf(folder, `${folder}/a.db`)).toEqual([
      expect.stringMatching(/native code .* Run: npm rebuild better-sqlite3$/),
    ]);
  });
});
