import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addVertex, commitTo, vertexIdsIn } from '../../../test/stores.js';
import { freshPath } from '../test/files.js';
import { cwd, nodeArguments } from '../test/programs.js';
import { sqlite } from './index.js';

const run = (path: string, program: string) =>
  promisify(execFile)(process.execPath, nodeArguments(path, program), { cwd });

/** Adds a vertex with the next id in each transaction. A lost update would use an id twice. */
const count = (times: number, durability: string) => `
  const store = await backend.open(options);
  for (let i = 0; i < ${times}; i++) {
    const writer = await store.write({ durability: '${durability}' }), key = Uint8Array.of(1);
    const id = Number(Buffer.from(writer.entries([key])[0] ?? ''));
    writer.addVertices([id], [[]], [{ keys: [], values: [] }]);
    writer.setEntries([key], [Buffer.from(String(id + 1))]);
    writer.commit();
    writer.close();
  }
  store.close();`;

describe('other processes', () => {
  it('four create one file at once, and make 250 transactions each', async () => {
    const path = freshPath();
    const together = `await new Promise((resolve) => setTimeout(resolve, ${Date.now() + 700} - Date.now()));`;
    await Promise.all([1, 2, 3, 4].map(() => run(path, together + count(250, 'full'))));
    expect(await vertexIdsIn(sqlite(path))).toHaveLength(1000);
  });

  it('a user who is not root reads an archive in a folder that cannot be written', async () => {
    const path = freshPath();
    await commitTo(sqlite(path), addVertex(7), { archive: true });
    chmodSync(dirname(dirname(path)), 0o755);
    chmodSync(dirname(path), 0o555);
    onTestFinished(() => chmodSync(dirname(path), 0o755));
    // The driver is loaded first, as that user may not be able to read the checkout.
    const program = `
      await backend.exists();
      if (process.getuid?.() === 0) process.setuid(65534);
      const store = await backend.open({ ...options, readOnly: true, create: false });
      console.log(JSON.stringify(store.read().scan('vertex').next()));`;
    expect((await run(path, program)).stdout).toBe('[7]\n');
    expect(readdirSync(dirname(path))).toEqual(['graph.db']);
  });
});

describe.skipIf(spawnSync('strace', ['true']).status !== 0)('syncs', () => {
  /** The syncs and removals of a program, each with the path of its file. */
  function traceOf(path: string, program: string) {
    const trace = freshPath();
    const options = ['-y', '-e', 'trace=/^(fsync|fdatasync|unlink|unlinkat)$', '-o', trace];
    const node = [process.execPath, ...nodeArguments(path, program)];
    expect(spawnSync('strace', [...options, ...node], { cwd }).status).toBe(0);
    return readFileSync(trace, 'utf8');
  }

  it("only durability 'full' syncs each commit", () => {
    const syncs = (durability: string) => traceOf(freshPath(), count(50, durability)).match(/sync\(/g).length;
    expect(syncs('full')).toBeGreaterThan(50);
    expect(syncs('normal')).toBeLessThan(20);
    expect(syncs('off')).toBeLessThan(20);
  });

  it("a checkpoint syncs the file even with 'off', as a later durable commit syncs only the log", () => {
    const syncs = (commits: number) =>
      traceOf(freshPath(), count(commits, 'off')).match(/sync\(\d+<.*graph\.db>/g);
    expect(syncs(1200).length).toBeGreaterThan(syncs(1).length);
  });

  it("an archive's folder is synced after its last journal is removed", () => {
    const path = freshPath();
    const trace = traceOf(path, `options.archive = true; ${count(1, 'full')}`);
    const [removal, ...later] = trace.slice(trace.lastIndexOf('unlink')).split('\n');
    expect(removal).toContain('graph.db-journal');
    expect(later).toContainEqual(expect.stringContaining(`<${realpathSync(dirname(path))}>)`));
  });
});
