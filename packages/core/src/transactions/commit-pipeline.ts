import { StorageError } from '../errors/errors.js';
import type { CatalogCache } from '../kernel/catalog/catalog-cache.js';
import type { IndexKinds } from '../kernel/indexes/kinds.js';
import type { ChangeListener, WriterSettings } from '../kernel/writer.js';
import type { CancellationToken } from '../runtime/cancellation.js';
import { LazyModule } from '../runtime/lazy-module.js';
import { closingOnFailure, type MaybePromise } from '../runtime/maybe-promise.js';
import { Mutex } from '../runtime/mutex.js';
import { onAbort } from '../runtime/on-abort.js';
import type { Durability } from '../storage/backend.js';
import type { CommitHeader } from '../storage/commit-header.js';
import type { GraphStorageMut } from '../storage/contract.js';
import type { StoreAccess } from '../storage/store-access.js';
import type { WriteControl, WriteWork } from './scope.js';
import type { WriteTransaction } from './write-transaction.js';

/** It is loaded under the write lock, so loading it reorders nothing. */
export const WRITING = new LazyModule(() => import('./write-transaction.js'));

/** The bounds of {@link CommitPipeline.patience}. */
const MIN_PATIENCE_MS = 1000;
const MAX_PATIENCE_MS = 30_000;

/** What the pipeline needs to know of how its graph was opened. */
export interface CommitSettings extends WriterSettings {
  readonly readOnly: boolean;
  readonly durability: Durability;
  readonly lockTimeout: number;
  readonly limits: { readonly queryMemory: number };
}

/** Hears of what this process writes to a graph. It is called under the write lock. */
export interface CommitListener extends ChangeListener {
  /**
   * There is a new commit, which its writer has yet to be told of. It must not throw.
   * @param header - `undefined` if a commit has failed, and so may have happened or not.
   */
  committed?(header: Readonly<CommitHeader> | undefined): MaybePromise<void>;
}

/** How a transaction is begun. */
export interface BeginOptions {
  readonly durability?: Durability;
  readonly large?: boolean;
  /** Ends the wait for the write lock. */
  readonly signal?: AbortSignal;
  /** Ends the wait for other processes, in place of `signal`. It has one listener at most, so it can be shared. */
  readonly storeSignal?: AbortSignal;
}

/**
 * The way of every write to an open graph: take the write lock, begin the store's transaction, run statements,
 * commit, tell the listeners, and release the lock.
 */
export class CommitPipeline {
  readonly listeners = new Set<CommitListener>();
  readonly settings: CommitSettings;
  /** For how many milliseconds stopped work is waited for, where to give it up would lose more than that work. */
  readonly patience: number;
  readonly #access: StoreAccess;
  readonly #catalogs: CatalogCache;
  readonly #indexKinds: IndexKinds;
  readonly #writeLock: Mutex;
  /** A commit has failed, and the store may learn only at the next transaction whether it happened. */
  #isInDoubt = false;

