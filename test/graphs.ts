import { type Backend, Graph, type GraphOptions, type ReadableGraph } from '@edgewise/core';
import { level } from '@edgewise/level';
import { memory } from '@edgewise/memory';
import { postgres } from '@edgewise/postgres';
import { sqlite } from '@edgewise/sqlite';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';
import { scratchFolder } from './command.js';
import { hasPostgres, type PostgresServer, startPostgres } from './postgres-server.js';

/** The backends that several processes can open at once. */
export const SHARED = hasPostgres ? (['sqlite', 'postgres'] as const) : (['sqlite'] as const);
export const STORED = ['level', ...SHARED] as const;
export const ALL = ['memory', ...STORED] as const;
export const CLEAN = { ok: true, problems: [] };

type Kind = (typeof ALL)[number];

/** Fresh places for the tests of a file. Its PostgreSQL server starts when it is first needed. */
export function places() {
  let starting: Promise<PostgresServer> | undefined;
  const server = () => (starting ??= startPostgres());
  afterAll(async () => (await starting)?.stop());

  async function freshUrl(kind: Kind) {
    if (kind === 'postgres') return (await server()).freshUrl();
    return kind === 'memory' ? 'memory:' : `${kind}:${join(scratchFolder(), 'graph')}`;
  }

  async function freshBackend(kind: Kind): Promise<Backend> {
    const url = await freshUrl(kind);
    if (kind === 'postgres') return postgres(url);
    return { memory: () => memory(), sqlite, level }[kind](url.slice(kind.length + 1));
  }

  return { server, freshUrl, freshBackend };
}

/** Closes a graph when the test ends. */
export async function kept(opening: Promise<Graph>) {
  const db = await opening;
  onTestFinished(() => db.close());
  return db;
}

export const openGraph = (backend: Backend, options?: GraphOptions) =>
  kept(Graph.open(backend, { durability: 'off', ...options }));

/** The code of the error that some work fails with, or else `'done'`. */
export const codeOf = (work: Promise<unknown>): Promise<string> =>
  work.then(
    () => 'done',
    (error) => error.code,
  );

export async function all<T>(items: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

/** All that a graph holds, with what is derived from it. */
export async function contentOf(db: ReadableGraph) {
  const { vertexCount, edgeCount, vertexLabels, edgeLabels, propertyKeys, indexes } = await db.info();
  return {
    vertices: await all(db.vertices()),
    edges: await all(db.edges()),
    links: (await db.query('MATCH (a)-[e]-(b) RETURN id(a) AS a, id(e) AS e, id(b) AS b ORDER BY a, e')).rows,
    derived: { vertexCount, edgeCount, vertexLabels, edgeLabels, propertyKeys, indexes },
  };
}

/** Three people, of whom Ada knows Bo and Bo knows Cy, with an index and two constraints. */
export async function addPeople(db: Graph) {
  await db.execute(`
    CREATE INDEX ages FOR (p:Person) ON (p.age);
    CREATE CONSTRAINT names FOR (p:Person) REQUIRE p.name IS UNIQUE;
    CREATE CONSTRAINT aged FOR (p:Person) REQUIRE p.age IS NOT NULL;
    CREATE (:Person {name: 'Ada', age: 36})-[:KNOWS {since: 2001}]->(:Person {name: 'Bo', age: 41})
      -[:KNOWS]->(:Person {name: 'Cy', age: 19})`);
  return db;
}
