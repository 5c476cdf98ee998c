import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { edgewise, scratchFolder } from '../../../../test/command.js';
import { startExplorer } from '../../../../test/explorer.js';

/** Unlike fetch, this lets a test set the Host and the Origin. */
function send(address: URL, path: string, headers = {}, body?: string, signal?: AbortSignal) {
  return new Promise<{ status; headers; body: string }>((resolve, reject) => {
    request(
      new URL(path, address),
      { method: body === undefined ? 'GET' : 'POST', headers, signal },
      async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on('error', reject)
      .end(body);
  });
}

async function explore(folder: string, ...args: string[]) {
  const explorer = await startExplorer(folder, ...args);
  const { address } = explorer;
  const headers = {
    authorization: `Bearer ${address.searchParams.get('token')}`,
    'content-type': 'application/json',
  };
  const call = (name: string, input: object, signal?: AbortSignal) =>
    send(address, `/api/${name}`, headers, JSON.stringify(input), signal);
  const query = async (text: string) => {
    const { status, body } = await call('query', { text });
    return status === 200 ? JSON.parse(body) : body;
  };
  return { ...explorer, headers, call, query };
}

test('only its own page, with the token, is served', async () => {
  const { address, headers, call } = await explore(scratchFolder(), 'memory:');
  expect(address.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{48}$/);
  const page = await send(address, address.href);
  expect(page.status).toBe(200);
  expect(page.headers['referrer-policy']).toBe('no-referrer');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);

  const status = async (path, changes, body?) =>
    (await send(address, path, { ...headers, ...changes }, body)).status;
  for (const path of ['/', '/explorer.js', '/?token=', `/${address.search}0`]) {
    expect((await send(address, path)).status).toBe(401);
  }
  expect(await status('/api/overview', { origin: address.origin }, '{}')).toBe(200);
  expect(await status('/api/overview', { authorization: 'Bearer wrong' }, '{}')).toBe(401);
  for (const host of ['example.test', `127.0.0.1.example.test:${address.port}`]) {
    expect(await status('/', { host })).toBe(403);
  }
  for (const origin of ['http://example.test', 'null', 'http://127.0.0.1:1']) {
    expect(await status('/api/overview', { origin }, '{}')).toBe(403);
  }
  for (const path of ['/..%2fcli.js', '/api/query']) expect(await status(path, {})).toBe(404);
  expect(await status('/api/constructor', {}, '{}')).toBe(404);
  expect(await status('/api/query', { 'content-type': 'text/plain' }, '{}')).toBe(415);
  for (const body of ['{', 'null', '{"text": 1}']) expect(await status('/api/query', {}, body)).toBe(400);
  expect((await call('expand', { id: '1', skip: 0 })).status).toBe(400);
  expect((await call('query', { text: ' '.repeat(2 ** 22) })).status).toBe(413);
  expect((await call('overview', {})).status).toBe(200);
});

test.each(['graph.db', 'level:./graph'])(
  'on %s it only reads, lets others write, and ends on Ctrl-C',
  async (url) => {
    const folder = scratchFolder();
    expect(await edgewise(folder, 'explore', url)).toMatchObject({ status: 1, stdout: '' });
    await edgewise(folder, 'query', url, 'CREATE (:First)');
    const { query, child, outcome } = await explore(folder, url);
    for (const write of ['CREATE ()', 'PROFILE MATCH (n) DELETE n', 'CREATE INDEX FOR (n:L) ON (n.p)']) {
      expect(await query(write)).toContain('start it with --write');
    }
    await expect
      .poll(async () => (await edgewise(folder, 'query', url, 'CREATE (:Second)')).status, {
        timeout: 60_000,
      })
      .toBe(0);
    expect((await query('MATCH (n) RETURN count(n)')).rows).toEqual([[{ type: 'integer', text: '2' }]]);
    child.kill('SIGINT');
    expect((await outcome).status).toBe(0);
  },
);

test('values arrive without loss', async () => {
  const { query } = await explore(scratchFolder(), 'memory:');
  const { rows } = await query(`RETURN 9223372036854775807, 2.0, -0.0, 0.0 / 0, '2', null,
    datetime('2020-01-02T03:04:05.123456789+01:00[Europe/Oslo]'), [9007199254740993, 1.0]`);
  expect(rows[0].map(({ type, text }) => `${type} ${text}`)).toEqual([
    'integer 9223372036854775807',
    'float 2.0',
    'float -0.0',
    'float NaN',
    'string 2',
    'null null',
    'other 2020-01-02T03:04:05.123456789+01:00[Europe/Oslo]',
    'other [9007199254740993, 1.0]',
  ]);
});

test('a result is cut short and says so, and the rest is never computed', async () => {
  const { query } = await explore(scratchFolder(), 'memory:', '--write');
  await query('UNWIND range(1, 2500) AS i CREATE (:A {i: i})-[:TO]->(:B)');
  const endless = await query('MATCH (a), (b), (c) RETURN a.i, b.i, c.i');
  expect([endless.rows.length, endless.isPartial]).toEqual([2000, true]);
  expect((await query('MATCH (a) RETURN a LIMIT 2000')).isPartial).toBe(false);

  const { rows, picture } = await query('MATCH ()-[e]->() RETURN collect(e)');
  expect(rows[0][0].cut).toBeGreaterThan(0);
  expect([picture.vertices.length, picture.edges.length, picture.isPartial]).toEqual([2000, 1000, true]);
  expect(await query('MATCH (n:None) RETURN n AS `2`, n AS `1`')).toMatchObject({
    columns: ['2', '1'],
    rows: [],
  });
});

test('a query is rolled back when its client leaves', async () => {
  const { call, query } = await explore(scratchFolder(), 'memory:', '--write');
  const text = `CREATE (:Lost) WITH range(1, 10000) AS r UNWIND r AS a UNWIND r AS b UNWIND r AS c RETURN sum(a * b % c)`;
  await expect(call('query', { text }, AbortSignal.timeout(1000))).rejects.toThrow('aborted');
  // Writers take turns, so this runs only once the other has ended.
  expect((await query('CREATE (:Kept)')).changes).toContain('1 vertex created');
  expect((await query('MATCH (n) RETURN labels(n)')).rows).toEqual([[{ type: 'other', text: "['Kept']" }]]);
});

test('Gremlin writes once, is drawn, and is cut short too', async () => {
  const { query } = await explore(scratchFolder(), 'memory:', '--write');
  const written = await query("g.addV('A').as('a').addV('B').addE('TO').from('a')");
  expect(written.changes).toContain('2 vertices created, 1 edge created');
  const { picture, rows, plan } = await query('g.V().outE().inV().path();');
  expect(rows[0][0].text).toBe('path[(:A), [:TO], (:B)]');
  expect(plan.map(({ operator }) => operator)).toContain('path');
  expect([picture.vertices.length, picture.edges.length]).toEqual([2, 1]);
  await query('UNWIND range(1, 2000) AS i CREATE ()');
  expect(await query('g.V().V().V()')).toMatchObject({ columns: ['value'], isPartial: true });
});
