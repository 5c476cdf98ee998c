import { Graph } from '@edgewise/core';
import { batchesOf, type Store } from '@edgewise/core/storage';
import { setTimeout as pause } from 'node:timers/promises';
import { inspect } from 'node:util';
import pg from 'pg';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { hasPostgres, type PostgresServer, startPostgres } from '../../../test/postgres-server.js';
import {
  addVertex,
  commitTo,
  OPTIONS,
  openStore,
  READ_ONLY,
  vertexIds,
  vertexIdsIn,
} from '../../../test/stores.js';
import { executeAt } from '../test/execute.js';
import { proxyTo } from '../test/proxy.js';
import { backendOf } from './backend.js';
import type { Migrations } from './format.js';
import { postgres } from './index.js';
import { settingsOf } from './options.js';

let server: PostgresServer;
beforeAll(async () => {
  server = await startPostgres({ max_connections: 20 });
  return () => server.stop();
});

const FULL = { durability: 'full' } as const;

const execute = (text: string) => executeAt(server.url, text);

function poolOf(max: number) {
  const pool = new pg.Pool({ connectionString: server.url, max });
  onTestFinished(() => pool.end());
  return pool;
}

async function commitVertex(store: Store, id: number) {
  const writer = await store.write(FULL);
  try {
    await addVertex(id)(writer);
    await writer.commit();
  } finally {
    await writer.close();
  }
}

async function idsIn(store: Store) {
  const view = await store.read();
  return vertexIds(view).finally(() => view.close());
}

describe.runIf(hasPostgres)('opening', () => {
  it('keeps apart graphs whose names differ in case, late, or look like SQL', async () => {
    const names = [
      'default',
      'a',
      'A',
      '',
      `${'x'.repeat(80)}1`,
      `${'x'.repeat(80)}2`,
      "'; DROP TABLE t; --",
      '\0😀',
    ];
    for (const [id, graph] of names.entries()) await commitTo(postgres(server.url, { graph }), addVertex(id));
    for (const [id, graph] of names.entries()) {
      expect(await vertexIdsIn(postgres(`${server.url}?graph=${encodeURIComponent(graph)}`))).toEqual([id]);
    }
  });

  it('lets many create the same graph at once', async () => {
    const url = server.freshUrl();
    const ids = [0, 1, 2, 3, 4, 5];
    await Promise.all(ids.map((id) => commitTo(postgres(url), addVertex(id))));
    expect(await vertexIdsIn(postgres(url))).toEqual(ids);
  });

  it.each(['edges', 'state'])("refuses to open or drop somebody else's table %s", async (table) => {
    await execute(`CREATE TABLE edgewise_my${table}_${table} AS SELECT 1 AS x`);
    const backend = postgres(server.url, { graph: `my${table}` });
    await expect(openStore(backend)).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
    await expect(backend.drop()).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
    const { rows } = await execute(`SELECT relname FROM pg_class WHERE relname LIKE 'edgewise_my${table}%'`);
    expect(rows).toEqual([{ relname: `edgewise_my${table}_${table}` }]);
  });

  it('migrates once and only if it may, after which the older release refuses the graph', async () => {
    const url = server.freshUrl();
    await commitTo(postgres(url), addVertex(1));
    const step: Migrations[number] = ({ vertices }) => `UPDATE ${vertices} SET id = id + 10`;
    await expect(openStore(backendOf(settingsOf(url, {}), [step, () => 'NO SQL']))).rejects.toThrow(/syntax/);
    const later = backendOf(settingsOf(url, {}), [step]);
    for (const options of [{ migrate: false }, READ_ONLY]) {
      await expect(openStore(later, options)).rejects.toMatchObject({ code: 'MIGRATION_NEEDED' });
    }
    await Promise.all([openStore(later), openStore(later)]);
    expect(await vertexIdsIn(later)).toEqual([11]);
    await expect(openStore(postgres(url))).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
  });
});

describe.runIf(hasPostgres)('passwords', () => {
  const place = () => `127.0.0.1:${server.port}`;

  it.each([
    'postgres://postgres:hunter2@PLACE/postgres',
    'postgres://nobody:hunter2@PLACE/postgres',
    'postgres://postgres@PLACE/postgres?password=hunter2',
    'postgres://postgres:hunter2/x@PLACE/postgres',
    'postgres://postgres:hunter2?x@PLACE/postgres',
    'postgres://postgres:hunter2#x@PLACE/postgres',
    'postgres://postgres:x@hunter2@PLACE/postgres',
    'postgres://postgres:hunter2@127.0.0.1:port/postgres',
  ])('are not in the error for %s', async (url) => {
    const error = await (async () => openStore(postgres(url.replace('PLACE', place()))))().catch(
      (error) => error,
    );
    expect(error.code).toMatch(/^(IO|INVALID_ARGUMENT)$/);
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain('hunter2');
  });

  it('are not in info()', async () => {
    const store = await openStore(postgres(server.url, { graph: 'told' }));
    expect(await store.info()).toEqual({
      location: `postgres://postgres@${place()}/postgres?graph=told`,
      formatVersion: 1,
      fileSize: expect.any(Number),
    });
  });
});

