import { StorageError } from '../errors/errors.js';
import { type CancellationToken, type Stoppable, stoppably } from '../runtime/cancellation.js';
import { closeQuietly } from '../runtime/maybe-promise.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import { CallQueue } from './call-queue.js';
import { ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { Lease } from './open-store.js';
import type { QueryScope, ReadWork, ScriptWork, StreamWork } from './scope.js';

/** On a snapshot, all reads share one reader, and may overlap. */
export class SnapshotScope implements QueryScope {
  readonly lifetime = new Lifetime();
  readonly #lease: Lease;
  readonly #parent: Lifetime | undefined;
  #closed: Promise<void> | undefined;

  constructor(lease: Lease, parent?: Lifetime) {
    this.#lease = lease;
    this.#parent = parent;
    parent?.dependents.add(this);
  }

  read<T>(work: ReadWork<T>, control?: Stoppable): Promise<T> {
    return stoppably((cancellation) => this.#read(work, cancellation), control, this.lifetime);
  }

  write(): Promise<never> {
    if (!this.lifetime.isOpen) return Promise.reject(this.lifetime.closedError());
    return Promise.reject(
      new StorageError('READ_ONLY', 'A snapshot is read-only. Write on the graph or a transaction'),
    );
  }

  /** Reads cannot affect each other, so none waits in the queue. */
  defer<T, R>(ready: Promise<T>, start: (value: T) => Promise<R>, signal?: AbortSignal): Promise<R> {
    return new CallQueue(this.lifetime).defer(ready, start, signal);
  }

  script<T>(work: ScriptWork<T>): Promise<T> {
    return work(this);
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T> {
    const borrowed: Lease = { reader: this.#lease.reader, close: () => undefined };
    const { lifetime } = this;
    return new ItemStream(
      { lifetime, lease: () => Promise.resolve(borrowed), exclusively: (step) => step() },
      work,
      control,
    );
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  async #read<T>(work: ReadWork<T>, cancellation: CancellationToken): Promise<T> {
    this.lifetime.enter();
    try {
      return await work(this.#lease.reader, cancellation);
    } finally {
      cancellation.release();
      this.lifetime.leave();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  async #close(): Promise<void> {
    const what = this.#parent?.isOpen === false ? 'The graph of this snapshot' : 'The snapshot';
    this.lifetime.onGraceEnd(() => this.#lease.abort?.(this.lifetime.closedError()));
    await this.lifetime.end(`${what} is closed`, { stopCalls: true });
    await closeQuietly(this.#lease);
    this.#parent?.dependents.delete(this);
  }
}
