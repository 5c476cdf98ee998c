import { EdgewiseError } from '@edgewise/core/storage';
import { resolve } from 'node:path';
import { DEFAULT_GRAPH, type Tables, tablesOf } from './layout.js';

/** What is needed of an application's connection. A `Database` of `better-sqlite3` fits. */
export interface SqliteConnection {
  /** The path of its file. */
  readonly name: string;
  /** Whether the database is in memory or temporary. */
  readonly memory: boolean;
  /** Prepares a statement. It is used once, to ask SQLite for the absolute path of the file. */
  prepare(source: string): { all(...parameters: never[]): unknown[] };
}

/** The options of {@link sqlite}. */
export interface SqliteOptions {
  /** Which of the file's graphs is meant. Any text will do, and case matters. The default is `'default'`. */
  readonly graph?: string;
  /** Pragmas to set on each connection that the graph opens, such as `{ cache_size: -64000 }`. */
  readonly pragmas?: Readonly<Record<string, string | number | boolean>>;
  /** How many idle connections are kept. More are opened whenever they are needed. The default is 4. */
  readonly poolSize?: number;
}

/** The arguments of a backend, checked. */
export interface Settings {
  readonly path: string;
  /** An application's connection names the file, so the file is never removed. */
  readonly borrowed: boolean;
  readonly graph: string;
  readonly tables: Tables;
  /** The user's pragmas, as SQL. */
  readonly pragmas: string;
  readonly poolSize: number;
}

/** The pragmas on which our guarantees rest, each with the reason that a user is given. */
const RESERVED_PRAGMAS = new Map([
  ['journal_mode', 'snapshots need WAL'],
  ['locking_mode', 'a graph has several connections'],
  ['synchronous', 'the option durability sets it'],
  ['busy_timeout', 'the option lockTimeout sets the wait'],
  ['query_only', 'the option readOnly sets it'],
  ['encoding', 'labels are ordered as UTF-8'],
]);

export function settingsOf(target: string | SqliteConnection, options: SqliteOptions): Settings {
  const { graph = DEFAULT_GRAPH, pragmas = {}, poolSize = 4 } = options;
  if (typeof graph !== 'string' || !graph.isWellFormed()) {
    throw invalid('The name of a graph must be well-formed text');
  }
  if (!Number.isInteger(poolSize) || poolSize < 1) {
    throw invalid(`poolSize must be a whole number of at least 1, not ${String(poolSize)}`);
  }
  const borrowed = typeof target !== 'string';
  return {
    path: checkedPath(borrowed ? pathOf(target) : target),
    borrowed,
    graph,
    tables: tablesOf(graph),
    pragmas: Object.entries(pragmas).map(pragmaStatement).join(''),
    poolSize,
  };
}

function pathOf(connection: SqliteConnection): string {
  if (typeof connection?.prepare !== 'function') {
    throw invalid('sqlite() takes the path of a file, or a connection of better-sqlite3');
  }
  if (connection.memory) return ':memory:';
  try {
    // The connection's own name may be relative to a working directory that has changed since.
    const [main] = connection.prepare('PRAGMA database_list').all() as { file: string }[];
    return main.file;
  } catch (cause) {
    throw invalid(`The connection to ${connection.name} cannot be used: ${String(cause)}`, { cause });
  }
}

function checkedPath(path: string): string {
  if (path === '' || path === ':memory:') {
    throw invalid(
      'The SQLite backend needs a file, because snapshots are connections of their own and cannot ' +
        "reach an in-memory database. For a graph in memory, open 'memory:'",
    );
  }
  if (path.includes('\0')) throw invalid(`The path ${JSON.stringify(path)} holds a NUL character`);
  // The driver trims paths, and so would open another file.
  if (path !== path.trimEnd()) throw invalid(`The path ${JSON.stringify(path)} ends in white space`);
  return resolve(path);
}

function pragmaStatement([name, value]: [string, string | number | boolean]): string {
  if (!/^[a-z_]+$/i.test(name)) throw invalid(`${JSON.stringify(name)} is not the name of a pragma`);
  const reason = RESERVED_PRAGMAS.get(name.toLowerCase());
  if (reason) throw invalid(`The pragma ${name} cannot be set: ${reason}`);
  return `PRAGMA ${name} = '${String(value).replaceAll("'", "''")}';`;
}

export function invalid(message: string, options?: ErrorOptions): EdgewiseError {
  return new EdgewiseError('INVALID_ARGUMENT', message, options);
}
