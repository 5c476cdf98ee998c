import { type Graph, StorageError } from '@edgewise/core';
import { open } from '@edgewise/node';
import Database from 'better-sqlite3';
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from './command.js';
import { addPeople, ALL, all, CLEAN, contentOf, kept, openGraph, places } from './graphs.js';
import { hasPostgres } from './postgres-server.js';
import { failAfter, intercepted } from './intercept.js';

const { server, freshBackend, freshUrl } = places();

/** Each can be done again and again, with a new number. */
const WORK: Record<string, (db: Graph, n: number) => Promise<unknown>> = {
  addVertex: (db, n) => db.addVertex('Person', { name: `New ${n}`, age: n }),
  addEdge: (db, n) => db.addEdge(1, 3, 'KNOWS', { n }),
  updateVertex: (db, n) => db.updateVertex(2, { age: n }),
  upsertVertex: (db, n) => db.upsertVertex('Person', { name: 'Cy' }, { age: n }),
  'a read': (db) => db.neighbors(2),
  'a stream': (db) => all(db.stream('MATCH (p:Person)-->(q) WHERE p.age > 30 RETURN q.name ORDER BY q.name')),
  'a query': (db, n) =>
    db.query(
      `MATCH (a:Person {name: 'Ada'}) OPTIONAL MATCH (a)-[:WROTE]->(old) DETACH DELETE old
       CREATE (a)-[:WROTE]->(:Note {n: $n}) SET a.age = $n RETURN a`,
      { n },
    ),
  'a transaction': (db, n) =>
    db.transaction(async (tx) => {
      await tx.query('DROP INDEX texts IF EXISTS');
      const { id } = await tx.addVertex('Note', { text: `Text ${n}` });
      await tx.query('CREATE INDEX texts FOR (n:Note) ON (n.text)');
      await tx.addLabels(id, 'Draft');
      return all(tx.vertices({ label: 'Note', where: { text: `Text ${n}` } }));
    }),
};

/** A graph whose storage calls fail on demand, and one without faults that gets only the work that succeeded. */
async function faultyGraph(kind: (typeof ALL)[number], cacheSize?: number) {
  let allowed = Infinity;
  let failures = 0;
  let failed: string[] = [];
  const backend = intercepted(await freshBackend(kind), (call, proceed) => {
    if (allowed-- > 0 || failed.length === failures) return proceed();
    failed.push(call);
    const error = new Error(`Injected into ${call}`);
    // A write that fails may have been done all the same, and what fails to close is gone.
    if (/\.(add|set|remove|close)/.test(call)) return failAfter(proceed, error);
    throw error;
  });
  const db = await addPeople(await openGraph(backend, { cacheSize }));
  const model = await addPeople(await kept(open()));

  /** Runs work in which `count` calls fail after the first `skipped`. */
  async function withFault<T>(skipped: number, count: number, work: () => Promise<T>) {
    [allowed, failures, failed] = [skipped, count, []];
    const [outcome] = await Promise.allSettled([work()]);
    allowed = Infinity;
    return { outcome, failed };
  }

  async function finish() {
    expect(await db.check()).toEqual(CLEAN);
    await db.close();
    expect(backend.unclosed()).toEqual([]);
  }
  return { db, model, withFault, finish };
}

describe.each([
  ['memory', undefined, Infinity],
  ['sqlite', undefined, 1],
  ['sqlite', 0, Infinity],
  ['level', undefined, 1],
  ...(hasPostgres ? ([['postgres', undefined, 1]] as const) : []),
] as const)('a failure at each call to %s in turn (cache size %s, %d in a row)', (kind, cacheSize, count) => {
  it.each(Object.keys(WORK))('leaves nothing of %s, and the graph works again', async (name) => {
    const { db, model, withFault, finish } = await faultyGraph(kind, cacheSize);
    let refusals = 0;
    for (let skipped = 0; ; skipped++) {
      const { outcome, failed } = await withFault(skipped, count, () => WORK[name](db, skipped));
      if (outcome.status === 'fulfilled') {
        expect(outcome.value, failed[0]).toEqual(await WORK[name](model, skipped));
      } else {
        refusals++;
        expect(outcome.reason, failed[0]).toBeInstanceOf(StorageError);
        expect(outcome.reason, failed[0]).toMatchObject({ code: 'IO', cause: expect.any(Error) });
      }
      expect(await contentOf(db), failed[0]).toEqual(await contentOf(model));
      if (failed.length === 0) break;
    }
    expect(refusals).toBeGreaterThan(0);
    await finish();
  });

  it('undoes one statement of a transaction that goes on, or else gives up all of it', async () => {
    const { db, model, withFault, finish } = await faultyGraph(kind, cacheSize);
    const endings = new Set<string>();
    for (let skipped = 0; ; skipped++) {
      const tx = await db.begin();
      await WORK.addVertex(tx as unknown as Graph, skipped);
      const statement = (on: unknown) => WORK['a query'](on as Graph, skipped);
      const { outcome, failed } = await withFault(skipped, count, () => statement(tx));
      endings.add(tx.isOpen ? outcome.status : 'given up');
      if (tx.isOpen) {
        await tx.commit();
        await WORK.addVertex(model, skipped);
        if (outcome.status === 'fulfilled') await statement(model);
      } else {
        await expect(tx.commit()).rejects.toMatchObject({ code: 'CLOSED', cause: { code: 'IO' } });
        await tx.close();
      }
      expect(await contentOf(db), failed[0]).toEqual(await contentOf(model));
      if (failed.length === 0) break;
    }
    expect([...endings].sort()).toEqual(['fulfilled', 'given up', ...(count === 1 ? ['rejected'] : [])]);
    await finish();
  });
});

