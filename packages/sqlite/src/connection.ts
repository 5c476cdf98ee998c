import { type Durability, StorageError } from '@edgewise/core/storage';
import type Driver from 'better-sqlite3';
import { DatabaseThread, type Statement } from './database-thread.js';
import { openDatabase } from './driver.js';
import { resultCodeOf } from './errors.js';
import type { Tables } from './layout.js';
import { OpenFile } from './open-file.js';
import type { Settings } from './options.js';

/** What a connection runs on. */
export type Database = Driver.Database | DatabaseThread;

export type AnyConnection = Connection<Database>;

/** A statement for any graph. Each connection prepares it when it is first used, and finds it again by identity. */
export type Query = (tables: Tables) => string;

// With OFF, a checkpoint leaves the file unsynced, and a later commit syncs only the log. A power cut would then
// damage the graph under commits that are to be durable, in any process.
const SYNCHRONOUS: Record<Durability, string> = { full: 'FULL', normal: 'NORMAL', off: 'NORMAL' };

/** A log that has grown past this is cut back to it. */
export const LOG_SIZE_LIMIT = 2 ** 24;

// `fullfsync` is what syncs on macOS. `threads` lets the sorter that builds an index use other cores.
const OUR_PRAGMAS = `PRAGMA fullfsync = ON; PRAGMA journal_size_limit = ${LOG_SIZE_LIMIT}; PRAGMA threads = 2;`;

const BEGIN: Query = () => 'BEGIN';
const BEGIN_IMMEDIATE: Query = () => 'BEGIN IMMEDIATE';
const COMMIT: Query = () => 'COMMIT';
const ROLLBACK: Query = () => 'ROLLBACK';
const DATA_VERSION: Query = () => 'PRAGMA data_version';

/** A connection of our own to a graph's file. It never waits for a lock, and throws the driver's errors. */
export class Connection<Kind extends Database = Driver.Database> {
  readonly database: Kind;
  readonly settings: Settings;
  /** An entry as the last read transaction saw it. It is forgotten as soon as anybody may have changed it. */
  knownEntry: { readonly key: Uint8Array; readonly value: Uint8Array | undefined } | undefined;
  readonly #file: OpenFile | undefined;
  #lastVersion = 0;
  readonly #statements = new Map<Query, Statement>();
  #durability: Durability | undefined;

  private constructor(settings: Settings, database: Kind, isToFile: boolean) {
    this.database = database;
    this.settings = settings;
    this.#file = isToFile ? OpenFile.join(settings.path, database) : undefined;
  }

  /** @param source - With an `image`, it is a connection to those bytes in memory rather than to the file. */
  static open(
    settings: Settings,
    { create = false, image }: { create?: boolean; image?: Buffer } = {},
  ): Connection {
    return new Connection(
      settings,
      openDatabase(image ?? settings.path, { timeout: 0, fileMustExist: !create }),
      !image,
    );
  }

  /** Opens one on a thread of its own, if a thread can be had. */
  static async onThread(settings: Settings): Promise<Connection<DatabaseThread> | undefined> {
    const thread = await DatabaseThread.open(settings.path, { timeout: 0, fileMustExist: true });
    return thread && new Connection(settings, thread, true);
  }

  /** That of the last write transaction. */
  get durability(): Durability | undefined {
    return this.#durability;
  }

  /** Whether it is still open. It is closed here if the process has lost its locks on the file, or the log. */
  isAlive(): boolean {
    this.#file?.poll();
    return this.database.open;
  }

  /** As {@link isAlive}, but it never relies on an earlier look at the locks. */
  isAliveNow(): boolean {
    this.#file?.verifyLocks();
    this.#file?.poll();
    return this.database.open;
  }

  /** Throws unless the transaction that was begun goes on. */
  checkTransaction(): void {
    this.#file?.poll();
    // After some errors SQLite ends the transaction itself, and would commit each later statement alone.
    if (this.database.inTransaction) return;
    if (this.database.open) throw new Error('an earlier error ended the transaction');
    throw new StorageError(
      'IO',
      `${this.#loss()}. That has ended the snapshot or transaction: begin it again`,
    );
  }

  /**
   * Sets the pragmas. Read-only is a pragma too, because a connection that is opened read-only cannot
   * remove the two files of the log when it is the last to close.
   */
  configure(readOnly: boolean): void {
    this.database.exec(`${OUR_PRAGMAS} PRAGMA query_only = ${readOnly}; ${this.settings.pragmas}`);
  }

