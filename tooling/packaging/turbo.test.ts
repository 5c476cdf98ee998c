import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../../test/command.js';
import { ROOT } from './workspace.js';

/** What Turbo would run, by the ids of the tasks. */
function plan(tasks: string[], env = {}) {
  const args = ['tooling/packaging/turbo.js', ...tasks, '--dry-run=json'];
  const options = { cwd: ROOT, env: { ...process.env, ...env }, maxBuffer: 2 ** 28, stdio: 'pipe' };
  const planned = JSON.parse(execFileSync(process.execPath, args, options)).tasks;
  return new Map(planned.map((task) => [task.taskId, task]));
}

let tasks;
beforeAll(() => void (tasks = plan(['test', 'test:root', 'lint', 'typecheck', 'docs'])));

/** The files in a task's hash, by path from the root. */
function inputsOf(id: string): Set<string> {
  const { directory, inputs, dependencies } = tasks.get(id);
  const own = Object.keys(inputs).map((path) => join(directory, path));
  return new Set([...own, ...dependencies.flatMap((other) => [...inputsOf(other)])]);
}

const packageTests = () =>
  [...tasks.values()].filter(({ task, command }) => task === 'test' && command !== '<NONEXISTENT>');

test.each([
  ['packages/core/src/index.ts', '@edgewise/sqlite#test', true],
  ['packages/core/src/index.ts', '@edgewise/sqlite#lint', true],
  ['packages/core/src/index.ts', '@edgewise/explorer#typecheck', true],
  ['packages/sqlite/src/index.ts', '@edgewise/core#test', true],
  ['packages/sqlite/src/index.ts', '@edgewise/core#lint', false],
  ['packages/sqlite/src/index.ts', '@edgewise/docs#docs', true],
  ['apps/cli/src/main.ts', '@edgewise/explorer#test', true],
  ['apps/cli/src/main.ts', '@edgewise/core#test', false],
  ['apps/cli/src/main.ts', '//#test:root', true],
  ['apps/explorer/src/page.ts', '@edgewise/cli#test', true],
  ['test/graphs.ts', '@edgewise/postgres#test', true],
  ['docs/schema.md', '//#test:root', true],
  ['docs/schema.md', '@edgewise/docs#docs', true],
  ['docs/schema.md', '@edgewise/sqlite#test', false],
])('whether a change to %s runs %s again: %s', (path, id, expected) => {
  expect(inputsOf(id).has(path)).toBe(expected);
});

test('each test file of a package is run by its task, whose hash has the pages that it reads', () => {
  const all = ['packages', 'apps']
    .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => join(parent, name)))
    .concat('conformance');
  for (const folder of all) {
    const { taskId, command, inputs } = [...tasks.values()].find(
      ({ task, directory }) => task === 'test' && directory === folder,
    );
    for (const file of Object.keys(inputs).filter((path) => /^[^.].*\.test\.ts$/.test(path))) {
      expect(command).toContain(`vitest run ${folder}/`);
      const pages = readFileSync(join(ROOT, folder, file), 'utf8').match(/docs\/[\w-]+\.md/g) ?? [];
      expect(
        pages.filter((page) => !(join(...folder.split('/').fill('..'), page) in inputs)),
        taskId,
      ).toEqual([]);
    }
  }
});

test('tests run again when a program or test data appears, or skips are forbidden', () => {
  const [programs, data] = [scratchFolder(), join(scratchFolder(), 'data')];
  const env = {
    PATH: programs + delimiter + process.env.PATH,
    EDGEWISE_TEST_DATA: data,
    EDGEWISE_NO_SKIPS: '',
  };
  const ids = [...packageTests().map(({ taskId }) => taskId), '//#test:root'];
  const hashes = (more = {}) => {
    const planned = plan(['test', 'test:root'], { ...env, ...more });
    return ids.map((id) => planned.get(id).hash);
  };
  const bare = hashes();
  expect(hashes()).toEqual(bare);
  writeFileSync(join(programs, 'chromium'), '');
  const withProgram = hashes();
  mkdirSync(data);
  const all = [...bare, ...withProgram, ...hashes(), ...hashes({ EDGEWISE_NO_SKIPS: '1' })];
  expect(new Set(all).size).toBe(all.length);
});
