import { type Backend, StorageError } from '@edgewise/core/storage';
import { Connections } from './connections.js';
import { dropTables, formatOf, latestFormatOf, MIGRATIONS, type Migrations, prepareGraph } from './format.js';
import { type PostgresOptions, type PostgresPool, type Settings, settingsOf } from './options.js';
import { findSchema, type Placement } from './search-path.js';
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
        const placement = await place(connections);
        return await connections.briefly(async (connection) => {
          await prepareGraph(connection, options, migrations);
          if (placement.schema !== placement.first) warnOfLaterSchema(settings, placement);
          const planner = await plannerSettings(connection);
          return new PostgresStore(connections, { planner, format, lockTimeout: options.lockTimeout });
        });
      } catch (error) {
        await connections.close();
        throw error;
      }
    },
    async exists() {
      try {
        return (await once(settings, (connections) => connections.briefly(formatOf))) !== undefined;
      } catch (error) {
        if (error instanceof StorageError && ['GRAPH_NOT_FOUND', 'INVALID_FORMAT'].includes(error.code))
          return false;
        throw error;
      }
    },
    drop: () =>
      once(settings, async (connections, { schema, first }) => {
        if (schema !== first) {
          throw new StorageError(
            'GRAPH_NOT_FOUND',
            `There is no graph at ${settings.location} in the schema "${first}", the first of the search_path, ` +
              'and drop looks no further. Name any other schema with ?schema=, or the option schema',
          );
        }
        await connections.briefly((connection) => dropTables(connection, format, LOCK_TIMEOUT_MS));
      }),
  };
}

async function place(connections: Connections): Promise<Placement> {
  const placement = await connections.briefly(findSchema);
  connections.useSchema(placement.schema);
  return placement;
}

function warnOfLaterSchema({ location }: Settings, { schema, first }: Placement): void {
  process.emitWarning(
    `The graph at ${location} is in the schema "${schema}", not in "${first}", the first of the search_path. ` +
      `Say which you mean with ?schema=${encodeURIComponent(schema)} or ?schema=${encodeURIComponent(first)}, ` +
      'or with the option schema',
    { code: 'EDGEWISE_LATER_SCHEMA' },
  );
}

async function once<T>(
  settings: Settings,
  work: (connections: Connections, placement: Placement) => Promise<T>,
): Promise<T> {
  const connections = await Connections.open(settings, LOCK_TIMEOUT_MS);
  try {
    return await work(connections, await place(connections));
  } finally {
    await connections.close();
  }
}
