import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { edgewise, scratchFolder } from '../../../../test/command.js';

const READ = ['MATCH (a)-[e]->(b) RETURN id(a) AS a, e.w AS w, b.name AS b', '--format', 'csv'];

test('a graph goes through export, import, copy and a script', { timeout: 60_000 }, async () => {
  const folder = scratchFolder();
  const run = (...args: string[]) => edgewise(folder, ...args);
  await run('query', 'a.db', "CREATE (x) DELETE x; CREATE (:A)-[:R {w: 2.0}]->(:B {name: '=b'})");
  expect(await run('export', 'a.db', 'a.jsonl.gz')).toEqual({
    status: 0,
    stdout: 'Exported 2 vertices and 1 edge to a.jsonl.gz\n',
    stderr: '',
  });
  expect(await run('export', 'a.db', 'a.jsonl.gz')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('FILE_EXISTS'),
  });
  await run('import', 'b.db', 'a.jsonl.gz', '--clear');
  expect((await run('copy', 'b.db', 'level:c')).stdout).toBe('Copied 2 vertices and 1 edge\n');
  expect((await run('query', 'level:c', ...READ)).stdout).toBe("a,w,b\n2,2.0,'=b\n");

  await run('export', 'level:c', 'script', '--format', 'cypher');
  await run('query', 'd.db', '--file', 'script');
  expect((await run('query', 'd.db', ...READ)).stdout).toBe("a,w,b\n1,2.0,'=b\n");
});

test(
  'import takes the options of importFiles, and a graph is never its own target',
  { timeout: 60_000 },
  async () => {
    const folder = scratchFolder();
    const run = (line: string) => edgewise(folder, ...line.split(' '));
    writeFileSync(join(folder, 'a.csv'), '1;2;1.250,5\n3\n');
    const importing =
      'import a.db a.csv --header a,b,w --source 0 --target b --source-label A --decimal , --on-error skip';
    expect((await run(`${importing} --dry-run`)).stdout).toBe(
      'Would import 2 vertices and 1 edge, without 1 bad row\n',
    );
    expect(readdirSync(folder)).toEqual(['a.csv']);
    expect(await run(importing)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('a.csv, line 2'),
    });
    const misuses = [
      'copy a.db sqlite:./a.db?graph=default',
      'export a.db ./a.db --format backup --overwrite',
    ];
    expect(await Promise.all(misuses.map(run))).toMatchObject([{ status: 2 }, { status: 2 }]);
    expect((await run('query a.db MATCH(:A)-[e]->()RETURN(e.w)AS`w` --format csv')).stdout).toBe(
      'w\n1250.5\n',
    );
  },
);
