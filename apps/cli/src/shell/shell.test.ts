import { expect, test } from 'vitest';
import { edgewise, outcomeOf, scratchFolder, startCommand } from '../../../../test/command.js';
import { onOneLine, StatementBuffer } from './statements.js';

function pipe(folder: string, script: string, ...args: string[]) {
  const child = startCommand(folder, 'shell', ...args);
  child.stdin.end(script);
  return outcomeOf(child);
}

const labelsIn = async (folder: string) =>
  Object.keys(JSON.parse((await edgewise(folder, 'info', 'a.db', '--format', 'json')).stdout).vertexLabels);

test('a semicolon ends a statement only outside quotes and comments', () => {
  const buffer = new StatementBuffer();
  const lines = ["RETURN 'a;\\';", "b' AS `c;`; /* ;", "; */ RETURN 1 // it's;", ';; // nothing'];
  const statements = lines.flatMap((line) => buffer.add(line));
  expect(statements.map(onOneLine)).toEqual(["RETURN 'a;\\';\\nb' AS `c;`", 'RETURN 1']);
  expect(buffer.take()).toEqual([]);
});

test('a script runs its statements and commands in turn', async () => {
  const script = [
    ':param big = 9007199254740993',
    "CREATE (:Person {name: 'Ada\\u001b[2J',",
    '',
    '  n: $big});',
    ':begin',
    'CREATE (:Undone);',
    ':rollback',
    'MATCH (p) RETURN p.name AS name, p.n AS n;',
    ':schema',
    ':format csv',
    'RETURN 2.0 AS last',
  ].join('\r\n');
  const { status, stdout } = await pipe(scratchFolder(), script, 'memory:');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Ada\\u001b\[2J │ 9007199254740993$/m);
  expect(stdout).toMatch(/^Person +│ +1$/m);
  expect(stdout).not.toContain('Undone');
  expect(stdout).toMatch(/last\r?\n2\.0\r?\n$/);
});

test.each([
  ['a failure', 'CREATE (:Kept);\n\n:begin\nCREATE (:Lost);\nRETURN\n1 / 0;\n:commit', /line 5\. Its open/],
  ['an unknown command', 'CREATE (:Kept);\n:nope\nCREATE (:Lost);', /no command :nope/],
  ['a missing :commit', ':begin\nCREATE (:Kept);\n:commit\n:begin\nCREATE (:Lost);', /without :commit/],
])('%s ends a script with status 1, and keeps only what was committed', async (_, script, message) => {
  const folder = scratchFolder();
  expect(await pipe(folder, script, 'a.db')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(await labelsIn(folder)).toEqual(['Kept']);
});

test('--read-only refuses writes', async () => {
  const outcome = await pipe(scratchFolder(), 'CREATE ()', 'memory:', '--read-only');
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining('READ_ONLY') });
});

test('a script goes on when the reader of its output leaves', async () => {
  const folder = scratchFolder();
  const child = startCommand(folder, 'shell', 'a.db');
  child.stdout.destroy();
  child.stdin.end('UNWIND range(1, 50000) AS n RETURN n; RETURN 1; CREATE (:Kept);');
  expect((await outcomeOf(child)).status).toBe(0);
  expect(await labelsIn(folder)).toEqual(['Kept']);
});

test('a traversal ends with its line, unless a dot carries it on', async () => {
  const script = [
    "g.addV('Person')",
    '  // A comment does not end it.',
    "  .property('name', 'Ada')",
    'g.V().',
    "  values('name')",
    ':format csv',
    'MATCH (p:Person) RETURN count(p) AS people',
  ].join('\n');
  const { status, stdout } = await pipe(scratchFolder(), script, 'memory:');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Ada\npeople\r?\n1\r?\n$/m);
});