  constructor(access: StoreAccess, catalogs: CatalogCache, settings: CommitSettings, indexKinds: IndexKinds) {
    this.#access = access;
    this.#catalogs = catalogs;
    this.settings = settings;
    this.patience = Math.min(Math.max(settings.lockTimeout, MIN_PATIENCE_MS), MAX_PATIENCE_MS);
    this.#indexKinds = indexKinds;
    this.#writeLock = new Mutex({
      timeout: settings.lockTimeout,
      error: () => lockedError(settings.lockTimeout),
    });
  }

  /**
   * Runs one statement as a transaction of its own. All single writes queue here, and no caller sees their
   * transactions, so this is where several can share one commit, each in a savepoint.
   */
  async autocommit<T>(
    work: WriteWork<T>,
    cancellation: CancellationToken,
    { durability, large }: WriteControl = {},
  ): Promise<T> {
    const signal = cancellation.isStoppable ? cancellation.signal : undefined;
    const transaction = await this.begin({ durability, large, signal });
    const stopWatching = signal && this.#abortOnStop(transaction, cancellation);
    try {
      const result = await closingOnFailure({ close: () => this.rollback(transaction) }, () =>
        transaction.writer.runStatement(work, cancellation),
      );
      await this.commit(transaction);
      return result;
    } finally {
      stopWatching?.();
    }
  }

  /** The transaction has the write lock until it is given to {@link commit} or {@link rollback}, once. */
  async begin({ durability, large, signal, storeSignal = signal }: BeginOptions): Promise<WriteTransaction> {
    const { settings } = this;
    if (settings.readOnly) {
      throw new StorageError('READ_ONLY', 'The graph was opened read-only, so it cannot be written');
    }
    await this.#writeLock.acquire(signal);
    let began = Infinity;
    let stopWatching: (() => void) | undefined;
    const onBegun = (storage: GraphStorageMut): void => {
      began = Infinity;
      this.#writeLock.restartClock();
      if (!storeSignal || !storage.abort) return;
      const abort = (): void => storage.abort?.(storeSignal.reason as Error);
      if (storeSignal.aborted) abort();
      else stopWatching = onAbort(storeSignal, abort);
    };
    try {
      const { GraphWriter, StoreTransaction, WriteTransaction } = await WRITING.load();
      if (this.#access.isShared) {
        // Only the store can tell whether it waits behind one transaction, or behind many.
        this.#writeLock.stopClock();
        began = performance.now();
      }
      const options = { durability: durability ?? settings.durability, large, signal: storeSignal };
      const stored = new StoreTransaction(await this.#access.write(options, onBegun));
      if (this.#isInDoubt) await this.#publish(undefined);
      this.#isInDoubt = false;
      const catalog = await this.#catalogs.of(stored.view, stored.header);
      const writer = new GraphWriter(stored, catalog, settings, this.#indexKinds);
      writer.changeListeners = [...this.listeners].filter((listener) => listener.changed);
      return new WriteTransaction(stored, writer);
    } catch (error) {
      if (performance.now() - began >= settings.lockTimeout && !storeSignal?.aborted)
        this.#writeLock.shareFailure(error);
      this.#writeLock.release();
      throw error;
    } finally {
      stopWatching?.();
    }
  }

  /** Ends the transaction, whether the commit works or not. */
  async commit(transaction: WriteTransaction): Promise<void> {
    let header: Readonly<CommitHeader> | undefined;
    try {
      header = await transaction.writer.commit();
    } catch (error) {
      this.#isInDoubt = true;
      throw error;
    } finally {
      try {
        if (header || this.#isInDoubt) await this.#publish(header);
      } finally {
        await this.rollback(transaction);
      }
    }
  }

  /** Undoes whatever has not been committed, and releases the write lock. */
  async rollback(transaction: WriteTransaction): Promise<void> {
    await transaction.close();
    this.#writeLock.release();
  }

  /** Has a stop end the transaction at once, but leave a commit that is under way time to answer. */
  #abortOnStop({ stored }: WriteTransaction, cancellation: CancellationToken): () => void {
    const stopListening = cancellation.onStop((reason) => stored.abort(reason));
    const cutOff = (cause: Error): Error => {
      stored.abort(cause);
      const message = `${cause.message}, but the store has not answered the commit, which may or may not be there`;
      return new StorageError('COMMIT_UNKNOWN', message, { cause });
    };
    stored.beforeCommit = () => {
      cancellation.signal.throwIfAborted();
      stopListening();
      cancellation.shield = { grace: stored.canAbort ? MIN_PATIENCE_MS : this.patience, cutOff };
    };
    return () => {
      stopListening();
      cancellation.shield = undefined;
    };
  }

  async #publish(header: Readonly<CommitHeader> | undefined): Promise<void> {
    for (const listener of this.listeners) await listener.committed?.(header);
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
