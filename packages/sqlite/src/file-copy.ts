// SQLite reads a file in WAL mode only through a log and an index beside it, which it makes if they are not there.
// Where it cannot or must not, a file that holds all its commits is read from a copy in memory.
import { StorageError } from '@edgewise/core/storage';
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { attempt } from './attempt.js';
import { Connection } from './connection.js';
import { openDatabase } from './driver.js';
import { resultCodeOf } from './errors.js';
import type { Settings } from './options.js';
import { SqliteReader } from './reader.js';

const MAX_COPY_SIZE = 512 * 2 ** 20;

/** Two bytes of the header are 2 in WAL mode, which a database in memory cannot have, and otherwise 1. */
const VERSION_BYTES = [18, 20] as const;

const NO_ROOM_FOR_LOG = /^SQLITE_IOERR_SHM/;
const NO_RIGHT_TO_LOG = /^SQLITE_(?:READONLY|CANTOPEN)/;

/** A file as it was at one time, on a connection that stays in one read transaction. */
export class FileCopy {
  readonly connection: Connection;
  readonly #path: string;
  readonly #stamp: string;
  #users = 1;

  private constructor(settings: Settings, path: string, stamp: string) {
    // Reading drops the process's locks on the file, but without a usable log it has none.
    const image = readFileSync(path).fill(1, ...VERSION_BYTES);
    if (stampOf(path) !== stamp) throw new StorageError('LOCKED', `The file ${path} is being written`);
    this.#path = path;
    this.#stamp = stamp;
    this.connection = Connection.open(settings, { image });
    this.connection.configure(true);
    this.connection.beginRead();
  }

  /** Gives nothing if the file is too large, or some of its commits may be in a log. */
  static of(settings: Settings): FileCopy | undefined {
    const path = realpathSync.native(settings.path);
    const stamp = stampOf(path);
    return stamp && statSync(path).size <= MAX_COPY_SIZE ? new FileCopy(settings, path, stamp) : undefined;
  }

  /** Whether nobody has committed since the copy was made. */
  isCurrent(): boolean {
    return stampOf(this.#path) === this.#stamp;
  }

  view(): SqliteReader {
    this.#users++;
    return new SqliteReader(this.connection, () => this.close());
  }

  /** The memory is freed once the views are closed too. */
  close(): void {
    if (--this.#users === 0) this.connection.close();
  }
}

/**
 * Connects to a file or, if there is no place for its log, copies it.
 * @param readOnly - A writer makes do with a copy only while the disk is full.
 * @param connect - It must read from the file.
 */
export function connectOrCopy<T>(settings: Settings, readOnly: boolean, connect: () => T): T | FileCopy {
  if (readOnly && wouldStrandLog(settings.path)) return FileCopy.of(settings) ?? connect();
  try {
    return connect();
  } catch (error) {
    const result = resultCodeOf(error);
    const mayCopy = NO_ROOM_FOR_LOG.test(result) || (readOnly && NO_RIGHT_TO_LOG.test(result));
    const copy = mayCopy && allows(settings.path, constants.R_OK) && FileCopy.of(settings);
    if (copy) return copy;
    throw error;
  }
}

/** Who may not write a file cannot remove the log that it makes, and the file's owner could not write to that log. */
function wouldStrandLog(path: string): boolean {
  if (allows(path, constants.W_OK) || !allows(path, constants.R_OK)) return false;
  const real = realpathSync.native(path);
  return !(existsSync(`${real}-wal`) && existsSync(`${real}-shm`)) && isInWalMode(path);
}

/** In this locking mode SQLite wants the write lock before it makes a log, and a read-only descriptor cannot get it. */
function isInWalMode(path: string): boolean {
  const database = openDatabase(path, { readonly: true, timeout: 0 });
  try {
    database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA data_version');
    return false;
  } catch (error) {
    if (resultCodeOf(error) === 'SQLITE_IOERR_LOCK') return true;
    throw error;
  } finally {
    database.close();
  }
}

/** Changes when the file is written. There is none while a log or a journal holds anything. */
function stampOf(path: string): string | undefined {
  const isUsed = (end: string): boolean => !!statSync(path + end, { throwIfNoEntry: false })?.size;
  if (isUsed('-wal') || isUsed('-journal')) return undefined;
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

function allows(path: string, mode: number): boolean {
  return attempt(() => accessSync(path, mode) === undefined) ?? false;
}
