import { andThen, closeQuietly, closingOnFailure, type MaybePromise } from '../runtime/maybe-promise.js';
import { BackendView } from './backend-view.js';
import type { Capabilities, ReadOptions, Store, WriteOptions } from './backend.js';
import { CachedView } from './cache/cached-view.js';
import { PageAccess } from './cache/page-access.js';
import { PageCache } from './cache/page-cache.js';
import { decodeHeader, EMPTY_HEADER, type CommitHeader, HEADER_KEY } from './commit-header.js';
import type { GraphStorageMut } from './contract.js';
import { guard, type Health } from './failure.js';
import type { TransactionBase } from './store-transaction.js';
import type { View } from './view.js';

const HEADER_KEYS = [HEADER_KEY];

/** Opens views of a store, each with its header and, if the store is persistent, through one cache. */
export class StoreAccess {
  readonly cache: PageCache | undefined;
  readonly isShared: boolean;
  readonly #store: Store;
  #lastHeader = EMPTY_HEADER;

  constructor(store: Store, { persistent, shared }: Capabilities, cacheSize: number) {
    this.cache = persistent ? new PageCache(cacheSize) : undefined;
    this.#store = store;
    this.isShared = shared;
  }

  read(options?: ReadOptions): MaybePromise<{ view: View; header: Readonly<CommitHeader>; health: Health }> {
    return andThen(
      guard(() => this.#store.read(options)),
      (storage) => {
        const direct = new BackendView(storage);
        return this.#locate(direct, (header, epoch) => ({
          view: this.cache ? new CachedView(direct, new PageAccess(this.cache, epoch)) : direct,
          header,
          health: direct,
        }));
      },
    );
  }

  /** @param onBegun - Is called once the store's lock is held, before anything is read. */
  async write(options: WriteOptions, onBegun?: (storage: GraphStorageMut) => void): Promise<TransactionBase> {
    const storage = await guard(() => this.#store.write(options));
    onBegun?.(storage);
    const direct = new BackendView(storage);
    return await this.#locate(direct, (header, epoch) => {
      const cached = this.cache && { cache: this.cache, epoch };
      return { storage, direct, header, cached, logsChanges: this.isShared };
    });
  }

  /** Runs work on a view of the latest commit that goes past the cache. */
  async directly<T>(work: (view: View) => Promise<T>, options?: ReadOptions): Promise<T> {
    const view = new BackendView(await guard(() => this.#store.read(options)));
    try {
      return await work(view);
    } finally {
      await closeQuietly(view);
    }
  }

  /** Finds out which commit a new view shows. If that fails, the view is closed. */
  #locate<T>(view: View, next: (header: Readonly<CommitHeader>, epoch: number) => T): MaybePromise<T> {
    return closingOnFailure(view, () =>
      andThen(view.entries(HEADER_KEYS), ([entry]) => {
        const header = (this.#lastHeader = decodeHeader(entry, this.#lastHeader));
        return andThen(this.cache?.epochOf(view, header) ?? 0, (epoch) => next(header, epoch));
      }),
    );
  }
}
