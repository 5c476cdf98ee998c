import { invalid } from './errors.js';
import { DEFAULT_GRAPH, namesOf, type Tables } from './layout.js';
import { type Address, parseUrl, passwordsIn } from './url.js';

/** What is needed of an application's pool. A `Pool` of `pg` fits. */
export interface PostgresPool {
  /** Takes a connection from the pool. */
  connect(): Promise<PostgresClient>;
  /** How many connections it has. */
  readonly totalCount: number;
  /** Listens for failures of idle connections. */
  on(event: 'error', listener: (error: Error) => void): unknown;
  /** Stops listening. */
  off(event: 'error', listener: (error: Error) => void): unknown;
}

/** What is needed of a connection from a {@link PostgresPool}. */
export interface PostgresClient {
  /** Runs SQL, as in `pg`. */
  query(config: { text: string; values?: unknown[] }): Promise<unknown>;
  /** Gives the connection back to its pool, which closes it if `destroy` is set. */
  release(destroy?: boolean): void;
  /** Listens for the loss of the connection. */
  on(event: 'error', listener: (error: Error) => void): unknown;
  /** Stops listening. */
  off(event: 'error', listener: (error: Error) => void): unknown;
}

/** The options of {@link postgres}. */
export interface PostgresOptions {
  /**
   * Which of the database's graphs is meant. Any text will do, and case matters. The default is the URL's
   * parameter `graph`, or else `'default'`.
   */
  readonly graph?: string;
  /**
   * The schema that holds the graph. It must exist, case matters, and no other is looked in. The default is
   * the URL's parameter `schema`, or else the `search_path` decides.
   */
  readonly schema?: string;
  /**
   * With a URL, the most connections for reading. Snapshots of different commits need one each, and the
   * writer has one more. The default is 64.
   */
  readonly poolSize?: number;
}

/** The arguments of a backend, checked. */
export interface Settings {
  /** Where to connect to, or the application's pool. */
  readonly source: Address | PostgresPool;
  readonly poolSize: number;
  readonly graph: string;
  /** Unless the user has named one, this is known only once the server has been asked. */
  readonly schema: string | undefined;
  readonly tables: Tables;
  /** Where the graph is, without a password. */
  readonly location: string;
  /** What no message may hold. */
  readonly secrets: readonly string[];
}

type Source = Pick<Settings, 'source' | 'secrets'> &
  Pick<PostgresOptions, 'graph' | 'schema'> & { readonly database: string };

/** The server would cut a longer name short, and so might take it for another. */
const MAX_NAME_BYTES = 63;

export function settingsOf(target: string | PostgresPool, options: PostgresOptions): Settings {
  const { source, secrets, database, ...named }: Source =
    typeof target === 'string' ? parseUrl(target) : fromPool(target);
  const { graph = named.graph ?? DEFAULT_GRAPH, schema = named.schema, poolSize = 64 } = options;
  if (typeof graph !== 'string' || !graph.isWellFormed()) {
    throw invalid('The name of a graph must be well-formed text');
  }
  if (schema !== undefined && !isName(schema)) {
    throw invalid(
      `The name of a schema must be 1 to ${MAX_NAME_BYTES} bytes of well-formed text, without NUL`,
    );
  }
  if (!Number.isInteger(poolSize) || poolSize < 1) {
    throw invalid(`poolSize must be a whole number of at least 1, not ${String(poolSize)}`);
  }
  const inSchema = schema === undefined ? '' : `&schema=${encodeURIComponent(schema)}`;
  const location = `${database}?graph=${encodeURIComponent(graph)}${inSchema}`;
  return {
    source,
    poolSize,
    graph,
    schema,
    tables: namesOf(graph),
    location,
    secrets: secrets.filter(Boolean),
  };
}

function isName(name: unknown): boolean {
  if (typeof name !== 'string' || !name.isWellFormed() || name.includes('\0')) return false;
  return name !== '' && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}

function fromPool(pool: PostgresPool): Source {
  if (typeof pool?.connect !== 'function' || typeof pool.totalCount !== 'number') {
    throw invalid(
      'postgres() takes a URL or a Pool of pg. A single Client will not do: snapshots need their own',
    );
  }
  const { options = {} } = pool as { options?: { password?: unknown; connectionString?: string } };
  const secrets = [
    ...passwordsIn(options.connectionString ?? ''),
    typeof options.password === 'string' ? options.password : '',
  ];
  return { source: pool, database: "postgres://(the application's pool)", secrets };
}
