import { StorageError } from '../errors/errors.js';
import { Catalog, loadCatalog } from '../schema/catalog.js';
import type { IndexKinds } from '../schema/indexes/kinds.js';
import { GraphReader } from '../schema/reader.js';
import { GraphWriter } from '../schema/writer.js';
import type { Backend, Durability, Store } from '../storage/backend.js';
import type { MaybePromise } from '../storage/contract.js';
import { guard } from '../storage/failure.js';
import type { Head } from '../storage/head.js';
import { andThen, closeQuietly, closingOnFailure } from '../storage/maybe-promise.js';
import { StoreAccess } from '../storage/store-access.js';
import type { StoreTransaction } from '../storage/store-transaction.js';
import type { View } from '../storage/view.js';
import type { Settings } from './options.js';
import { Turns } from './turns.js';

/** The use of a reader, until it is closed. */
export interface Lease {
  readonly reader: GraphReader;
  close(): MaybePromise<void>;
}

/** The turn to write, until it is closed. */
export interface WriteLease {
  readonly writer: GraphWriter;
  readonly transaction: StoreTransaction;
  /** Commits, and closes the lease whether that works or not. */
  commit(): Promise<void>;
  /** Rolls back. */
  close(): Promise<void>;
}

/** A reader that several leases share. */
class SharedLease implements Lease {
  readonly reader: GraphReader;
  users = 1;

  constructor(reader: GraphReader) {
    this.reader = reader;
  }

  close(): MaybePromise<void> {
    return --this.users === 0 ? this.reader.view.close() : undefined;
  }
}

/** An open store. It gives out readers, and the one turn to write. */
export class Connection {
  readonly backend: Backend;
  readonly store: Store;
  readonly access: StoreAccess;
  readonly settings: Settings;
  readonly #indexKinds: IndexKinds;
  readonly #writeTurns: Turns;
  #catalog = new Catalog();
  /** Where nobody else writes, all readers share one view from one commit to the next. */
  #current: SharedLease | undefined;
  #commits = 0;

  constructor(backend: Backend, store: Store, settings: Settings, indexKinds: IndexKinds) {
    this.backend = backend;
    this.store = store;
    this.access = new StoreAccess(store, backend.capabilities, settings.cacheSize);
    this.settings = settings;
    this.#indexKinds = indexKinds;
    this.#writeTurns = new Turns({
      timeout: settings.lockTimeout,
      error: () => lockedError(settings.lockTimeout),
    });
  }

  static async open(backend: Backend, settings: Settings, indexKinds: IndexKinds): Promise<Connection> {
    const { readOnly, migrate, lockTimeout } = settings;
    const create = settings.create && !readOnly;
    const store = await guard(() => backend.open({ readOnly, create, migrate, lockTimeout, archive: false }));
    const connection = new Connection(backend, store, settings, indexKinds);
    // Reading the head now refuses a newer format at once, rather than at the first query.
    await closingOnFailure(connection, async () => (await connection.read()).close());
    return connection;
  }

  read(): MaybePromise<Lease> {
    if (this.#current) {
      this.#current.users++;
      return this.#current;
    }
    const commits = this.#commits;
    return andThen(this.access.read(), ({ view, head }) =>
      andThen(this.#catalogOf(view, head), (catalog) => {
        const lease = new SharedLease(new GraphReader(view, head, catalog));
        if (!this.backend.capabilities.shared && !this.#current && commits === this.#commits) {
          this.#current = lease;
          lease.users++;
        }
        return lease;
      }),
    );
  }

  async write(durability: Durability | undefined, signal: AbortSignal | undefined): Promise<WriteLease> {
    if (this.settings.readOnly) {
      throw new StorageError('READ_ONLY', 'The graph was opened read-only, so it cannot be written');
    }
    await this.#writeTurns.take(signal);
    try {
      const transaction = await this.access.write({
        durability: durability ?? this.settings.durability,
        signal,
      });
      const catalog = await this.#catalogOf(transaction.view, transaction.head);
      return this.#writeLease(
        transaction,
        new GraphWriter(transaction, catalog, this.settings, this.#indexKinds),
      );
    } catch (error) {
      this.#writeTurns.pass();
      throw error;
    }
  }

  /** All leases must have been closed. */
  async close(): Promise<void> {
    await this.#retireCurrent();
    this.access.cache?.clear();
    await guard(() => this.store.close());
  }

  #writeLease(transaction: StoreTransaction, writer: GraphWriter): WriteLease {
    const close = async (): Promise<void> => {
      await closeQuietly(transaction.view);
      this.#writeTurns.pass();
    };
    const commit = async (): Promise<void> => {
      try {
        await writer.commit();
      } finally {
        // Even a commit that failed may have happened.
        if (transaction.writes.dirty) await this.#retireCurrent();
        await close();
      }
    };
    return { writer, transaction, commit, close };
  }

  async #retireCurrent(): Promise<void> {
    const current = this.#current;
    this.#current = undefined;
    this.#commits++;
    if (current) await closeQuietly(current);
  }

  /** The catalog of a view that has just been opened. If it cannot be read, the view is closed. */
  #catalogOf(view: View, head: Readonly<Head>): MaybePromise<Catalog> {
    if (this.#catalog.stamp === head.catalogStamp) return this.#catalog;
    return closingOnFailure(view, () =>
      andThen(loadCatalog(view, head), (catalog) => (this.#catalog = catalog)),
    );
  }
}

function lockedError(timeout: number): StorageError {
  return new StorageError(
    'LOCKED',
    `A write waited ${timeout} ms (lockTimeout) for a transaction that is still open. Inside a ` +
      "transaction() callback, write on the callback's transaction rather than on the graph, which waits " +
      'for that transaction to end; and end every begin() with commit() or rollback()',
  );
}
