import { BackendWrites } from './backend-writes.js';
import { CachedView } from './cache/cached-view.js';
import { changeKey, encodeChange } from './cache/change-log.js';
import { PageAccess } from './cache/page-access.js';
import type { PageCache } from './cache/page-cache.js';
import { Touched } from './cache/touched.js';
import { encodeHeader, type CommitHeader, HEADER_KEY, newStamp } from './commit-header.js';
import type { GraphStorageMut } from './contract.js';
import { OpenCursors } from './open-cursors.js';
import type { View } from './view.js';

/** Where a transaction starts from. */
export interface TransactionBase {
  readonly storage: GraphStorageMut;
  /** Reads `storage`, past the cache. */
  readonly direct: View;
  readonly header: Readonly<CommitHeader>;
  /** There if the store is read through a cache. */
  readonly cached?: { readonly cache: PageCache; readonly epoch: number };
  /** Whether other processes' caches must be able to follow the commit. */
  readonly logsChanges: boolean;
}

/** A backend's transaction, joined with the cache and the change log. */
export class StoreTransaction {
  readonly view: View;
  readonly writes: BackendWrites;
  /** Is called at the last moment at which the transaction is sure not to be there. It may throw. */
  beforeCommit: (() => void) | undefined;
  readonly #base: TransactionBase;
  readonly #touched: Touched | undefined;
  readonly #cursors = new OpenCursors();

  constructor(base: TransactionBase) {
    const { storage, direct, cached } = base;
    this.#base = base;
    this.#touched = cached && new Touched();
    const view = cached
      ? new CachedView(direct, new PageAccess(cached.cache, cached.epoch, this.#touched))
      : direct;
    this.view = this.#cursors.track(view);
    this.writes = new BackendWrites(storage, this.#touched, () =>
      this.#cursors.any ? this.#cursors.detachAll() : undefined,
    );
  }

  /** The header that the transaction started from. */
  get header(): Readonly<CommitHeader> {
    return this.#base.header;
  }

  get canAbort(): boolean {
    return this.#base.storage.abort !== undefined;
  }

  /** Ends any wait for the store, and the transaction with it, if the backend can do that. */
  abort(reason: Error): void {
    this.#base.storage.abort?.(reason);
  }

  /** Writes the new header together with some last entries, commits, and gives that header. */
  async commit(
    header: Readonly<CommitHeader>,
    keys: Uint8Array[],
    values: (Uint8Array | null)[],
  ): Promise<Readonly<CommitHeader>> {
    const commit = this.header.commit + 1;
    const stamp = newStamp();
    const change = this.#touched && { previousStamp: this.header.stamp, stamp, touched: this.#touched };
    const committed = { ...header, commit, stamp };
    keys.push(HEADER_KEY);
    values.push(encodeHeader(committed));
    if (change && this.#base.logsChanges) {
      keys.push(changeKey(commit));
      change.touched.entries(keys);
      values.push(encodeChange(change));
    }
    await this.writes.setEntries(keys, values);
    this.beforeCommit?.();
    await this.writes.commit();
    if (change) this.#base.cached?.cache.follow(change);
    return committed;
  }
}
