import { exists, open } from '@edgewise/node';
import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { contentsOf, runProgram, scratchFolder } from './command.js';
import { addPeople, ALL, CLEAN, contentOf, kept, openGraph, places, STORED } from './graphs.js';
import { failAfter, intercepted } from './intercept.js';

const { freshBackend, freshUrl } = places();

const people = async () => addPeople(await kept(open()));

it.each(ALL)('a path is a store of the kind of %s if there is one, and else SQLite', async (kind) => {
  const db = await addPeople(await kept(open(await freshUrl(kind))));
  const path = join(scratchFolder(), 'copy');
  await db.backup(path);
  expect(statSync(path).isDirectory()).toBe(kind === 'level');
  const copy = await kept(open(kind === 'level' ? `level:${path}` : path, { readOnly: true }));
  expect(await contentOf(copy)).toEqual(await contentOf(db));
});

describe.each(STORED)('a backup to %s', (kind) => {
  it('has the ids, counters, indexes and constraints of one commit, while writers go on', async () => {
    const db = await addPeople(await kept(open(await freshUrl('sqlite'))));
    await db.query('UNWIND range(1, 4500) AS i CREATE (:Item {i: i})-[:NEXT]->()');
    const { id: used } = await db.addVertex('Gone');
    await db.removeVertex(used);
    const before = await contentOf(db);
    const backend = await freshBackend(kind);
    let commits = 0;
    await db.backup(
      intercepted(backend, async (call, proceed) => {
        if (call.startsWith('write.add')) await db.removeVertex(used - ++commits);
        return proceed();
      }),
    );
    expect(commits).toBeGreaterThan(10);

    const copy = await openGraph(backend);
    expect(await contentOf(copy)).toEqual(before);
    expect(await copy.check()).toEqual(CLEAN);
    await expect(copy.updateVertex(1, { name: 'Bo' })).rejects.toMatchObject({
      code: 'CONSTRAINT_VIOLATION',
    });
    expect((await copy.addVertex('New')).id).toBe(used + 1);
  });

  it('of a graph that was never written is empty, and is not overwritten', async () => {
    const url = await freshUrl(kind);
    await (await kept(open())).backup(url);
    await expect((await people()).backup(url)).rejects.toMatchObject({ code: 'GRAPH_EXISTS' });
    expect(await (await kept(open(url, { readOnly: true }))).vertexCount()).toBe(0);
  });

  it('is whole, gone or refused, wherever it fails', async () => {
    const db = await people();
    const endings = new Set<unknown>();
    for (let skipped = 0, allowed = -1; allowed < 0; skipped++) {
      allowed = skipped;
      const backend = await freshBackend(kind);
      const faulty = intercepted(backend, (call, proceed) => {
        if (allowed-- !== 0) return proceed();
        if (call.endsWith('close')) return failAfter(proceed, new Error('Injected'));
        throw new Error('Injected');
      });
      const [outcome] = await Promise.allSettled([db.backup(faulty)]);
      const [copy] = await Promise.allSettled([openGraph(backend, { readOnly: true }).then(contentOf)]);
      if (outcome.status === 'fulfilled') expect(copy).toMatchObject({ value: await contentOf(db) });
      else expect([outcome.reason.code, copy.status]).toEqual(['IO', 'rejected']);
      endings.add(copy.status === 'rejected' ? copy.reason.code : 'whole');
      expect(faulty.unclosed()).toEqual([]);
    }
    expect(endings).toEqual(new Set(['CORRUPTED', 'GRAPH_NOT_FOUND', 'whole']));
  });

  it('does not open if its process is killed, even at the very start', async () => {
    const url = await freshUrl(kind);
    await runProgram(
      `import { open } from 'edgewise';
      import { ${kind} } from 'edgewise/${kind}';
      const backend = ${kind}(process.argv[1]);
      const die = () => process.kill(process.pid, 'SIGKILL');
      await (await open()).backup({ ...backend, open: (options) => backend.open(options).then(die) });`,
      kind === 'postgres' ? url : url.slice(kind.length + 1),
    );
    await expect(open(url)).rejects.toMatchObject({
      code: 'CORRUPTED',
      message: expect.stringMatching(/backup/),
    });
  });
});

it('commits a large graph in parts, and does not open before the last', async () => {
  const db = await kept(open());
  await db.query('UNWIND range(1, 1500) AS i CREATE ({text: $text})', { text: 'x'.repeat(45_000) });
  const backend = await freshBackend('sqlite');
  const seen: unknown[] = [];
  await db.backup(
    // This backend ignores the first entry, as it may.
    intercepted(
      { ...backend, open: (options) => backend.open({ ...options, firstEntry: undefined }) },
      async (call, proceed) => {
        const result = await proceed();
        if (call === 'write.commit')
          seen.push(
            await openGraph(backend).then(
              (copy) => copy.vertexCount(),
              ({ code }) => code,
            ),
          );
        return result;
      },
    ),
  );
  expect(seen).toEqual(['CORRUPTED', 'CORRUPTED', 1500]);
});

it('lets one of two backups to the same place win', async () => {
  const [db, url] = [await people(), await freshUrl('sqlite')];
  const outcomes = await Promise.all([1, 2].map(() => db.backup(url).catch(({ code }) => code)));
  expect(outcomes.sort()).toEqual(['GRAPH_EXISTS', undefined]);
  expect(await contentOf(await kept(open(url)))).toEqual(await contentOf(db));
});

it('leaves nothing if it is stopped', async () => {
  const url = await freshUrl('sqlite');
  await expect((await people()).backup(url, { timeout: 0 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect(await exists(url)).toBe(false);
});

it('refuses what cannot hold a backup, and touches nothing', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'notes.txt'), 'Not a graph');
  const before = contentsOf(folder);
  const db = await people();
  await expect(db.backup(join(folder, 'notes.txt'))).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
  await expect(db.backup(`level:${folder}`)).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
  for (const target of ['memory:', '', 7, db]) {
    await expect(db.backup(target as never)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  }
  expect(contentsOf(folder)).toEqual(before);
});

it('takes a path but no URL on a graph from Graph.open', async () => {
  const path = join(scratchFolder(), 'copy');
  const db = await openGraph(await freshBackend('sqlite'));
  await expect(db.backup(`sqlite:${path}`)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  await db.backup(path);
  expect(await exists(path)).toBe(true);
});

it('opens on SQLite for a user who is not root, in a folder that cannot be written', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'copy.db');
  await (await people()).backup(path);
  chmodSync(path, 0o444);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
  // The code is loaded first, as that user may not be able to read the checkout.
  const { stdout, stderr } = await runProgram(
    `import { exists, open } from 'edgewise';
    await exists(process.argv[1]);
    if (process.getuid() === 0) process.setuid(65534);
    const db = await open(process.argv[1], { readOnly: true });
    console.log(process.getuid() > 0, (await db.neighbors(2)).length, (await db.check()).ok);
    await db.close();`,
    path,
  );
  expect([stdout, stderr, readdirSync(folder)]).toEqual(['true 2 true\n', '', ['copy.db']]);
});
