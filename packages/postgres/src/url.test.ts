import { once } from 'node:events';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../../test/command.js';
import { hasPostgres, type PostgresServer, startPostgres } from '../../../test/postgres-server.js';
import { openStore } from '../../../test/stores.js';
import { executeAt } from '../test/execute.js';
import { postgres } from './index.js';

const opening = async (url: string) => openStore(postgres(url));
const failure = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

describe.runIf(hasPostgres)('a URL', () => {
  let server: PostgresServer;
  beforeAll(async () => {
    server = await startPostgres({ ssl: 'on' });
    const methods = { by_trust: 'trust', by_password: 'password', by_md5: 'md5' };
    const rules = join(dirname(server.certificate), 'pg_hba.conf');
    const lines = Object.entries(methods).map(
      ([role, method]) => `host all ${role} 127.0.0.1/32 ${method}\n`,
    );
    const roles = Object.keys(methods).map((role) => `CREATE USER ${role} SUPERUSER PASSWORD 'secret';`);
    await executeAt(server.url, `SET password_encryption = md5; ${roles.join(' ')}`);
    await server.restart(async () => writeFileSync(rules, lines.join('') + readFileSync(rules, 'utf8')));
    return () => server.stop();
  });

  const as = (login: string) => `postgres://${login}@127.0.0.1:${server.port}/postgres`;
  let connections = 0;

  async function usesTls(query: string) {
    const name = `client${++connections}`;
    await opening(`${server.url}?application_name=${name}&${query.replace('FILE', server.certificate)}`);
    const { rows } = await executeAt(
      server.url,
      `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = '${name}'`,
    );
    return rows.map(({ ssl }) => ssl);
  }

  it.each([
    ['ssl=false', false],
    ['ssl=true&ssl=false', false],
    ['ssl=no-verify', true],
    ['ssl=false&sslmode=no-verify', true],
    ['ssl=any&sslmode=disable', false],
    ['sslmode=require&uselibpqcompat=true', true],
    ['sslmode=require&sslrootcert=FILE', true],
    ['sslrootcert=FILE&channel_binding=require', true],
    ['sslrootcert=FILE&channel_binding=prefer', true],
    ['channel_binding=prefer', false],
  ])('with %s connects, and TLS is %s', async (query, expected) => {
    expect(await usesTls(query)).toEqual([expected]);
  });

  it.each([
    'sslmode=require',
    'sslmode=prefer',
    'sslrootcert=system',
    'sslrootcert=system&sslmode=require&uselibpqcompat=true',
  ])('with %s verifies the certificate, and says how not to', async (query) => {
    await expect(usesTls(query)).rejects.toMatchObject(failure('IO', /self.signed.*uselibpqcompat=true/));
  });

  it.each(['ssl=require', 'ssl=FALSE', 'channel_binding=yes', 'sslrootcert=system&sslmode=disable'])(
    'with %s is refused',
    async (query) => {
      await expect(usesTls(query)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    },
  );

  it.each([
    'port=99999',
    'port=none',
    'sslrootcert=FILE.gone',
    'sslkey=FILE&sslcert=FILE',
    'sslnegotiation=no',
  ])('with %s fails at once with IO', async (query) => {
    await expect(usesTls(query)).rejects.toMatchObject({ code: 'IO' });
  });

  it('whose certificate file goes away fails the call that waits for a connection', async () => {
    const file = join(scratchFolder(), 'root.crt');
    copyFileSync(server.certificate, file);
    const store = await opening(`${server.freshUrl()}&sslrootcert=${file}&application_name=orphan`);
    const writer = await store.write({ durability: 'off' });
    const next = (async () => store.write({ durability: 'off' }))().catch((error) => error);
    rmSync(file);
    await executeAt(
      server.url,
      "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'orphan'",
    );
    await writer.close();
    expect(await next).toMatchObject(failure('IO', /ENOENT/));
  });

  it.each([
    ['postgres:only-for-tests', 'sslmode=disable'],
    ['by_trust', 'ssl=no-verify'],
    ['by_password:secret', 'ssl=no-verify'],
    ['by_md5:secret', 'ssl=no-verify'],
  ])('with channel_binding=require refuses the login of %s with %s', async (login, query) => {
    await opening(`${as(login)}?${query}&channel_binding=prefer`);
    await expect(opening(`${as(login)}?${query}&channel_binding=require`)).rejects.toMatchObject(
      failure('IO', /channel_binding=require/),
    );
  });

  it.each([
    ['prefer', 'SCRAM-SHA-256-PLUS'],
    ['require', 'SCRAM-SHA-256-PLUS'],
    ['disable', 'SCRAM-SHA-256'],
  ])('with channel_binding=%s logs in by %s', async (value, mechanism) => {
    const sent = vi.spyOn(pg.Connection.prototype, 'sendSASLInitialResponseMessage');
    onTestFinished(() => sent.mockRestore());
    await opening(`${server.url}?ssl=no-verify&channel_binding=${value}`);
    expect(sent).toHaveBeenCalledWith(mechanism, expect.anything());
  });

  it.each([
    ['p%2Fw x', '', 'p/w x'],
    ['p%2Fw', '?options=-c work_mem=8MB', 'p/w'],
    ['100% p%2Fw', '', '100% p%2Fw'],
  ])('may have the password %j and the query %j', async (written, query, password) => {
    const role = `role${++connections}`;
    await executeAt(server.url, `CREATE USER ${role} SUPERUSER PASSWORD '${password}'`);
    await expect(opening(as(`${role}:${written}`) + query)).resolves.toBeDefined();
  });
});

describe('a server', () => {
  async function listen(onConnection) {
    const listener = createServer(onConnection).listen(0, '127.0.0.1');
    onTestFinished(() => void listener.close());
    await once(listener, 'listening');
    return `postgres://ada:hunter2@127.0.0.1:${(listener.address() as AddressInfo).port}/app`;
  }

  it('that is silent is given up after connect_timeout', async () => {
    const url = await listen((socket) => socket.resume());
    await expect(opening(`${url}?connect_timeout=1`)).rejects.toMatchObject(failure('IO', /within 1000 ms/));
  });

  it('that asks for the password in clear does not get it with channel_binding=require', async () => {
    const ASK_FOR_PASSWORD = Buffer.from('R\0\0\0\x08\0\0\0\x03', 'latin1');
    let heard = '';
    let closed;
    const url = await listen((socket) => {
      closed = once(socket, 'close');
      socket.once('data', () => socket.write(ASK_FOR_PASSWORD)).on('data', (data) => (heard += data));
      socket.on('data', () => heard.includes('hunter2') && socket.end());
    });
    await expect(opening(`${url}?channel_binding=require`)).rejects.toMatchObject({ code: 'IO' });
    await closed;
    expect(heard).toContain('ada');
    expect(heard).not.toContain('hunter2');
  });
});
