import { StorageError } from '../errors/errors.js';
import { CatalogCache } from '../kernel/catalog/catalog-cache.js';
import type { IndexKinds } from '../kernel/indexes/kinds.js';
import { GraphReader } from '../kernel/reader.js';
import { CancellationToken, MAX_DELAY } from '../runtime/cancellation.js';
import { andThen, closeQuietly, closingOnFailure, type MaybePromise } from '../runtime/maybe-promise.js';
import type { Backend, ReadOptions, Store } from '../storage/backend.js';
import { guard, type Health } from '../storage/failure.js';
import { StoreAccess } from '../storage/store-access.js';
import { CommitPipeline, type CommitSettings } from './commit-pipeline.js';

/** Opening waits for its first read for `lockTimeout`, but at least for this long. */
const MIN_OPEN_WAIT_MS = 5000;

/** What a store needs to know of how its graph was opened. */
export interface StoreSettings extends CommitSettings {
  readonly create: boolean;
  readonly migrate: boolean;
  readonly cacheSize: number;
}

/** The use of a reader, until it is closed. */
export interface Lease {
  readonly reader: GraphReader;
  /** Ends the reader's waits for the store, if the backend can do that. */
  abort?(reason: Error): void;
  close(): MaybePromise<void>;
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

/** An open store. It gives out readers, and has the pipeline for writes. */
export class OpenStore {
  readonly backend: Backend;
  readonly store: Store;
  readonly access: StoreAccess;
  readonly settings: StoreSettings;
  readonly pipeline: CommitPipeline;
  /** Finds the backend for a URL or a path. Core knows no backends, so this comes from `open`. */
  locateBackup: ((target: string) => Promise<Backend>) | undefined;
  readonly #catalogs = new CatalogCache();
  /** Where nobody else writes, all readers share one view from one commit to the next. */
  #current: SharedLease | undefined;
  #commits = 0;

  constructor(backend: Backend, store: Store, settings: StoreSettings, indexKinds: IndexKinds) {
    this.backend = backend;
    this.store = store;
    this.access = new StoreAccess(store, backend.capabilities, settings.cacheSize);
    this.settings = settings;
    this.pipeline = new CommitPipeline(this.access, this.#catalogs, settings, indexKinds);
    this.pipeline.listeners.add({ committed: () => this.#retireCurrent() });
  }

  static async open(backend: Backend, settings: StoreSettings, indexKinds: IndexKinds): Promise<OpenStore> {
    const { readOnly, migrate, lockTimeout } = settings;
    const create = settings.create && !readOnly;
    const store = await guard(() => backend.open({ readOnly, create, migrate, lockTimeout, archive: false }));
    const openStore = new OpenStore(backend, store, settings, indexKinds);
    await closingOnFailure(openStore, () => openStore.#admit());
    return openStore;
  }

  /** @param options - They reach the store only if the view is for this lease alone. */
  read(options?: ReadOptions): MaybePromise<Lease> {
    if (this.#current) {
      if (this.#current.health.hasFailed) return this.#retireCurrent().then(() => this.read());
      this.#current.users++;
      return this.#current;
    }
    const commits = this.#commits;
    return andThen(this.access.read(this.access.isShared ? options : undefined), ({ view, header, health }) =>
      andThen(this.#catalogs.of(view, header), (catalog) => {
        const lease = new SharedLease(new GraphReader(view, header, catalog), health);
        if (!this.backend.capabilities.shared && !this.#current && commits === this.#commits) {
          this.#current = lease;
          lease.users++;
        }
        return lease;
      }),
    );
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
      await this.#readHeader();
    } catch (error) {
      const isOlder = error instanceof StorageError && error.code === 'MIGRATION_NEEDED';
      if (!isOlder || !this.settings.migrate || this.settings.readOnly) throw error;
      const { migrateKeyspace } = await import('../storage/migrate.js');
      await migrateKeyspace(this.store);
      await this.#readHeader();
    }
  }

  async #readHeader(): Promise<void> {
    const wait = Math.min(Math.max(this.settings.lockTimeout, MIN_OPEN_WAIT_MS), MAX_DELAY);
    const cancellation = new CancellationToken();
    const giveUp = (): void =>
      cancellation.cancel(
        new StorageError('IO', `The store did not answer its first read within ${wait} ms`),
      );
    const timer = this.access.isShared ? setTimeout(giveUp, wait) : undefined;
    try {
      await (await this.read(cancellation)).close();
    } finally {
      clearTimeout(timer);
    }
  }

  async #retireCurrent(): Promise<void> {
    const current = this.#current;
    this.#current = undefined;
    this.#commits++;
    if (current) await closeQuietly(current);
  }
}
