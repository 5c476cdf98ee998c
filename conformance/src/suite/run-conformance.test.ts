import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { mapBackend } from '../../examples/map-backend.js';
import { BROKEN_BACKENDS } from '../../test/broken-backends.js';
import { collectTests } from '../../test/collect.js';
import { runConformance } from './run-conformance.js';

function findTest(backend, start) {
  const tests = collectTests((runner) => runConformance({ backend, runner }));
  const found = tests.filter(({ name }) => name.includes(` > ${start}`));
  expect(found).toHaveLength(1);
  return found[0];
}

describe('the suite fails a backend with', () => {
  it.each(BROKEN_BACKENDS)('%s', async (_, caughtBy, backend) => {
    // A wrapper that merely crashed would prove nothing, so the failure must be one of the suite's assertions.
    await expect(findTest(backend, caughtBy).run()).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
  });
});

it('names the call and the first difference', async () => {
  const [, caughtBy, backend] = BROKEN_BACKENDS.find(([fault]) => fault === 'a rounded 64-bit integer');
  await expect(findTest(backend, caughtBy).run()).rejects.toThrow(
    /^properties\("vertex".*\n {2}expected .*9007199254740993.*\n {2}but got .*9007199254740992/,
  );
});

it('skips what a backend does not declare, and prints why', async () => {
  const info = vi.spyOn(console, 'info').mockImplementation(() => {});
  const skip = vi.fn();
  await findTest(mapBackend, 'every commit is there after reopening').run({ skip });
  expect(skip).toHaveBeenCalledWith('it does not declare the capability "persistent"');
  expect(info).toHaveBeenCalledWith(expect.stringContaining('"persistent"'));
  info.mockRestore();
});

it('runs under node:test, from the built package', () => {
  const program = `
    import { describe, it } from 'node:test';
    import { runConformance } from 'edgewise/conformance';
    import { memory } from 'edgewise/memory';
    const some = (name, declare) => /vertices and edges|opening and closing/.test(name) && describe(name, declare);
    runConformance({ backend: () => memory(), runner: { describe: some, it } });`;
  const { status, stdout } = spawnSync(
    process.execPath,
    ['--test-reporter=tap', '--input-type=module', '-e', program],
    {
      cwd: fileURLToPath(new URL('../../..', import.meta.url)),
      encoding: 'utf8',
    },
  );
  expect(stdout).toMatch(/^# pass [1-9]\d+\n# fail 0$/m);
  expect(stdout).toContain('# SKIP it does not declare the capability "persistent"');
  expect(status).toBe(0);
});
