import { type Durability, StorageError, type WriteOptions } from '@edgewise/core/storage';
import type { Connections } from './connections.js';
import { stateOf } from './errors.js';
import { limitLockWait } from './format.js';
import type { Session } from './session.js';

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

/**
 * Begins a transaction that holds the graph's row lock. At READ COMMITTED it then sees all that the holders
 * before it have committed. The wait is cut into slices, between which we look whether the queue has moved.
 */
export async function beginWrite(connections: Connections, request: Request): Promise<Session> {
  const { lockTimeout, signal } = request;
  const { tables, location } = connections.settings;
  const slice = Math.min(lockTimeout / 4, MAX_SLICE_MS);
  let seen: string | undefined;
  let since = performance.now();
  for (;;) {
    const session = await connections.take('write', signal);
    const abandon = (): void => session.destroy();
    signal?.addEventListener('abort', abandon);
    try {
      signal?.throwIfAborted();
      if (await tryLock(session, request, slice)) {
        signal?.throwIfAborted();
        return session;
      }
      const [[commits]] = await session.rows(`ROLLBACK; SELECT commits FROM ${tables.state}`);
      session.release();
      if (commits !== (seen ?? commits)) since = performance.now();
      seen = commits;
    } catch (error) {
      await session.rollBack();
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abandon);
    }
    if (performance.now() - since >= lockTimeout) {
      const message = `Another writer has held the graph at ${location} for more than ${lockTimeout} ms (lockTimeout)`;
      throw new StorageError('LOCKED', message);
    }
  }
}

async function tryLock(session: Session, request: Request, slice: number): Promise<boolean> {
  try {
    await session.beginWriting(`
      ${limitLockWait(slice)};
      UPDATE ${session.settings.tables.state} SET commits = commits + 1 WHERE id = 1;
      SET LOCAL lock_timeout = DEFAULT; ${request.planner}
      SELECT set_config('synchronous_commit', ${SYNCHRONOUS_COMMIT[request.durability]}, true)`);
    return true;
  } catch (error) {
    if (SLICE_ENDED.includes(stateOf(error))) return false;
    throw error;
  }
}
