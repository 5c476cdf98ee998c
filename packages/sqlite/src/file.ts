// Nothing here opens the file except through SQLite: closing any other descriptor of it would drop the
// locks that this process holds.
import { StorageError, type StoreOptions } from '@edgewise/core/storage';
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Connection } from './connection.js';
import { resultCodeOf, translate } from './errors.js';
import { connectOrCopy, FileCopy } from './file-copy.js';
import {
  checkComplete,
  checkFormat,
  createGraph,
  describeGraph,
  latestFormat,
  migrateGraph,
  type Migrations,
  storedFormat,
} from './format.js';
import type { Settings } from './options.js';

/** Gives the first connection to a graph, which is created or migrated if need be, or else a copy of its file. */
export function openGraph(
  settings: Settings,
  options: StoreOptions,
  migrations: Migrations,
): Connection | FileCopy {
  if (!hasFile(settings.path)) {
    if (!options.create) throw notFound(settings);
    checkFolder(settings.path);
  }
  const first = connectOrCopy(settings, options.readOnly, () =>
    connectToGraph(settings, options, migrations),
  );
  if (!(first instanceof FileCopy)) return first;
  try {
    const latest = latestFormat(migrations);
    if (inspectGraph(first.connection, options, latest) === latest) return first;
    throw new StorageError('OUT_OF_SPACE', `${describeGraph(settings)} cannot be set up: the disk is full`);
  } catch (error) {
    first.close();
    throw error;
  }
}

/** The graph's format, or `undefined` if it is yet to be created. It throws unless the options allow what it finds. */
function inspectGraph(connection: Connection, options: StoreOptions, latest: number): number | undefined {
  const { settings } = connection;
  const format = storedFormat(connection);
  if (format !== undefined) checkFormat(settings, format, latest, options.migrate && !options.readOnly);
  else if (options.create) checkEncoding(connection);
  else throw notFound(settings);
  if (format === latest) checkComplete(connection);
  return format;
}

function connectToGraph(settings: Settings, options: StoreOptions, migrations: Migrations): Connection {
  const connection = Connection.open(settings, { create: options.create });
  const latest = latestFormat(migrations);
  const inspect = (): number | undefined => inspectGraph(connection, options, latest);
  try {
    const ready = connection.within('read', inspect) === latest;
    connection.configure(options.readOnly);
    if (!options.readOnly) setJournalMode(connection, 'wal');
    if (ready) return connection;
    connection.within('write', () => {
      // Another process may have been faster.
      const format = inspect();
      if (format === undefined) createGraph(connection, latest, options.firstEntry);
      else if (format < latest) migrateGraph(connection, format, migrations);
    });
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

export function hasGraph(settings: Settings): boolean {
  try {
    if (!hasFile(settings.path)) return false;
    const found = connectOrCopy(settings, true, () =>
      briefly(settings, (connection) => connection.within('read', () => storedFormat(connection))),
    );
    if (!(found instanceof FileCopy)) return found !== undefined;
    try {
      return storedFormat(found.connection) !== undefined;
    } finally {
      found.close();
    }
  } catch (error) {
    if (translate(error, settings.path).code === 'INVALID_FORMAT') return false;
    throw error;
  }
}

/** Leaves WAL mode, which SQLite allows only to the file's sole connection. Tells whether it did. */
export function leaveWal(connection: Connection): boolean {
  try {
    setJournalMode(connection, 'delete');
    return true;
  } catch (error) {
    if (resultCodeOf(error).startsWith('SQLITE_BUSY')) return false;
    throw error;
  }
}

export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

export function briefly<T>(settings: Settings, work: (connection: Connection) => T): T {
  const connection = Connection.open(settings);
  try {
    return work(connection);
  } finally {
    connection.close();
  }
}

function setJournalMode({ database, settings }: Connection, mode: 'wal' | 'delete'): void {
  if (database.pragma(`journal_mode = ${mode}`, { simple: true }) === mode) return;
  throw new StorageError('IO', `The file ${settings.path} cannot be put in the journal mode ${mode}`);
}

export function hasFile(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return false;
  if (stats.isDirectory()) throw new StorageError('INVALID_FORMAT', `${path} is a folder, not a SQLite file`);
  // SQLite takes a file of one byte for an empty one, and would overwrite it.
  if (!stats.isFile() || stats.size === 1) {
    throw new StorageError('INVALID_FORMAT', `The file ${path} is not a SQLite database`);
  }
  return true;
}

function checkFolder(path: string): void {
  const folder = dirname(path);
  if (statSync(folder, { throwIfNoEntry: false })) return;
  throw new StorageError('IO', `The file ${path} cannot be created: the folder ${folder} does not exist`);
}

function checkEncoding({ database, settings }: Connection): void {
  const encoding = database.pragma('encoding', { simple: true }) as string;
  if (encoding === 'UTF-8') return;
  throw new StorageError(
    'INVALID_FORMAT',
    `The file ${settings.path} is in ${encoding}; a graph needs UTF-8`,
  );
}

export function notFound(settings: Settings): StorageError {
  return new StorageError('GRAPH_NOT_FOUND', `${describeGraph(settings)} does not exist`);
}