it.each(ALL)('a commit on %s that fails as COMMIT_UNKNOWN, but has happened, is seen', async (kind) => {
  let isArmed = false;
  const doubt = new StorageError('COMMIT_UNKNOWN', 'No answer');
  const backend = intercepted(await freshBackend(kind), (call, proceed) =>
    isArmed && call === 'write.commit' ? failAfter(proceed, doubt) : proceed(),
  );
  const db = await addPeople(await openGraph(backend));
  await contentOf(db);
  isArmed = true;
  await expect(db.updateVertex(1, { age: 1 })).rejects.toBe(doubt);
  expect((await db.query('MATCH (p:Person {age: 1}) RETURN p.age AS age')).rows).toEqual([{ age: 1 }]);
});

describe.each(['sqlite', 'level'] as const)('the data file of %s', (kind) => {
  async function damaged(damage: (file: string, size: number) => void) {
    const url = await freshUrl(kind);
    const db = await open(url);
    await db.query(
      'UNWIND range(1, 3000) AS i CREATE (:Item {i: i, text: toString(rand())})-[:NEXT]->(:Other)',
    );
    await db.close();
    const path = url.slice(kind.length + 1);
    const tables = () => readdirSync(path).filter((name) => name.endsWith('.ldb'));
    const files = kind === 'sqlite' ? [path] : tables().map((name) => join(path, name));
    const [file] = files.sort((a, b) => statSync(b).size - statSync(a).size);
    damage(file, statSync(file).size);
    return url;
  }

  it('gives CORRUPTED once it is truncated', async () => {
    const url = await damaged((file, size) => truncateSync(file, size >> 1));
    await expect(kept(open(url)).then(contentOf)).rejects.toMatchObject({ code: 'CORRUPTED' });
  });

  it('gives CORRUPTED, and fails the check, once part of it is overwritten', async () => {
    const url = await damaged((file, size) => {
      const start = kind === 'sqlite' ? pageOfVertices(file) : size - 30_000;
      writeFileSync(file, readFileSync(file).fill(0xab, start, start + 4096));
    });
    const db = await kept(open(url));
    await expect(contentOf(db)).rejects.toMatchObject({ code: 'CORRUPTED' });
    expect(await db.check()).toMatchObject({ ok: false });
    await expect(db.backup(join(scratchFolder(), 'copy'))).rejects.toMatchObject({ code: 'CORRUPTED' });
  });
});

function pageOfVertices(file: string) {
  const database = new Database(file);
  const query = `SELECT pgoffset FROM dbstat WHERE name = 'edgewise_vertices' AND pagetype = 'leaf' LIMIT 1 OFFSET 3`;
  const offset = database.prepare(query).pluck().get() as number;
  database.close();
  return offset;
}

it.runIf(hasPostgres)('a restart of PostgreSQL gives IO and loses only the open transaction', async () => {
  const db = await addPeople(await kept(open(await freshUrl('postgres'))));
  const before = await contentOf(db);
  const tx = await db.begin();
  await tx.updateVertex(1, { age: 1 });
  await contentOf(tx);
  await (
    await server()
  ).restart(async () => {
    await expect(db.vertexCount()).rejects.toMatchObject({ code: 'IO' });
    await expect(db.check()).rejects.toMatchObject({ code: 'IO' });
  });
  await expect(tx.commit()).rejects.toMatchObject({ code: 'IO' });
  expect(await contentOf(db)).toEqual(before);
  await db.updateVertex(1, { age: 2 });
  expect(await db.check()).toEqual(CLEAN);
});
