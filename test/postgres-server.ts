import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { DEBIAN_POSTGRES } from '../tooling/packaging/machine.js';
import { findProgram, lacking } from './needs.js';

/** A real PostgreSQL server on loopback, with its data in a temporary folder. */
export interface PostgresServer {
  readonly port: number;
  readonly password: string;
  /** The URL of its database, with the password and without a query. */
  readonly url: string;
  /** The file of its self-signed certificate for 127.0.0.1, which is there if it was started with `ssl: 'on'`. */
  readonly certificate: string;
  /** The URL of a graph that does not exist yet. */
  freshUrl(): string;
  /** Shuts it down, calls `meanwhile`, and starts it again on the same port and data. */
  restart(meanwhile?: () => Promise<void>): Promise<void>;
  /** Shuts it down, and deletes its data. */
  stop(): Promise<void>;
}

function findPrograms(): string | undefined {
  const releases = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort().reverse() : [];
  const initdb = findProgram(
    ['initdb'],
    releases.map((release) => join(DEBIAN_POSTGRES, release, 'bin')),
  );
  return initdb && dirname(realpathSync(initdb));
}

const programs = process.env.EDGEWISE_POSTGRES ?? findPrograms();

/** Whether a server can be started. Tests that need one skip without. */
export const hasPostgres =
  programs !== undefined ||
  lacking("PostgreSQL's initdb is not on the PATH, and EDGEWISE_POSTGRES does not name its folder.");

/**
 * Starts a server of release 15 or later. Its collation is English, which does not order by code point.
 * @param settings - Settings of the server, such as `{ max_connections: 10 }`.
 * @param launcher - A command that is given the server's, and replaces itself with that.
 */
export async function startPostgres(
  settings: Record<string, string | number> = {},
  launcher: string[] = [],
): Promise<PostgresServer> {
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-postgres-'));
  const user = process.getuid?.() === 0 ? nobody() : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = {
    ...user,
    cwd: folder,
    env: { ...process.env, LC_ALL: 'C', PGDATA: join(folder, 'data') },
  };
  const port = await freePort();
  const password = 'only-for-tests';
  writeFileSync(join(folder, 'password'), password);
  await promisify(execFile)(
    join(programs!, 'initdb'),
    [
      ...['--username=postgres', '--auth=scram-sha-256', '--pwfile=password', '--no-sync'],
      ...['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en-US'],
    ],
    options,
  );

  const certificate = join(options.env.PGDATA, 'server.crt');
  if (settings.ssl === 'on') {
    await promisify(execFile)(
      'openssl',
      [
        ...['req', '-x509', '-nodes', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1'],
        ...['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'],
        ...['-keyout', join(options.env.PGDATA, 'server.key'), '-out', certificate],
      ],
      options,
    );
  }

  const all = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '', fsync: 'off', ...settings };
  const flags = Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const [command, ...args] = [...launcher, join(programs!, 'postgres'), ...flags];
  const start = () => whenReady(spawn(command, args, options));
  let server = await start();

  const url = `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
  let graphs = 0;
  return {
    port,
    password,
    url,
    certificate,
    freshUrl: () => `${url}?graph=test${++graphs}`,
    async restart(meanwhile) {
      await shutDown(server);
      try {
        await meanwhile?.();
      } finally {
        server = await start();
      }
    },
    async stop() {
      await shutDown(server);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** PostgreSQL refuses to run as root. */
function nobody() {
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

function whenReady(server: ChildProcess): Promise<ChildProcess> {
  const interrupt = () => server.kill('SIGINT');
  process.once('exit', interrupt);
  return new Promise((resolve, reject) => {
    let log = '';
    server.stderr!.on('data', (text) => {
      log = (log + text).slice(-2000);
      if (log.includes('ready to accept connections')) resolve(server);
    });
    server.on('error', reject).on('close', () => {
      process.off('exit', interrupt);
      reject(new Error(`PostgreSQL did not start:\n${log}`));
    });
  });
}

/** On SIGINT a server ends its sessions, where on SIGTERM it would wait for them. */
async function shutDown(server: ChildProcess) {
  if (server.kill('SIGINT')) await once(server, 'close');
}

function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().on('error', reject);
    probe.listen(0, '127.0.0.1', () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}