describe.runIf(hasPostgres)('connections', () => {
  it("are all given back to an application's pool, which stays usable", async () => {
    const pool = poolOf(1);
    await commitTo(postgres(pool, { graph: 'pooled' }), addVertex(1));
    expect(await vertexIdsIn(postgres(pool, { graph: 'pooled' }))).toEqual([1]);
    expect([pool.idleCount, pool.listenerCount('error')]).toEqual([1, 0]);
    expect((await pool.query('SHOW enable_seqscan')).rows).toEqual([{ enable_seqscan: 'on' }]);
  });

  it('are shared by the views of one commit', async () => {
    const store = await openStore(postgres(poolOf(2), { graph: 'viewed' }));
    const views = [];
    for (let i = 0; i < 50; i++) views.push(await store.read());
    expect(await Promise.all(views.map(vertexIds))).toEqual(views.map(() => []));
    for (const view of views) await view.close();
  });

  it('run out with an error that says why, and never keep the writer waiting', async () => {
    const store = await openStore(postgres(server.freshUrl(), { poolSize: 1 }));
    const view = await store.read();
    await commitVertex(store, 1);
    await expect(store.read()).rejects.toMatchObject({
      code: 'LOCKED',
      message: expect.stringMatching(/snapshot/),
    });
    await view.close();
    expect(await idsIn(store)).toEqual([1]);
  });

  it.each(['a URL', 'a pool of two'])('from %s serve a thousand concurrent calls', async (source) => {
    await using db = await Graph.open(
      postgres(source === 'a URL' ? server.url : poolOf(2), { graph: source }),
    );
    const call = async (i: number) => {
      if (i % 10 > 0) return db.vertexCount();
      const { id } = await db.addVertex('Person', { i });
      expect((await db.getVertex(id)).properties).toEqual({ i });
    };
    await Promise.all(Array.from({ length: 1000 }, (_, i) => call(i)));
    expect(await db.vertexCount()).toBe(100);
  });
});

describe.runIf(hasPostgres)('writers', () => {
  it('of four stores count to 100 in turn', async () => {
    const url = server.freshUrl();
    await using first = await Graph.open(postgres(url));
    const { id } = await first.addVertex('Counter', { n: 0 });
    const count = async () => {
      await using db = await Graph.open(postgres(url));
      for (let i = 0; i < 25; i++) {
        await db.transaction(async (tx) =>
          tx.updateVertex(id, { n: Number((await tx.getVertex(id)).properties.n) + 1 }),
        );
      }
    };
    await Promise.all([count(), count(), count(), count()]);
    expect((await first.getVertex(id)).properties).toEqual({ n: 100 });
  });

  it("wait for lockTimeout, whatever the server's statement_timeout", async () => {
    const url = server.freshUrl();
    const hasty = postgres(`${url}&statement_timeout=200`);
    const holder = await (await openStore(postgres(url))).write(FULL);
    const [patient, impatient] = [
      await openStore(hasty, { lockTimeout: 60_000 }),
      await openStore(hasty, { lockTimeout: 1200 }),
    ];
    const queued = commitVertex(patient, 1).catch((error) => error);
    const refusal = await commitVertex(impatient, 2).catch((error) => error);
    await holder.close();
    expect([refusal.code, await queued]).toEqual(['LOCKED', undefined]);
    expect(await idsIn(patient)).toEqual([1]);
  });

  it("are waited for by drop, whatever the server's statement_timeout", async () => {
    const url = server.freshUrl();
    const holder = await (await openStore(postgres(url))).write(FULL);
    await Promise.all([
      postgres(`${url}&statement_timeout=200`).drop(),
      pause(600).then(() => holder.close()),
    ]);
    expect(await postgres(url).exists()).toBe(false);
  });

  it('whose role may only read get READ_ONLY', async () => {
    await using owned = await Graph.open(postgres(server.url, { graph: 'shown' }));
    await owned.addVertex('Person');
    await execute(`CREATE USER guest PASSWORD '${server.password}'`);
    const url = server.url.replace('//postgres:', '//guest:');
    const backend = postgres(url, { graph: 'shown' });
    await expect(Graph.open(backend)).rejects.toMatchObject({ code: 'IO' });

    await execute('GRANT SELECT ON ALL TABLES IN SCHEMA public TO guest');
    await using db = await Graph.open(backend);
    const refused = { code: 'READ_ONLY' };
    await expect(db.addVertex('Person')).rejects.toMatchObject(refused);
    await expect(backend.drop()).rejects.toMatchObject(refused);
    await expect(Graph.open(postgres(url, { graph: 'unmade' }))).rejects.toMatchObject(refused);
    const later = backendOf(settingsOf(url, { graph: 'shown' }), [() => 'SELECT 1']);
    await expect(openStore(later)).rejects.toMatchObject(refused);

    await execute('GRANT UPDATE ON edgewise_shown_state TO guest');
    await expect(db.addVertex('Person')).rejects.toMatchObject(refused);
    expect(await db.vertexCount()).toBe(1);
  });

  it.each([
    ['serialization_failure', 'CONFLICT'],
    ['disk_full', 'OUT_OF_SPACE'],
  ])('get a %s at commit as %s', async (condition, code) => {
    const store = await openStore(postgres(server.url, { graph: condition }));
    await execute(`
      CREATE FUNCTION ${condition}() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ${condition}; END';
      CREATE CONSTRAINT TRIGGER refuse AFTER INSERT ON edgewise_${condition}_vertices INITIALLY DEFERRED
        FOR EACH ROW WHEN (new.id = 1) EXECUTE FUNCTION ${condition}()`);
    await expect(commitVertex(store, 1)).rejects.toMatchObject({ code });
    await commitVertex(store, 2);
    expect(await idsIn(store)).toEqual([2]);
  });
});

