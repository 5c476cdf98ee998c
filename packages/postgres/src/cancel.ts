import { connect, type NetConnectOpts, type Socket } from 'node:net';
import { ignore } from './client.js';
import type { PostgresClient } from './options.js';

const CANCEL_REQUEST_CODE = 80877102;
const CANCEL_WAIT_MS = 500;

/** What a client of `pg` knows of its server process. */
interface Process {
  readonly processID?: unknown;
  readonly secretKey?: unknown;
  readonly host?: string;
  readonly port?: number;
  readonly connection?: { readonly stream?: Partial<Socket> };
}

/**
 * Asks the server to stop a client's statement, which would go on waiting for a lock even with its client gone.
 * The request is not encrypted, so the client must be closed afterwards, which makes its key worthless. Not
 * before, though: a pooler then no longer knows the key. It never fails.
 */
export function cancelStatement(client: PostgresClient): Promise<void> {
  const { processID, secretKey } = client as Process;
  const address = addressOf(client as Process);
  if (!address || typeof processID !== 'number' || typeof secretKey !== 'number') return Promise.resolve();
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST_CODE, processID, secretKey].forEach((field, i) =>
    request.writeInt32BE(field | 0, 4 * i),
  );
  return new Promise((resolve) => {
    const socket = connect(address).on('error', ignore).resume();
    const timer = setTimeout(() => socket.destroy(), CANCEL_WAIT_MS);
    socket.on('close', () => {
      clearTimeout(timer);
      resolve();
    });
    socket.write(request);
  });
}

/** The very peer of the client, as a name may stand for several. */
function addressOf({ host, port, connection }: Process): NetConnectOpts | undefined {
  if (host?.startsWith('/')) return { path: `${host}/.s.PGSQL.${port}` };
  const { remoteAddress, remotePort } = connection?.stream ?? {};
  return remoteAddress && remotePort ? { host: remoteAddress, port: remotePort } : undefined;
}
