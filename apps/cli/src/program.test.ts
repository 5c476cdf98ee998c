import { open } from '@edgewise/node';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  COMMAND,
  contentsOf,
  edgewise,
  outcomeOf,
  scratchFolder,
  startCommand,
} from '../../../test/command.js';

const inMemory = (...args: string[]) => edgewise(scratchFolder(), 'query', 'memory:', ...args);

describe('usage', () => {
  test.each([[[]], [['query']], [['import']], [['info']]])('%j --help has an example', async (args) => {
    const { status, stdout } = await edgewise(scratchFolder(), ...args, '--help');
    expect(status).toBe(0);
    expect(stdout).toContain(`Examples:\n  edgewise ${args.join('')}`);
  });

  test.each([
    [[], /Usage/],
    [['qeury'], /Did you mean query/],
    [['query', 'a.db'], /give a query/],
    [['query', 'a.db', 'RETURN 1', '--file', 'a.cypher'], /not both/],
    [['query', 'a.db', 'RETURN 1', '--format', 'xml'], /table, json, csv/],
    [['query', 'a.db', 'RETURN 1', '--param', 'lonely'], /name=value/],
    [['query', 'a.db', 'RETURN 1', '--timeout', '5s'], /milliseconds/],
    [['import', 'a.db', 'a.csv', '--source', 'from'], /--target/],
    [['postgres://user:hunter2@127.0.0.1:0/db'], /user:…@/],
  ])('%j is wrong', async (args, message) => {
    const folder = scratchFolder();
    expect(await edgewise(folder, ...args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(contentsOf(folder)).toEqual({});
  });
});

describe('query', () => {
  test('a write creates the graph, and is summed up on standard error', async () => {
    const folder = scratchFolder();
    expect(
      await edgewise(folder, 'query', 'a.db', 'CREATE (:A {n: 1})-[:R]->()', '--format', 'json'),
    ).toEqual({
      status: 0,
      stdout: '[]\n',
      stderr: '2 vertices created, 1 edge created, 1 property set, 1 label added\n',
    });
    expect(
      (await edgewise(folder, 'query', 'a.db', 'MATCH (a:A) SET a.n = a.n + 1 RETURN a.n')).stdout,
    ).toMatch(/ 2\n$/);
    const info = await edgewise(folder, 'info', 'a.db', '--format', 'json');
    expect(JSON.parse(info.stdout)).toMatchObject({
      backend: 'sqlite',
      vertexCount: 2,
      edgeLabels: { R: 1 },
    });
  });

  test('parameters and results keep their types', async () => {
    const params = ['big=9007199254740993', 'two=2.0', 'code=007', 'list=[1, "2"]', 'sum=a=b'];
    const text = 'RETURN $big + 2 AS big, 5 / $two AS half, $code AS code, $list AS list, $sum AS sum';
    const { stdout } = await inMemory(
      text,
      '--format',
      'json',
      ...params.flatMap((pair) => ['--param', pair]),
    );
    expect(JSON.parse(stdout)).toEqual([
      { big: '9007199254740995', half: 2.5, code: '007', list: [1, '2'], sum: 'a=b' },
    ]);
  });

  test('a script runs from a file or from standard input', async () => {
    const folder = scratchFolder();
    const script =
      "MATCH (n) RETURN count(n) AS before; CREATE ({s: ';'});\nMATCH (n) RETURN count(n) AS after;";
    writeFileSync(join(folder, 'a.cypher'), `\ufeff${script}`, 'utf16le');
    const args = ['query', 'a.db', '--format', 'csv', '--file'];
    expect((await edgewise(folder, ...args, 'a.cypher')).stdout).toBe('before\n0\n\nafter\n1\n');
    const child = startCommand(folder, ...args, '-');
    child.stdin.end(script);
    expect((await outcomeOf(child)).stdout).toBe('before\n1\n\nafter\n2\n');
  });

  test('EXPLAIN prints the plan', async () => {
    await using db = await open();
    const text = 'EXPLAIN MATCH (a)-->(b) RETURN b';
    expect((await inMemory(text)).stdout).toBe(`${(await db.query(text)).plan}\n`);
  });

  test('a closed pipe is no failure', async () => {
    const child = startCommand(scratchFolder(), 'query', 'memory:', 'UNWIND range(1, 100000) AS n RETURN n');
    const outcome = outcomeOf(child);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await outcome).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('stopping', () => {
  const ENDLESS =
    'UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b WITH a, b WHERE a * b < 0 CREATE ()';

  async function expectCleanInterruption(folder: string, command: string, argument: string) {
    const before = contentsOf(folder);
    const child = startCommand(folder, command, 'a.db', argument);
    const outcome = outcomeOf(child);
    await vi.waitUntil(() => existsSync(join(folder, 'a.db')), { timeout: 60_000, interval: 5 });
    child.kill('SIGINT');
    expect(await outcome).toEqual({ status: 1, stdout: '', stderr: 'error [ABORTED]: Interrupted\n' });
    expect(Object.keys(contentsOf(folder))).toEqual(Object.keys(before));
  }

  test('--timeout ends a query', async () => {
    expect(await inMemory(ENDLESS, '--timeout', '50')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('[TIMEOUT]'),
    });
  });

  test('Ctrl-C ends a query, and leaves nothing', () =>
    expectCleanInterruption(scratchFolder(), 'query', ENDLESS));

  test('Ctrl-C ends an import, and leaves nothing', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.csv'), `a,b\n${'1,x\n'.repeat(2_000_000)}`);
    await expectCleanInterruption(folder, 'import', 'a.csv');
  });
});

describe('import', () => {
  test('flags describe plain tables', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'people.csv'), 'uid,name\n1,Ada\n2,Bo\n');
    writeFileSync(join(folder, 'knows.csv'), 'src,dst\n1,2\n');
    await edgewise(folder, 'import', 'a.db', 'people.csv', '--label', 'Person', '--key', 'uid');
    await edgewise(
      folder,
      'import',
      'a.db',
      'knows.csv',
      '--label',
      'KNOWS',
      '--source',
      'src',
      '--target',
      'dst',
    );
    const text = 'MATCH (a:Person)-[:KNOWS]->(b) RETURN a.name, b.name';
    expect((await edgewise(folder, 'query', 'a.db', text, '--format', 'csv')).stdout).toBe(
      'a.name,b.name\nAda,Bo\n',
    );
  });

  test('a failure leaves an empty folder that was there', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'graph'));
    expect((await edgewise(folder, 'import', 'level:graph', 'absent.csv')).status).toBe(1);
    expect(contentsOf(folder)).toEqual({ graph: 'a folder' });
  });
});

