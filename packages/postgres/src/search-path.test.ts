import pg from 'pg';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { hasPostgres, type PostgresServer, startPostgres } from '../../../test/postgres-server.js';
import { addVertex, commitTo, openStore, vertexIdsIn } from '../../../test/stores.js';
import { executeAt } from '../test/execute.js';
import { postgres } from './index.js';

const NOT_FOUND = { code: 'GRAPH_NOT_FOUND' };

describe.runIf(hasPostgres)('schemas', () => {
  let server: PostgresServer;
  const execute = (text: string) => executeAt(server.url, text);
  beforeAll(async () => {
    server = await startPostgres();
    await execute('CREATE SCHEMA tenant; CREATE SCHEMA "Odd, ""one"" $1\'"');
    return () => server.stop();
  });

  const withPath = (url: string, path: string) =>
    `${url}&options=${encodeURIComponent(`-c search_path=${path.replaceAll(' ', '\\ ')}`)}`;

  async function graphInPublic() {
    const url = server.freshUrl();
    await commitTo(postgres(url), addVertex(1));
    return url;
  }

  function listenForWarnings() {
    const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => emit.mockRestore());
    return emit.mock.calls;
  }

  it.each(['tenant,public', 'missing,public', '"$user", tenant, public', '"PUBLIC",public'])(
    'later in the path %s are opened with a warning, and never dropped from',
    async (path) => {
      const url = await graphInPublic();
      const warnings = listenForWarnings();
      const backend = postgres(withPath(url, path));
      await expect(backend.drop()).rejects.toMatchObject({
        ...NOT_FOUND,
        message: expect.stringContaining('?schema='),
      });
      expect(await backend.exists()).toBe(true);
      expect(await vertexIdsIn(backend)).toEqual([1]);
      expect(warnings).toEqual([
        [expect.stringContaining('?schema=public'), { code: 'EDGEWISE_LATER_SCHEMA' }],
      ]);
    },
  );

  it.each(['"$user", public', 'TENANT,public', 'pg_catalog,tenant', '"Odd, ""one"" $1\'",public'])(
    'first in the path %s are used without a warning',
    async (path) => {
      const warnings = listenForWarnings();
      const backend = postgres(withPath(server.freshUrl(), path));
      await commitTo(backend, addVertex(1));
      expect(await vertexIdsIn(backend)).toEqual([1]);
      await backend.drop();
      expect([await backend.exists(), warnings]).toEqual([false, []]);
    },
  );

  it('of the role\'s own name come first as "$user"', async () => {
    const url = await graphInPublic();
    await execute('CREATE SCHEMA postgres');
    onTestFinished(async () => void (await execute('DROP SCHEMA postgres CASCADE')));
    await expect(postgres(url).drop()).rejects.toMatchObject(NOT_FOUND);
    await commitTo(postgres(url, { schema: 'postgres' }), addVertex(2));
    await postgres(url).drop();
    expect(await vertexIdsIn(postgres(url, { schema: 'public' }))).toEqual([1]);
  });

  it.each(['tenant', 'Odd, "one" $1\''])('that are named, as %s, are the only ones used', async (schema) => {
    const url = await graphInPublic();
    const backend = postgres(`${url}&schema=${encodeURIComponent(schema)}`);
    expect(await backend.exists()).toBe(false);
    await expect(backend.drop()).rejects.toMatchObject(NOT_FOUND);
    await commitTo(backend, addVertex(2));
    expect(await vertexIdsIn(backend)).toEqual([2]);
    expect(await (await openStore(backend)).info()).toMatchObject({
      location: expect.stringContaining(`&schema=${encodeURIComponent(schema)}`),
      fileSize: expect.any(Number),
    });
    await backend.drop();
    expect(await vertexIdsIn(postgres(url))).toEqual([1]);
  });

  it('that are named must exist', async () => {
    const url = await graphInPublic();
    await expect(openStore(postgres(`${url}&schema=Tenant`))).rejects.toMatchObject(NOT_FOUND);
    for (const schema of ['', 'x'.repeat(64), 'a\0'])
      expect(() => postgres(url, { schema })).toThrow(/schema/);
  });

  it("can be named for an application's pool", async () => {
    const pool = new pg.Pool({ connectionString: server.url });
    onTestFinished(() => pool.end());
    await commitTo(postgres(pool, { graph: 'pooled', schema: 'tenant' }), addVertex(2));
    expect((await execute('SELECT id FROM tenant.edgewise_pooled_vertices')).rows).toEqual([{ id: '2' }]);
  });

  it('later in the path do not stand in for tables that are gone', async () => {
    const url = `${server.url}?graph=both`;
    const inTenant = postgres(withPath(url, 'tenant,public'));
    await commitTo(inTenant, addVertex(2));
    await commitTo(postgres(url), addVertex(1));
    const store = await openStore(inTenant);
    await execute('DROP TABLE tenant.edgewise_both_vertices');
    await inTenant.drop();
    expect(await vertexIdsIn(postgres(url))).toEqual([1]);
    const writing = (async () => (await store.write({ durability: 'off' })).close())();
    await expect(writing).rejects.toMatchObject(NOT_FOUND);
  });
});
