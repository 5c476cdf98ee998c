import { StorageError } from '../errors/errors.js';
import { Catalog, loadCatalog } from '../kernel/catalog/catalog.js';
import type { IndexKinds } from '../kernel/indexes/kinds.js';
import { WRITING } from '../kernel/parts.js';
import { GraphReader } from '../kernel/reader.js';
import type { GraphWriter, WriterSettings } from '../kernel/writer.js';
import { andThen, closeQuietly, closingOnFailure, type MaybePromise } from '../runtime/maybe-promise.js';
import { Mutex } from '../runtime/mutex.js';
import type { Backend, Durability, Store } from '../storage/backend.js';
import type { CommitHeader } from '../storage/commit-header.js';
import { guard, type Health } from '../storage/failure.js';
import { StoreAccess } from '../storage/store-access.js';
import type { StoreTransaction } from '../storage/store-transaction.js';
import type { View } from '../storage/view.js';

/** What a store needs to know of how its graph was opened. */
export interface StoreSettings extends WriterSettings {
  readonly readOnly: boolean;
  readonly create: boolean;
  readonly migrate: boolean;
  readonly durability: Durability;
  readonly cacheSize: number;
  readonly lockTimeout: number;
}

/** The use of a reader, until it is closed. */
export interface Lease {
  readonly reader: GraphReader;
  close(): MaybePromise<void>;
}

/** The write lock, until it is closed. */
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
  readonly health: Health;
  users = 1;

  constructor(reader: GraphReader, health: Health) {
    this.reader = reader;
    this.health = health;
  }

  close(): MaybePromise<void> {
    return --this.users === 0 ? this.reader.view.close() : undefined;
  }
}

/** An open store. It gives out readers, and the write lock. */
export class OpenStore {
  readonly backend: Backend;
  readonly store: Store;
  readonly access: StoreAccess;
  readonly settings: StoreSettings;
  /** Finds the backend for a URL or a path. Core knows no backends, so this comes from `open`. */
  locateBackup: ((target: string) => Promise<Backend>) | undefined;
  readonly #indexKinds: IndexKinds;
  readonly #writeLock: Mutex;
  #catalog = new Catalog();
  /** Where nobody else writes, all readers share one view from one commit to the next. */
  #current: SharedLease | undefined;
  #commits = 0;
  /** A commit has failed, and the store may learn only at the next transaction whether it happened. */
  #isInDoubt = false;

  constructor(backend: Backend, store: Store, settings: StoreSettings, indexKinds: IndexKinds) {
    this.backend = backend;
    this.store = store;
    this.access = new StoreAccess(store, backend.capabilities, settings.cacheSize);
    this.settings = settings;
    this.#indexKinds = indexKinds;
    this.#writeLock = new Mutex({
      timeout: settings.lockTimeout,
      error: () => lockedError(settings.lockTimeout),
    });
  }

  static async open(backend: Backend, settings: StoreSettings, indexKinds: IndexKinds): Promise<OpenStore> {
    const { readOnly, migrate, lockTimeout } = settings;
    const create = settings.create && !readOnly;
    const store = await guard(() => backend.open({ readOnly, create, migrate, lockTimeout, archive: false }));
    const openStore = new OpenStore(backend, store, settings, indexKinds);
    await closingOnFailure(openStore, () => openStore.#admit());
    return openStore;
  }

  read(): MaybePromise<Lease> {
    if (this.#current) {
      if (this.#current.health.hasFailed) return this.#retireCurrent().then(() => this.read());
      this.#current.users++;
      return this.#current;
    }
    const commits = this.#commits;
    return andThen(this.access.read(), ({ view, header, health }) =>
      andThen(this.#catalogOf(view, header), (catalog) => {
        const lease = new SharedLease(new GraphReader(view, header, catalog), health);
        if (!this.backend.capabilities.shared && !this.#current && commits === this.#commits) {
          this.#current = lease;
          lease.users++;
        }
        return lease;
      }),
    );
  }

  /** @param storeSignal - Ends only the wait for other processes. It has one listener at most, so it can be shared. */
  async write(
    durability: Durability | undefined,
    signal: AbortSignal | undefined,
    storeSignal = signal,
  ): Promise<WriteLease> {
    if (this.settings.readOnly) {
      throw new StorageError('READ_ONLY', 'The graph was opened read-only, so it cannot be written');
    }
    await this.#writeLock.acquire(signal);
    try {
      const { GraphWriter, StoreTransaction } = await WRITING.load();
      const transaction = new StoreTransaction(
        await this.access.write({ durability: durability ?? this.settings.durability, signal: storeSignal }),
      );
      if (this.#isInDoubt) await this.#retireCurrent();
      this.#isInDoubt = false;
      const catalog = await this.#catalogOf(transaction.view, transaction.header);
      return this.#writeLease(
        transaction,
        new GraphWriter(transaction, catalog, this.settings, this.#indexKinds),
      );
    } catch (error) {
      this.#writeLock.release();
      throw error;
    }
  }

  /** All leases must have been closed. */
  async close(): Promise<void> {
    await this.#retireCurrent();
    this.access.cache?.clear();
    await guard(() => this.store.close());
  }

  /** Reading the header now refuses or migrates another format at once, rather than at the first query. */
  async #admit(): Promise<void> {
    try {
      await (await this.read()).close();
    } catch (error) {
      const isOlder = error instanceof StorageError && error.code === 'MIGRATION_NEEDED';
      if (!isOlder || !this.settings.migrate || this.settings.readOnly) throw error;
      const { migrateKeyspace } = await import('../storage/migrate.js');
      await migrateKeyspace(this.store);
      await (await this.read()).close();
    }
  }

  #writeLease(transaction: StoreTransaction, writer: GraphWriter): WriteLease {
    const close = async (): Promise<void> => {
      await closeQuietly(transaction.view);
      this.#writeLock.release();
    };
    const commit = async (): Promise<void> => {
      try {
        await writer.commit();
      } catch (error) {
        this.#isInDoubt = true;
        throw error;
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
  #catalogOf(view: View, header: Readonly<CommitHeader>): MaybePromise<Catalog> {
    if (this.#catalog.stamp === header.catalogStamp) return this.#catalog;
    return closingOnFailure(view, () =>
      andThen(loadCatalog(view, header), (catalog) => (this.#catalog = catalog)),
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
