// A commit syncs the log and then moves it into the file, which takes as long as the log is. For a long one, other
// threads do both.
import { realpathSync } from 'node:fs';
import { attempt } from './attempt.js';
import { type AnyConnection, LOG_SIZE_LIMIT } from './connection.js';
import { sizeOf } from './file.js';
import type { Pool } from './pool.js';

/** The path of a connection's log, if that is long. */
export function longLogOf({ settings }: AnyConnection): string | undefined {
  return attempt(() => {
    const path = `${realpathSync.native(settings.path)}-wal`;
    return sizeOf(path) > LOG_SIZE_LIMIT ? path : undefined;
  });
}

/** Leaves the commit little to sync. SQLite takes no lock on the log, so closing it drops none. */
export async function syncAhead(path: string): Promise<void> {
  const log = await process.getBuiltinModule('node:fs/promises').open(path, 'r+');
  await log.datasync().finally(() => log.close());
}

/** Commits, and tells whether a checkpoint would have followed. */
export function commitWithoutCheckpoint(connection: AnyConnection): boolean {
  const { database } = connection;
  const pages = database.pragma('wal_autocheckpoint', { simple: true }) as number;
  database.exec('PRAGMA wal_autocheckpoint = 0');
  try {
    connection.commit();
  } finally {
    attempt(() => database.exec(`PRAGMA wal_autocheckpoint = ${pages}`));
  }
  return pages > 0;
}

/** What this fails to do, the next commit does. */
export async function checkpointOnThread(pool: Pool): Promise<void> {
  const connection = await pool.connectOnThread().catch(() => undefined);
  await connection?.database.value('PRAGMA wal_checkpoint(PASSIVE)').catch(() => undefined);
  attempt(() => connection?.close());
}
