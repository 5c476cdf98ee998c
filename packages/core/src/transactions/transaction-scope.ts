import { LimitError, StorageError } from '../errors/errors.js';
import { CancellationToken, type Stoppable, stoppably } from '../runtime/cancellation.js';
import { Mutex } from '../runtime/mutex.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import { CallQueue } from './call-queue.js';
import { Callbacks } from './callbacks.js';
import type { CommitPipeline } from './commit-pipeline.js';
import { type Detachable, ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { Lease } from './open-store.js';
import type { QueryScope, ReadWork, ScriptWork, StreamWork, WriteWork } from './scope.js';
import type { WriteTransaction } from './write-transaction.js';

const BROKEN = 'The transaction is closed: it has been rolled back, because the store failed';
const STUCK = 'The transaction is closed: it has been rolled back, because one of its calls did not end';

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
  #brokenBecause = BROKEN;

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
    return this.#call((cancellation) => this.#write(work, cancellation, cancellation), control);
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T> {
    const lease = (stream: Detachable): Promise<Lease> => {
      this.#streams.add(stream);
      const close = (): void => void this.#streams.delete(stream);
      return Promise.resolve({ reader: this.#transaction.writer, close });
    };
    const { lifetime } = this;
    return new ItemStream(
      {
        lifetime,
        queue: this.#queue,
        lease,
        exclusively: (step, cancellation) => this.#exclusively(step, cancellation),
      },
      work,
      control,
    );
  }

  defer<T, R>(ready: Promise<T>, start: (value: T) => Promise<R>, signal?: AbortSignal): Promise<R> {
    return this.#queue.defer(ready, start, signal);
  }

  /** The whole script is one call, so no later call comes between its statements. */
  script<T>(work: ScriptWork<T>, control?: Stoppable): Promise<T> {
    const statementsOf = (call: CancellationToken): Parameters<ScriptWork<T>>[0] => ({
      read: (read, own) => this.#statement((token) => read(this.#transaction.writer, token), own),
      write: (write, own) => this.#statement((token) => this.#write(write, token, call), own),
    });
    return this.#call((call) => work(statementsOf(call)), control);
  }

  async commit(): Promise<void> {
    this.lifetime.assertOpen();
    this.endedByUser = true;
    const stopWatching = this.#watchCallbacks((error) => this.#giveUp(error));
    try {
      await (this.#ended = this.#end('The transaction is closed: commit() has been called', true));
    } finally {
      stopWatching?.();
    }
  }

  /** Rolls back, unless the transaction has ended. */
  async close(): Promise<void> {
    if (this.lifetime.isOpen) this.endedByUser = this.#parent.isOpen;
    const reason = this.#parent.isOpen ? '' : ', because its graph was closed';
    this.#ended ??= this.#end(`The transaction is closed: it has been rolled back${reason}`, false);
    await this.#ended.catch(() => undefined);
  }

  async #end(reason: string, commit: boolean): Promise<void> {
    const transaction = this.#transaction;
    this.lifetime.onGraceEnd(() => transaction.stored.abort(this.lifetime.closedError()));
    await this.lifetime.end(reason, { stopCalls: !commit });
    try {
      if (commit && !transaction.failure) await this.#pipeline.commit(transaction);
      else await this.#pipeline.rollback(transaction);
    } finally {
      this.#parent.dependents.delete(this);
    }
    if (commit) this.#assertWhole();
  }

  #call<T>(call: Call<T>, control: Stoppable | undefined): Promise<T> {
    return stoppably((cancellation) => this.#enqueue(call, cancellation), control, this.lifetime);
  }

  async #enqueue<T>(call: Call<T>, cancellation: CancellationToken): Promise<T> {
    const checked = (): Promise<T> => {
      this.#assertWhole();
      return call(cancellation);
    };
    this.lifetime.enter();
    try {
      return await this.#queue.run(() => this.#exclusively(checked, cancellation), cancellation);
    } finally {
      cancellation.release();
      this.lifetime.leave();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  /** Runs a step once the calls before it have ended. */
  #exclusively<T>(step: () => Promise<T>, cancellation?: CancellationToken): Promise<T> {
    const stopWatching = cancellation && this.#watchCallbacks((error) => cancellation.cancel(error));
    if (!cancellation || !(stopWatching || cancellation.isStoppable)) return this.#mutex.runExclusive(step);
    const running = this.#mutex.runExclusive(() => this.#patiently(step, cancellation), cancellation.signal);
    return stopWatching ? running.finally(stopWatching) : running;
  }

  /**
   * A store can end a wait only together with the transaction, which is meant to go on after a stopped call. So
   * that call is left to end by itself, unless it takes too long over it.
   */
  async #patiently<T>(step: () => Promise<T>, cancellation: CancellationToken): Promise<T> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stopListening = cancellation.onStop((reason) => {
      timer = setTimeout(() => this.#giveUp(reason), this.#pipeline.patience);
    });
    try {
      return await step();
    } finally {
      stopListening();
      clearTimeout(timer);
    }
  }

  /** Watches a call that is made while a procedure or function runs, as it may come from that. */
  #watchCallbacks(fail: (error: Error) => void): (() => void) | undefined {
    const callbacks = this.#mutex.isLocked ? Callbacks.of(this.#transaction.writer) : undefined;
    return callbacks?.isRunning ? callbacks.watch(this.#pipeline.settings.lockTimeout, fail) : undefined;
  }

  /** Rolls back under a call that does not end. */
  #giveUp(cause: Error): void {
    if (!this.#transaction.failure) [this.#transaction.failure, this.#brokenBecause] = [{ cause }, STUCK];
    this.#transaction.stored.abort(cause);
    this.lifetime.refuse(STUCK, cause);
    void this.lifetime.end(STUCK, { stopCalls: true });
    void this.close();
  }

  async #statement<T>(call: Call<T>, control: Stoppable | undefined): Promise<T> {
    const cancellation = new CancellationToken(control, this.lifetime);
    try {
      return await call(cancellation);
    } finally {
      cancellation.release();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  async #write<T>(work: WriteWork<T>, cancellation: CancellationToken, call: CancellationToken): Promise<T> {
    if (this.#streams.size > 0) await this.#detachStreams(cancellation);
    try {
      return await this.#transaction.runInSavepoint(work, cancellation, call);
    } finally {
      const { failure } = this.#transaction;
      if (failure) {
        this.lifetime.refuse(BROKEN, failure.cause);
        void this.close();
      }
    }
  }

  /** Reads the rest of each open stream into memory. If that fails, they keep what has been read, and go on. */
  async #detachStreams(cancellation: CancellationToken): Promise<void> {
    const { queryMemory } = this.#pipeline.settings.limits;
    let bytes = 0;
    for (const stream of this.#streams) bytes += stream.bytesAhead;
    for (const stream of this.#streams) {
      while (this.#streams.has(stream)) {
        if (bytes > queryMemory) throw tooMuchAhead(queryMemory);
        await cancellation.pause();
        bytes += await stream.readAhead();
      }
    }
  }

  #assertWhole(): void {
    const { failure } = this.#transaction;
    if (failure) throw new StorageError('CLOSED', this.#brokenBecause, failure);
  }
}

function tooMuchAhead(queryMemory: number): LimitError {
  return new LimitError(
    'TOO_LARGE',
    'A write in a transaction first reads the rest of its open streams, and that needs more than the ' +
      `${queryMemory} bytes of memory that limits.queryMemory allows. End them first, or stream from the ` +
      'graph or a snapshot while you write on the transaction',
  );
}
