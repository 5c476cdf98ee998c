// Most of the engine is loaded when it is first needed, which only a new process shows.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scratchFolder } from './command.js';

function resultOf(program: string) {
  const text = `import { open } from 'edgewise'; console.log(JSON.stringify(await (async () => { ${program} })()));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', text], { cwd: ROOT, encoding: 'utf8' }),
  );
}

it('the main entry and the SQLite backend import one file of core, which imports none', () => {
  const importsOf = (path: string) =>
    Array.from(readFileSync(path, 'utf8').matchAll(/^import .*"(\.[^"]+)";$/gm), (match) => match[1]);
  const chunks = importsOf(join(ROOT, 'dist/index.js'));
  expect(chunks).toHaveLength(1);
  expect(importsOf(join(ROOT, 'dist/sqlite.js'))).toEqual(chunks);
  expect(importsOf(join(ROOT, 'dist', chunks[0]))).toEqual([]);
});

it.each(['db', 'await db.begin()'])('calls on %s keep their order while parts are loaded', (target) => {
  const names = resultOf(`
    const db = await open();
    const target = ${target};
    const results = await Promise.all([
      target.query("UNWIND ['a'] AS name CREATE ({name: name})"),
      target.addVertex('V', { name: 'b' }),
      target.query("PROFILE CREATE ({name: 'c'})"),
      target.query("MATCH (v) SET v.seen = true RETURN collect(v.name) AS names"),
    ]);
    return results[3].rows[0].names;`);
  expect(names).toEqual(['a', 'b', 'c']);
});

it('a first write is finished though the graph is closed at once', () => {
  const graph = JSON.stringify(join(scratchFolder(), 'graph.db'));
  const result = resultOf(`
    const db = await open(${graph});
    const write = db.query('CREATE ()');
    await db.close();
    return [(await write).stats.verticesCreated, await (await open(${graph})).vertexCount()];`);
  expect(result).toEqual([1, 1]);
});
