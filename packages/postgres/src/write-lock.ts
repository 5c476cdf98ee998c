import { type Durability, StorageError, type WriteOptions } from '@edgewise/core/storage';
import type { Connection } from './connection.js';
import type { Connections } from './connections.js';
import { stateOf } from './errors.js';
import { limitLockWait } from './format.js';

interface Request extends WriteOptions {
  readonly planner: string;
  readonly lockTimeout: number;
}

const CONFIGURED = "current_setting('synchronous_commit')";

/** As SQL. `full` only ever raises the setting, so `remote_apply` stays. */
const SYNCHRONOUS_COMMIT: Record<Durability, string> = {
  full: `CASE WHEN ${CONFIGURED} IN ('off', 'local', 'remote_write') THEN 'on' ELSE ${CONFIGURED} END`,
  normal: "'local'",
  off: "'off'",
};

/** A slice is ended by our `lock_timeout`, or by the server's `statement_timeout` if that is shorter. */
const SLICE_ENDED = ['55P03', '57014'];
const MAX_SLICE_MS = 500;

/** Not every compatible server has PostgreSQL's system columns. */
const NO_SUCH_COLUMN = ['42703', '0A000'];

/**
 * Begins a transaction that holds the graph's row lock. At READ COMMITTED it then sees all that the holders
 * before it have committed. The wait is cut into slices, between which we look whether the lock has changed hands.
 */
export async function beginWrite(connections: Connections, request: Request): Promise<Connection> {
  const { lockTimeout, signal } = request;
  const slice = Math.min(lockTimeout / 4, MAX_SLICE_MS);
  let seen: string | undefined;
  let since: number | undefined;
  for (;;) {
    const connection = await connections.take('write', signal);
    const abandon = (): void => connection.abort(signal?.reason as Error);
    signal?.addEventListener('abort', abandon);
    try {
      signal?.throwIfAborted();
      // The server ends each slice itself, so to hear nothing for much longer is not to wait for the lock.
      connection.timeLimit = slice + connections.wait;
      if (await tryLock(connection, request, slice)) {
        signal?.throwIfAborted();
        connection.timeLimit = undefined;
        return connection;
      }
      const holder = (await holderOf(connection, slice)) ?? seen;
      connection.release();
      if (since === undefined || holder !== seen) since = performance.now();
      seen = holder;
    } catch (error) {
      await connection.rollBack();
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abandon);
    }
    if (performance.now() - since >= lockTimeout) {
      const message = `Another writer has held the graph at ${connections.settings.location} for more than ${lockTimeout} ms (lockTimeout)`;
      throw new StorageError('LOCKED', message);
    }
  }
}

/**
 * Ends a failed transaction, and gives a text that changes with each holder of the lock, or `undefined` if the
 * whole table is locked. `xmax` is the holder's transaction, and so also tells of those that have rolled back.
 */
async function holderOf(
  connection: Connection,
  slice: number,
  columns = 'commits, xmax',
): Promise<string | undefined> {
  const { state } = connection.settings.tables;
  try {
    return String(
      await connection.rows(`ROLLBACK; ${limitLockWait(slice)}; SELECT ${columns} FROM ${state}`),
    );
  } catch (error) {
    if (SLICE_ENDED.includes(stateOf(error))) return undefined;
    if (columns !== 'commits' && NO_SUCH_COLUMN.includes(stateOf(error)))
      return holderOf(connection, slice, 'commits');
    throw error;
  }
}

async function tryLock(connection: Connection, request: Request, slice: number): Promise<boolean> {
  try {
    await connection.beginWriting(`
      ${limitLockWait(slice)};
      UPDATE ${connection.settings.tables.state} SET commits = commits + 1 WHERE id = 1;
      SET LOCAL lock_timeout = DEFAULT; ${request.planner}
      SELECT set_config('synchronous_commit', ${SYNCHRONOUS_COMMIT[request.durability]}, true)`);
    return true;
  } catch (error) {
    if (SLICE_ENDED.includes(stateOf(error))) return false;
    throw error;
  }
}
