import {
  type Backend,
  Graph,
  type GraphOptions,
  type IntegerMode,
  type Schema,
  StorageError,
  type TypedGraph,
} from '@edgewise/core';
import {
  checkOptions,
  describeInput,
  invalidArgument,
  locateBackupsWith,
  OBJECT,
  STRING,
} from '@edgewise/core/internal';
import { explainDriverFailure } from './driver-failure.js';
import { BACKENDS, locate, locateBackup, type LocateOptions } from './locate.js';
import { lazyIoPlugin, PLUGINS } from './plugins.js';

/** The options of {@link open}. */
export interface OpenOptions extends GraphOptions, LocateOptions {
  /** The folder from which `LOAD CSV` may read. Without it, it reads nothing. */
  readonly importFolder?: string;
}

/** Opens a graph with a schema from `defineSchema`, which is stored with the graph and also types it. */
export function open<S extends Schema, Integers extends IntegerMode = 'number'>(
  url: string | Backend,
  options: OpenOptions & { readonly schema: S; readonly integers?: Integers },
): Promise<TypedGraph<S, Integers>>;
/**
 * Opens a graph, and by default creates it if it is not there.
 *
 * | URL | The graph is |
 * |---|---|
 * | `memory:` | new and empty, and gone when it is closed |
 * | `sqlite:./social.db`, or the bare path | in a SQLite file; `?graph=name` picks one of several |
 * | `level:./social` | in a LevelDB folder |
 * | `postgres://user@host/db` | in PostgreSQL; `?graph=name` picks one of several |
 *
 * A path is taken as it is written: spaces, `%` and `#` need no escaping.
 *
 * @param url - A URL, the path of a SQLite file, or a backend.
 * @throws StorageError `UNKNOWN_BACKEND`, `GRAPH_NOT_FOUND`, `INVALID_FORMAT` or `LOCKED`.
 *
 * @example
 * ```ts
 * await using db = await open('sqlite:./social.db');
 * await db.query('CREATE (:Person {name: $name})', { name: 'Ada' });
 * ```
 */
export function open(url?: string | Backend, options?: OpenOptions): Promise<Graph>;
export async function open(url: string | Backend = 'memory:', options: OpenOptions = {}): Promise<Graph> {
  if (!OBJECT.test(options)) {
    throw invalidArgument(`The options of open must be an object, not ${describeInput(options)}`);
  }
  const { backends, plugins, importFolder, ...rest } = options;
  checkOptions({ importFolder }, { importFolder: STRING }, 'open');
  const graph = await withBackend(url, { backends }, 'open', (backend) =>
    Graph.open(backend, { ...rest, plugins: withBuiltIn(plugins, importFolder) }),
  );
  locateBackupsWith(graph, (target, source) => locateBackup(target, source, backends));
  return graph;
}

/**
 * Tells whether there is a graph at a URL, and creates nothing.
 *
 * @example
 * ```ts
 * if (!(await exists('level:./social'))) console.log('This is the first run');
 * ```
 */
export async function exists(url: string | Backend, options?: LocateOptions): Promise<boolean> {
  return withBackend(url, options, 'exists', async (backend) => {
    if (backend.exists) return backend.exists();
    if (backend.capabilities.persistent) throw unsupported(backend, 'exists');
    return false;
  });
}

/**
 * Deletes the graph at a URL for good. Other graphs and tables in the same file or database stay.
 * @throws StorageError `GRAPH_NOT_FOUND` if there is none.
 *
 * @example
 * ```ts
 * await drop('sqlite:./app.db?graph=scratch');
 * ```
 */
export async function drop(url: string | Backend, options?: LocateOptions): Promise<void> {
  return withBackend(url, options, 'drop', async (backend) => {
    if (backend.drop) return backend.drop();
    if (backend.capabilities.persistent) throw unsupported(backend, 'drop');
    throw new StorageError('GRAPH_NOT_FOUND', `The backend ${backend.name} keeps no graph once it is closed`);
  });
}

async function withBackend<T>(
  url: string | Backend,
  options: LocateOptions | undefined,
  caller: string,
  work: (backend: Backend) => Promise<T>,
): Promise<T> {
  const { backends } = checkOptions(options, { backends: BACKENDS }, caller);
  try {
    return await work(await locate(url, backends));
  } catch (error) {
    throw explainDriverFailure(error);
  }
}

/** A program's plug-in takes the place of a built-in one of its name. */
function withBuiltIn(plugins: GraphOptions['plugins'] = [], importFolder?: string): GraphOptions['plugins'] {
  // Graph.open refuses what is no array.
  const isArray: boolean = Array.isArray(plugins);
  if (!isArray) return plugins;
  const builtIn = [...PLUGINS, lazyIoPlugin(importFolder)];
  return [...builtIn.filter(({ name }) => !plugins.some((plugin) => plugin?.name === name)), ...plugins];
}

function unsupported(backend: Backend, method: string): Error {
  return invalidArgument(`The backend ${backend.name} is persistent, but has no method ${method}`);
}
