import { type Backend, Graph, type GraphOptions, StorageError } from '@edgewise/core';
import { checkOptions, describeInput, invalidArgument, OBJECT } from '@edgewise/core/plugin';
import { explainDriverFailure } from './driver-failure.js';
import { BACKENDS, locate, type LocateOptions } from './locate.js';
import { PLUGINS } from './plugins.js';

/** The options of {@link open}. */
export interface OpenOptions extends GraphOptions, LocateOptions {}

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
export async function open(url: string | Backend = 'memory:', options: OpenOptions = {}): Promise<Graph> {
  if (!OBJECT.test(options)) {
    throw invalidArgument(`The options of open must be an object, not ${describeInput(options)}`);
  }
  const { backends, plugins, ...rest } = options;
  return withBackend(url, { backends }, 'open', (backend) =>
    Graph.open(backend, { ...rest, plugins: withBuiltIn(plugins) }),
  );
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
function withBuiltIn(plugins: GraphOptions['plugins'] = []): GraphOptions['plugins'] {
  // Graph.open refuses what is no array.
  if (!Array.isArray(plugins as unknown)) return plugins;
  return [...PLUGINS.filter(({ name }) => !plugins.some((plugin) => plugin?.name === name)), ...plugins];
}

function unsupported(backend: Backend, method: string): Error {
  return invalidArgument(`The backend ${backend.name} is persistent, but has no method ${method}`);
}
