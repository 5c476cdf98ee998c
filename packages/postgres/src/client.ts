import { EventEmitter } from 'node:events';
import type { Client, ClientConfig, PoolConfig } from 'pg';
import type { Address } from './url.js';

type Callback = (error?: unknown) => void;
type Dial = (callback: Callback) => void;

/**
 * The kind of client for our own pools. A pool makes and connects its clients inside handlers of sockets, where
 * a throw would end the process, so these report every failure to the callback of `connect`.
 * @param dialling - Is given a way to hang up on each client, for as long as that is logging in.
 */
export function clientFor(
  Driver: typeof Client,
  { channelBinding }: Address,
  timeout: number,
  dialling: Set<() => void>,
): PoolConfig['Client'] {
  function create(config: ClientConfig): object {
    try {
      const client = new Driver({
        ...config,
        connectionTimeoutMillis: timeout,
        enableChannelBinding: channelBinding !== 'disable',
      });
      const dial = client.connect.bind<Dial>(client);
      const connect = (callback: Callback): void => {
        const stop = (): void => hangUp(client);
        dialling.add(stop);
        logIn(client, dial, channelBinding === 'require')
          .finally(() => dialling.delete(stop))
          .then(() => callback(), callback);
      };
      return Object.assign(client, { connect });
    } catch (error) {
      // The driver reads the files of certificates anew for each client, so this can begin at any time.
      const connect = (callback: Callback): void => process.nextTick(callback, error);
      return Object.assign(new EventEmitter(), { connect });
    }
  }
  return create as unknown as PoolConfig['Client'];
}

async function logIn(client: Client, dial: Dial, mustBind: boolean): Promise<void> {
  client.on('error', ignore);
  const failure = await new Promise<unknown>((settle) => {
    if (mustBind) {
      requireChannelBinding(client, () => {
        settle(
          new Error('channel_binding=require needs TLS, as with sslmode, and a login by SCRAM-SHA-256-PLUS'),
        );
        hangUp(client);
      });
    }
    dial(settle);
  }).catch((error: unknown) => error);
  if (!failure) return;
  hangUp(client);
  throw failure as Error;
}

/** The driver leaves the socket of a failed login open, and that of a bad port with no listener. */
function hangUp(client: Client): void {
  client.connection.stream.on('error', ignore).destroy();
}

/**
 * The driver binds the channel if the server offers that, but never insists. These listeners come before its
 * own, so `refuse` is called before any password is sent. The driver itself checks the server's last proof.
 */
function requireChannelBinding({ connection }: Client, refuse: () => void): void {
  let isBound = false;
  connection.once('authenticationCleartextPassword', refuse);
  connection.once('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
  });
  connection.once('authenticationSASLFinal', () => (isBound = true));
  connection.once('readyForQuery', () => {
    if (!isBound) refuse();
  });
}

export function ignore(): void {}
