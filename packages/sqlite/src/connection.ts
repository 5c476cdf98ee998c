import type { Durability } from '@edgewise/core/storage';
import type Driver from 'better-sqlite3';
import { openDatabase } from './driver.js';
import type { Tables } from './layout.js';
import type { Settings } from './options.js';

export type Statement = Driver.Statement<unknown[]>;

/** A statement for any graph. Each connection prepares it when it is first used, and finds it again by identity. */
export type Query = (tables: Tables) => string;

const SYNCHRONOUS: Record<Durability, string> = { full: 'FULL', normal: 'NORMAL', off: 'OFF' };

// `fullfsync` is what syncs on macOS. `threads` lets the sorter that builds an index use other cores.
const OUR_PRAGMAS = 'PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 33554432; PRAGMA threads = 2;';

const BEGIN: Query = () => 'BEGIN';
const BEGIN_IMMEDIATE: Query = () => 'BEGIN IMMEDIATE';
const COMMIT: Query = () => 'COMMIT';
const ROLLBACK: Query = () => 'ROLLBACK';
const DATA_VERSION: Query = () => 'PRAGMA data_version';

/** A connection of our own to a graph's file. It never waits for a lock, and throws the driver's errors. */
export class Connection {
  readonly database: Driver.Database;
  readonly settings: Settings;
  /** An entry as the last read transaction saw it. It is forgotten as soon as anybody may have changed it. */
  knownEntry: { readonly key: Uint8Array; readonly value: Uint8Array | undefined } | undefined;
  #lastVersion = 0;
  readonly #statements = new Map<Query, Statement>();
  #durability: Durability | undefined;

  constructor(settings: Settings, create = false) {
    this.database = openDatabase(settings.path, { timeout: 0, fileMustExist: !create });
    this.settings = settings;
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
      statement = this.database.prepare(query(this.settings.tables));
      if (statement.reader)
        statement = statement.columns().length === 1 ? statement.pluck() : statement.raw();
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
  }

  beginWrite(durability: Durability): void {
    this.knownEntry = undefined;
    this.#synchronize(durability);
    this.prepared(BEGIN_IMMEDIATE).run();
  }

  commit(): void {
    this.prepared(COMMIT).run();
  }

  /** Ends the transaction, unless SQLite has already done so after an error. */
  rollback(): void {
    if (this.database.inTransaction) this.prepared(ROLLBACK).run();
  }

  /** Runs some work in a transaction of its own. */
  within<T>(mode: 'read' | 'write', work: () => T): T {
    try {
      if (mode === 'read') this.beginRead();
      else this.beginWrite('full');
      const result = work();
      this.commit();
      return result;
    } finally {
      this.rollback();
    }
  }

  close(): void {
    try {
      // The last connection moves the log into the file, and must sync what others have committed.
      if (this.#durability === 'off' && !this.database.inTransaction) this.#synchronize('normal');
    } finally {
      this.database.close();
    }
  }

  #synchronize(durability: Durability): void {
    if (durability === this.#durability) return;
    this.database.exec(`PRAGMA synchronous = ${SYNCHRONOUS[durability]}`);
    this.#durability = durability;
  }
}
