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