describe.runIf(hasPostgres)('durability', () => {
  it.each([
    ['full', 'remote_apply', 'remote_apply'],
    ['full', 'remote_write', 'on'],
    ['full', 'local', 'on'],
    ['full', 'false', 'on'],
    ['normal', 'remote_apply', 'local'],
    ['off', 'on', 'off'],
  ] as const)('%s turns synchronous_commit = %s into %s', async (durability, configured, used) => {
    const graph = `${durability}_${configured}`;
    const url = `${server.url}?graph=${graph}&options=-c%20synchronous_commit%3D${configured}`;
    await using db = await Graph.open(postgres(url), { durability });
    const table = `edgewise_${graph}_vertices`;
    await execute(`ALTER TABLE ${table} ADD used text DEFAULT current_setting('synchronous_commit')`);
    await db.addVertex('Person');
    expect((await execute(`SELECT used FROM ${table}`)).rows).toEqual([{ used }]);
  });
});

describe.runIf(hasPostgres)('a failing network', () => {
  it.each([
    ['request', [2]],
    ['answer', [1, 2]],
  ] as const)('that loses the %s of a commit gives COMMIT_UNKNOWN, and no retry', async (moment, ids) => {
    const proxy = await proxyTo(server.freshUrl());
    const store = await openStore(postgres(proxy.url));
    proxy.cutCommit = moment;
    await expect(commitVertex(store, 1)).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
    await commitVertex(store, 2);
    expect(await idsIn(store)).toEqual(ids);
  });

  it('that is known to be down before the commit gives IO', async () => {
    const proxy = await proxyTo(server.freshUrl());
    const writer = await (await openStore(postgres(proxy.url))).write(FULL);
    proxy.cutAll();
    await expect(vertexIds(writer)).rejects.toMatchObject({ code: 'IO' });
    await pause(20);
    await expect(writer.commit()).rejects.toMatchObject({ code: 'IO' });
    await writer.close();
  });

  it('or a restarted server gives IO, and then the graph works again', async () => {
    const stores = [postgres(server.freshUrl()), postgres(poolOf(4), { graph: 'restarted' })];
    const open = await Promise.all(
      stores.map(async (backend) => {
        const store = await openStore(backend);
        await commitVertex(store, 1);
        const [view, writer] = [await store.read(), await store.write(FULL)];
        await addVertex(2)(writer);
        await idsIn(store);
        return { store, view, writer };
      }),
    );
    await server.restart(async () => {
      for (const { store } of open) await expect(store.read()).rejects.toMatchObject({ code: 'IO' });
    });
    for (const { store, view, writer } of open) {
      expect(await idsIn(store)).toEqual([1]);
      await expect(vertexIds(view)).rejects.toMatchObject({ code: 'IO' });
      await expect(writer.commit()).rejects.toMatchObject({ code: 'IO' });
      await Promise.all([view.close(), writer.close()]);
      await commitVertex(store, 3);
      expect(await idsIn(store)).toEqual([1, 3]);
    }
  });
});