  /** The statement for a query. It gives each row as an array, or as a value if there is one column. */
  prepared(query: Query): Statement {
    let statement = this.#statements.get(query);
    if (!statement) {
      statement = prepare(this.database, query(this.settings.tables));
      this.#statements.set(query, statement);
    }
    return statement;
  }

  /** A number that changes whenever another connection has committed. */
  dataVersion(): number {
    return this.prepared(DATA_VERSION).get() as number;
  }

  beginRead(): void {
    this.prepared(BEGIN).run();
    // This first read is what fixes the snapshot.
    const version = this.dataVersion();
    if (version !== this.#lastVersion) this.knownEntry = undefined;
    this.#lastVersion = version;
    this.#file?.watchLog(this.database);
  }

  beginWrite(durability: Durability): void {
    this.knownEntry = undefined;
    this.#synchronize(durability);
    this.prepared(BEGIN_IMMEDIATE).run();
    this.#file?.watchLog(this.database);
  }

  /** Returns only if the commit is in a log that a recovery would find. */
  commit(): void {
    this.checkTransaction();
    try {
      this.prepared(COMMIT).run();
    } catch (cause) {
      throw this.#commitFailure(cause);
    }
    this.#verifyCommit();
  }

  /** As {@link commit}, but this thread goes on meanwhile. */
  async commitOn(thread: Kind & DatabaseThread): Promise<void> {
    await thread.finish();
    this.checkTransaction();
    try {
      await thread.send(() => this.prepared(COMMIT).run());
      await thread.finish();
    } catch (cause) {
      if (thread.open) throw this.#commitFailure(cause);
    }
    this.#verifyCommit();
  }

  /** Ends the transaction, unless SQLite has already done so after an error. */
  rollback(): void {
    if (this.database.inTransaction) this.prepared(ROLLBACK).run();
  }

  /** Rolls back, and then tries to make a commit that changes nothing but other connections' data version. */
  commitNothing(): void {
    try {
      this.rollback();
      if (!this.isAliveNow()) return;
      this.beginWrite(this.#durability === 'off' ? 'off' : 'normal');
      const version = this.database.pragma('user_version', { simple: true }) as number;
      this.database.pragma(`user_version = ${version}`);
      this.commit();
    } catch {
      // Another writer has been faster, or the disk is full. Whoever ends the transaction meets any other fault.
    }
  }

  /** Runs some work in a transaction of its own. */
  within<T>(mode: 'read' | 'write', work: () => T): T {
    try {
      if (mode === 'read') this.beginRead();
      else this.beginWrite('full');
      const result = work();
      if (mode === 'write') this.commit();
      return result;
    } finally {
      this.rollback();
    }
  }

  close(): void {
    this.#file?.verify();
    if (!this.database.open) return;
    if (this.#file) this.#file.leave(this.database);
    else this.database.close();
  }

  #commitFailure(cause: unknown): unknown {
    if (resultCodeOf(cause) !== 'SQLITE_IOERR_FSYNC') return cause;
    // The commit may be whole in the log, where a recovery would find it.
    return commitUnknown(`The log of ${this.settings.path} could not be synced`, { cause });
  }

  #verifyCommit(): void {
    if (!this.database.open || this.#file?.verifyCommit() === false) throw commitUnknown(this.#loss());
  }

  #loss(): string {
    return (
      `The process has lost its locks on ${this.settings.path}, or the log, as happens when ` +
      'another copy of SQLite or any other code in it opens that file'
    );
  }

  #synchronize(durability: Durability): void {
    if (durability === this.#durability) return;
    this.database.exec(`PRAGMA synchronous = ${SYNCHRONOUS[durability]}`);
    this.#durability = durability;
  }
}

function prepare(database: Database, sql: string): Statement {
  if (database instanceof DatabaseThread) return database.prepare(sql);
  const statement = database.prepare(sql);
  if (!statement.reader) return statement;
  return statement.columns().length === 1 ? statement.pluck() : statement.raw();
}

function commitUnknown(reason: string, options?: ErrorOptions): StorageError {
  return new StorageError('COMMIT_UNKNOWN', `${reason}, so the commit may or may not last`, options);
}