// The `script` of util-linux runs a command on a real terminal.
describe.runIf(spawnSync('script', ['--version']).stdout?.includes('util-linux'))('on a terminal', () => {
  async function onTerminal(folder: string, args: string, variables = {}) {
    const env = {
      PATH: process.env.PATH,
      TERM: 'xterm-256color',
      NODE: process.execPath,
      COMMAND,
      ...variables,
    };
    const line = ['--quiet', '--command', `"$NODE" "$COMMAND" ${args}`, '/dev/null'];
    return (await outcomeOf(spawn('script', line, { cwd: folder, env }))).stdout;
  }

  test('an import draws a progress bar, and clears it', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.csv'), '~id\n1\n');
    const screen = await onTerminal(folder, 'import memory: a.csv');
    expect(screen).toMatch(/[█░]{20} +\d+%/);
    expect(screen).toContain('\r\x1b[KImported 1 vertex and 0 edges');
  });

  test('errors are coloured unless NO_COLOR is set', async () => {
    const folder = scratchFolder();
    expect(await onTerminal(folder, 'info a.db')).toContain('\x1b[31merror');
    expect(await onTerminal(folder, 'info a.db', { NO_COLOR: '1' })).toMatch(/^error [ -~]*\r\n$/);
  });

  test('CSV shows control characters as escapes', async () => {
    const screen = await onTerminal(scratchFolder(), 'query memory: "$TEXT" --format csv', {
      TEXT: "RETURN '\\u001b[2J' AS s",
    });
    expect(screen).toBe('s\r\n\\u001b[2J\r\n');
  });
});
