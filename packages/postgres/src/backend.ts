import { type Backend, StorageError } from '@edgewise/core/storage';
import { Connections } from './connections.js';
import { dropTables, formatOf, latestFormatOf, MIGRATIONS, type Migrations, prepareGraph } from './format.js';
import { type PostgresOptions, type PostgresPool, type Settings, settingsOf } from './options.js';
import type { Session } from './session.js';
import { plannerSettings, PostgresStore } from './store.js';

/** For `exists` and `drop`, which take no options. */
const LOCK_TIMEOUT_MS = 5000;

/**
 * A graph in a PostgreSQL database. Any number of processes and hosts may read it at once, and their writers
 * take turns.
 *
 * @param target - A `postgres://` URL, or the application's own pool, which the graph never ends.
 *
 * @example
 * ```ts
 * const db = await Graph.open(postgres('postgres://user@host/app', { graph: 'social' }));
 * ```
 */
export function postgres(target: string | PostgresPool, options: PostgresOptions = {}): Backend {
  return backendOf(settingsOf(target, options), MIGRATIONS);
}

export function backendOf(settings: Settings, migrations: Migrations): Backend {
  const format = latestFormatOf(migrations);
  return {
    name: 'postgres',
    capabilities: { persistent: true, shared: true },
    async open(options) {
      const connections = await Connections.open(settings, options.lockTimeout);
      try {
        return await connections.briefly(async (session) => {
          await prepareGraph(session, options, migrations);
          const planner = await plannerSettings(session);
          return new PostgresStore(connections, { planner, format, lockTimeout: options.lockTimeout });
        });
      } catch (error) {
        await connections.close();
        throw error;
      }
    },
    async exists() {
      try {
        return (await once(settings, formatOf)) !== undefined;
      } catch (error) {
        if (error instanceof StorageError && ['GRAPH_NOT_FOUND', 'INVALID_FORMAT'].includes(error.code))
          return false;
        throw error;
      }
    },
    drop: () => once(settings, (session) => dropTables(session, format, LOCK_TIMEOUT_MS)),
  };
}

async function once<T>(settings: Settings, work: (session: Session) => Promise<T>): Promise<T> {
  const connections = await Connections.open(settings, LOCK_TIMEOUT_MS);
  try {
    return await connections.briefly(work);
  } finally {
    await connections.close();
  }
}
