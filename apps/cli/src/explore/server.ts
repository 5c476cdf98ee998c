import { EdgewiseError } from '@edgewise/node';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CALLS } from './calls.js';
import { GraphLease } from './graph-lease.js';
import { admit, readInput, Refusal, SECURITY_HEADERS } from './guards.js';

const LOOPBACK = '127.0.0.1';

/** In both packages that ship this module, it is one folder below dist/, and the page is in dist/explorer/. */
const PAGE_FOLDER = new URL('../explorer/', import.meta.url);

interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: string;
}

interface Site {
  readonly token: string;
  readonly files: ReadonlyMap<string, Reply>;
  readonly lease: GraphLease;
  readonly isWritable: boolean;
}

export interface Explorer {
  /** The address of the page, with the token. */
  readonly address: string;
  close(): Promise<void>;
}

export async function serveExplorer(
  url: string,
  options: { write: boolean; port: number },
): Promise<Explorer> {
  const token = randomBytes(24).toString('hex');
  const lease = new GraphLease(url, options.write);
  const site = { token, lease, files: await pageFiles(token), isWritable: options.write };
  const server = createServer((request, response) => void respond(site, request, response));
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await lease.close();
  };
  try {
    await once(server.listen(options.port, LOOPBACK), 'listening');
    await lease.use((db) => db.vertexCount());
  } catch (error) {
    await close();
    throw error;
  }
  return { address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`, close };
}

async function pageFiles(token: string): Promise<Map<string, Reply>> {
  const read = (name: string): Promise<string> => readFile(new URL(name, PAGE_FOLDER), 'utf8');
  const page = (await read('index.html')).replace(/"explorer\.(js|css)/g, `$&?token=${token}`);
  return new Map([
    ['/', { type: 'text/html', body: page }],
    ['/explorer.js', { type: 'text/javascript', body: await read('explorer.js') }],
    ['/explorer.css', { type: 'text/css', body: await read('explorer.css') }],
  ]);
}

async function respond(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const client = new AbortController();
  response.on('close', () => client.abort());
  const { status = 200, type, body } = await route(site, request, client.signal).catch(failure);
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
  // What is left of a refused body is thrown away as it comes, so that the sender gets to read the refusal.
  request.resume();
}

async function route(site: Site, request: IncomingMessage, signal: AbortSignal): Promise<Reply> {
  const path = admit(request, site.token);
  const file = site.files.get(path);
  if (file && request.method === 'GET') return file;
  const call = Object.entries(CALLS).find(([name]) => path === `/api/${name}`)?.[1];
  if (!call || request.method !== 'POST') throw new Refusal(404, 'There is nothing here');
  const input = await readInput(request);
  const output = await site.lease.use<unknown>((db) =>
    call({ db, isWritable: site.isWritable, signal }, input),
  );
  return { type: 'application/json', body: JSON.stringify(output) };
}

function failure(error: unknown): Reply {
  const body = error instanceof Error ? error.message : String(error);
  if (error instanceof Refusal) return { status: error.status, type: 'text/plain', body };
  return { status: error instanceof EdgewiseError ? 400 : 500, type: 'text/plain', body };
}
