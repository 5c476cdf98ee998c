import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runProgram } from '../../test/command.js';
import { publishedFolders } from './workspace.js';

const sources = publishedFolders()
  .map((folder) => join(ROOT, folder, 'src'))
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.ts') && !path.endsWith('.test.ts'))
  .map((path) => readFileSync(path, 'utf8'));
const words = new Set(sources.flatMap((text) => text.match(/#?[\w$]+/g)));

test('stack traces from dist/ show the names that the sources have', async () => {
  const { stdout, stderr } = await runProgram(`
    import { open } from 'edgewise';
    Error.stackTraceLimit = Infinity;
    const db = await open();
    await db.query('CREATE CONSTRAINT FOR (p:Person) REQUIRE p.name IS UNIQUE');
    for (const [text, language] of [
      ['MATCH (p) RETURN [1, (2 +'],
      ['RETURN missing'],
      ['UNWIND [0] AS zero RETURN 1 / zero'],
      ["UNWIND [1, 2] AS i CREATE (:Person {name: 'Ada'})"],
      ["g.V().has('name', ", 'gremlin'],
    ]) {
      await db.query(text, {}, { language }).catch((error) => console.log(error.stack));
    }`);
  expect(stderr).toBe('');
  const frames = Array.from(
    stdout.matchAll(/^ +at (?:async |new )?(\S+).* \(.*\/dist\//gm),
    ([, name]) => name,
  );
  const names = frames.flatMap((frame) => frame.split('.')).filter((name) => name !== '<anonymous>');
  expect(names.filter((name) => name.startsWith('#')).length).toBeGreaterThan(5);
  expect(names.filter((name) => name.length === 1 || !words.has(name))).toEqual([]);
});

test('functions that the bundler had to rename keep their own names', async () => {
  const { stdout, stderr } = await runProgram(`
    import { readFileSync } from 'node:fs';
    const [chunk] = /chunks\\/core-[\\w-]+\\.js/.exec(readFileSync('dist/index.js', 'utf8'));
    const functions = Object.values(await import('./dist/' + chunk)).filter((one) => typeof one === 'function');
    console.log(JSON.stringify(functions.map(({ name }) => name).filter(Boolean)));`);
  expect(stderr).toBe('');
  const names = JSON.parse(stdout);
  expect(names).toContain('Graph');
  expect(names.filter((name) => !words.has(name))).toEqual([]);
});
