import { StorageError } from '../errors/errors.js';
import { CancellationToken, type Stoppable } from '../runtime/cancellation.js';
import { Mutex } from '../runtime/mutex.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import { CallQueue } from './call-queue.js';
import type { CommitPipeline } from './commit-pipeline.js';
import { type Detachable, ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { Lease } from './open-store.js';
import type { QueryScope, ReadWork, ScriptWork, StreamWork, WriteWork } from './scope.js';
import type { WriteTransaction } from './write-transaction.js';

const BROKEN = 'The transaction is closed: it has been rolled back, because the store failed';

type Call<T> = (cancellation: CancellationToken) => Promise<T>;

/** In a transaction, calls run one at a time, and each write has a savepoint of its own. */
export class TransactionScope implements QueryScope {
  readonly lifetime = new Lifetime();
  /** Set if the transaction was ended by its user, rather than by a failure or by the closing of the graph. */
  endedByUser = false;
  readonly #pipeline: CommitPipeline;
  readonly #transaction: WriteTransaction;
  readonly #parent: Lifetime;
  readonly #queue = new CallQueue(this.lifetime);
  readonly #mutex = new Mutex();
  readonly #streams = new Set<Detachable>();
  #ended: Promise<void> | undefined;

  constructor(pipeline: CommitPipeline, transaction: WriteTransaction, parent: Lifetime) {
    this.#pipeline = pipeline;
    this.#transaction = transaction;
    this.#parent = parent;
    parent.dependents.add(this);
  }

  /** Settles as the commit or the rollback does, once one has begun. */
  get ended(): Promise<void> | undefined {
    return this.#ended;
  }

  read<T>(work: ReadWork<T>, control?: Stoppable): Promise<T> {
    return this.#call((cancellation) => work(this.#transaction.writer, cancellation), control);
  }

  write<T>(work: WriteWork<T>, control?: Stoppable): Promise<T> {
    return this.#call((cancellation) => this.#write(work, cancellation), control);
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T> {
    const lease = (stream: Detachable): Promise<Lease> => {
      this.#streams.add(stream);
      const close = (): void => void this.#streams.delete(stream);
      return Promise.resolve({ reader: this.#transaction.writer, close });
    };
    const { lifetime } = this;
    return new ItemStream(
      { lifetime, queue: this.#queue, lease, exclusively: (step) => this.#mutex.runExclusive(step) },
      work,
      control,
    );
  }

  defer<T, R>(ready: Promise<T>, start: (value: T) => Promise<R>, signal?: AbortSignal): Promise<R> {
    return this.#queue.defer(ready, start, signal);
  }

  /** The whole script is one call, so no later call comes between its statements. */
  script<T>(work: ScriptWork<T>, control?: Stoppable): Promise<T> {
    const statements: Parameters<ScriptWork<T>>[0] = {
      read: (read, own) => this.#stoppable((token) => read(this.#transaction.writer, token), own),
      write: (write, own) => this.#stoppable((token) => this.#write(write, token), own),
    };
    return this.#call(() => work(statements), control);
  }

  async commit(): Promise<void> {
    this.lifetime.assertOpen();
    this.endedByUser = true;
    await (this.#ended = this.#end('The transaction is closed: commit() has been called', true));
  }

  /** Rolls back, unless the transaction has ended. */
  async close(): Promise<void> {
    if (this.lifetime.isOpen) this.endedByUser = this.#parent.isOpen;
    const reason = this.#parent.isOpen ? '' : ', because its graph was closed';
    this.#ended ??= this.#end(`The transaction is closed: it has been rolled back${reason}`, false);
    await this.#ended.catch(() => undefined);
  }

  async #end(reason: string, commit: boolean): Promise<void> {
    await this.lifetime.end(reason, { stopCalls: !commit });
    const transaction = this.#transaction;
    try {
      if (commit && !transaction.failure) await this.#pipeline.commit(transaction);
      else await this.#pipeline.rollback(transaction);
    } finally {
      this.#parent.dependents.delete(this);
    }
    if (commit) this.#assertWhole();
  }

  async #call<T>(call: Call<T>, control: Stoppable | undefined): Promise<T> {
    this.lifetime.enter();
    try {
      return await this.#stoppable((cancellation) => {
        const checked = (): Promise<T> => {
          this.#assertWhole();
          return call(cancellation);
        };
        const signal = cancellation.isStoppable ? cancellation.signal : undefined;
        return this.#queue.run(() => this.#mutex.runExclusive(checked, signal), cancellation);
      }, control);
    } finally {
      this.lifetime.leave();
    }
  }

  async #stoppable<T>(call: Call<T>, control: Stoppable | undefined): Promise<T> {
    const cancellation = new CancellationToken(control, this.lifetime);
    try {
      return await call(cancellation);
    } finally {
      cancellation.release();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  async #write<T>(work: WriteWork<T>, cancellation: CancellationToken): Promise<T> {
    for (const stream of this.#streams) await stream.detach();
    try {
      return await this.#transaction.runInSavepoint(work, cancellation);
    } finally {
      const { failure } = this.#transaction;
      if (failure) {
        this.lifetime.refuse(BROKEN, failure.cause);
        void this.close();
      }
    }
  }

  #assertWhole(): void {
    const { failure } = this.#transaction;
    if (failure) throw new StorageError('CLOSED', BROKEN, failure);
  }
}