describe.runIf(hasPostgres)('labels', () => {
  it('that share a long start are in code-point order, between short ones', async () => {
    const start = 'é'.repeat(2000);
    const labels = ['B', 'a', ...['', '\0', 'A', 'a', '\uffff', '😀'].map((end) => start + end), '😀'];
    await commitTo(postgres(server.freshUrl()), async (writer) => {
      const ids = labels.map((_, i) => i);
      const zeros = ids.map(() => 0);
      await writer.addEdges(
        { ids, labels, sources: zeros, targets: zeros },
        ids.map(() => ({ keys: [], values: [] })),
      );
      const found = [];
      for await (const { runs } of batchesOf(writer.neighbors([0, 0], 'out')))
        found.push(...runs.map((run) => run.label));
      expect(found).toEqual([...labels, ...labels]);
    });
  });
});

describe.runIf(hasPostgres)('a large batch', () => {
  it('is written whole, in statements of a few megabytes', async () => {
    const proxy = await proxyTo(server.freshUrl());
    const ids = Array.from({ length: 12 }, (_, i) => i);
    const large = (mark: string) => ids.map((id) => `${id}${mark}`.padEnd(500_000, 'x'));
    const records = (mark: string) => large(mark).map((text) => ({ keys: ['text'], values: [text] }));
    const keys = ids.map((id) => Uint8Array.of(id));
    const values = large('entry').map((text) => new TextEncoder().encode(text));
    const asText = (all) => all.map((bytes) => new TextDecoder().decode(bytes));
    await commitTo(postgres(proxy.url), async (writer) => {
      await writer.addVertices(
        ids,
        ids.map((id) => ['All', `Only${id}`]),
        records('added'),
      );
      expect(await writer.properties('vertex', ids)).toEqual(records('added'));
      for (const id of ids) {
        const found = [];
        for await (const batch of batchesOf(writer.scan('vertex', `Only${id}`))) found.push(...batch);
        expect(found).toEqual([id]);
      }
      const labels = large('label').map((label) => [label]);
      await writer.setLabels(ids, labels);
      expect(await writer.vertexLabels(ids)).toEqual(labels);
      await writer.addEdges(
        { ids, labels: ids.map(() => 'TO'), sources: ids, targets: ids },
        records('edge'),
      );
      expect(await writer.properties('edge', ids)).toEqual(records('edge'));
      await writer.setProperties('edge', ids, records('set'));
      expect(await writer.properties('edge', ids)).toEqual(records('set'));
      await writer.setEntries(keys, values);
      expect(asText(await writer.entries(keys))).toEqual(large('entry'));
    });
    expect(proxy.largestRequest).toBeLessThan(5_000_000);
  });
});

describe.runIf(hasPostgres)('round trips', () => {
  it('are two for a view that reads the usual key: one to begin, and one to end', async () => {
    const proxy = await proxyTo(server.freshUrl());
    const store = await postgres(proxy.url).open(OPTIONS);
    const before = proxy.roundTrips;
    for (let i = 0; i < 100; i++) {
      const view = await store.read();
      await view.entries([Uint8Array.of(1)]);
      await view.close();
    }
    await store.close();
    expect(proxy.roundTrips - before).toBeLessThan(210);
  });

  it('of a 3-hop query are set by its batches, not its rows', async () => {
    const tripsFor = async (fanOut: number) => {
      const url = server.freshUrl();
      await using loader = await Graph.open(postgres(url));
      await loader.query(
        `CREATE (a:Root) FOREACH (i IN $all | CREATE (a)-[:TO]->(b)
           FOREACH (j IN $all | CREATE (b)-[:TO]->(c) FOREACH (k IN $all | CREATE (c)-[:TO]->({k: k}))))`,
        { all: Array.from({ length: fanOut }, (_, i) => i) },
      );
      const proxy = await proxyTo(url);
      await using db = await Graph.open(postgres(proxy.url));
      const before = proxy.roundTrips;
      const { rows } = await db.query('MATCH (:Root)-[:TO]->()-[:TO]->()-[:TO]->(d) RETURN d.k');
      expect(rows).toHaveLength(fanOut ** 3);
      return proxy.roundTrips - before;
    };
    const [few, many] = [await tripsFor(2), await tripsFor(15)];
    // 8 rows against 3,375.
    expect(many).toBeLessThan(few + 15);
  });
});
