import type { Backend } from '@edgewise/core/storage';
import { dropGraph } from './drop.js';
import { hasGraph, openGraph } from './file.js';
import { latestFormat, MIGRATIONS, type Migrations } from './format.js';
import { MIN_READ_WAIT_MS, whenUnlocked } from './lock-wait.js';
import { type Settings, settingsOf, type SqliteConnection, type SqliteOptions } from './options.js';
import { SqliteStore } from './store.js';

/** For `exists` and `drop`, which take no options. */
const LOCK_TIMEOUT_MS = 5000;

/**
 * A graph in a SQLite file. The file may also hold other graphs, and an application's own tables.
 *
 * @param target - The path of the file, or an application's connection to it. A connection only names the
 * file: the graph opens its own, so the two never share a transaction, and it never closes the application's.
 *
 * @example
 * ```ts
 * const db = await Graph.open(sqlite('./app.db', { graph: 'social' }));
 * ```
 */
export function sqlite(target: string | SqliteConnection, options: SqliteOptions = {}): Backend {
  return {
    ...backendOf(settingsOf(target, options), MIGRATIONS),
    // A backup holds one graph, and opens by its path alone.
    at: (path) => sqlite(path),
  };
}

/** @internal */
export function backendOf(settings: Settings, migrations: Migrations): Backend {
  const wait = { path: settings.path, lockTimeout: LOCK_TIMEOUT_MS };
  return {
    name: 'sqlite',
    capabilities: { persistent: true, shared: true },
    async open(options) {
      const first = await whenUnlocked(() => openGraph(settings, options, migrations), {
        path: settings.path,
        lockTimeout: Math.max(options.lockTimeout, MIN_READ_WAIT_MS),
      });
      return new SqliteStore(settings, first, options, latestFormat(migrations));
    },
    exists: async () => whenUnlocked(() => hasGraph(settings), wait),
    drop: async () => whenUnlocked(() => dropGraph(settings, migrations), wait),
  };
}
