import { CancellationToken, type Stoppable, stoppably } from '../runtime/cancellation.js';
import { closeQuietly, closingOnFailure, type MaybePromise } from '../runtime/maybe-promise.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import { CallQueue } from './call-queue.js';
import { ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { Lease, OpenStore } from './open-store.js';
import type { QueryScope, ReadWork, ScriptWork, StreamWork, WriteControl, WriteWork } from './scope.js';
import { SnapshotScope } from './snapshot-scope.js';
import { TransactionScope } from './transaction-scope.js';

/** How long loading may hold up later writes. A plug-in whose `load` writes to the graph would wait for ever. */
const MAX_LOAD_WAIT_MS = 5000;

/** A snapshot that is being opened for a call that has yet to start. */
interface Reservation {
  readonly lease: Promise<Lease>;
  readonly cancellation: CancellationToken;
}

/** On the graph itself, each read has a snapshot of its own and each write a transaction of its own. */
export class GraphScope implements QueryScope {
  readonly lifetime = new Lifetime();
  readonly #openStore: OpenStore;
  /** Only writes queue in it. A read never waits for the calls before it. */
  readonly #queue = new CallQueue(this.lifetime, MAX_LOAD_WAIT_MS);
  /** While a deferred call starts, the snapshot from when it was made, until it takes that. */
  #reserved: Reservation | undefined;
  /** Fires on closing, for a transaction that still waits for another process. */
  #closing: AbortController | undefined;
  #closed: Promise<void> | undefined;

  constructor(openStore: OpenStore) {
    this.#openStore = openStore;
  }

  read<T>(work: ReadWork<T>, control?: Stoppable): Promise<T> {
    return stoppably((cancellation) => this.#read(work, cancellation), control, this.lifetime);
  }

  /** A write that has been accepted is finished even if the graph is closed meanwhile. */
  write<T>(work: WriteWork<T>, control?: WriteControl): Promise<T> {
    const { pipeline } = this.#openStore;
    const write = (cancellation: CancellationToken): Promise<T> =>
      this.#queue.run(() => pipeline.autocommit(work, cancellation, control), cancellation);
    return stoppably((cancellation) => this.#call(write, cancellation), control);
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T> {
    const { lifetime } = this;
    return new ItemStream(
      {
        lifetime,
        lease: async (_, cancellation) => this.#lease(cancellation),
        exclusively: (step) => step(),
      },
      work,
      control,
    );
  }

  /** Nobody knows yet whether the call reads or writes, so it takes both a snapshot and a place in the queue. */
  async defer<T, R>(ready: Promise<T>, start: (value: T) => Promise<R>, signal?: AbortSignal): Promise<R> {
    let unused = this.lifetime.isOpen ? this.#reserve() : undefined;
    const release = (): void => {
      if (unused) void this.#release(unused);
      unused = undefined;
    };
    const startOnSnapshot = (value: T): Promise<R> => {
      this.#reserved = unused;
      try {
        return start(value);
      } finally {
        [unused, this.#reserved] = [this.#reserved, undefined];
        release();
      }
    };
    return await this.#queue.defer(ready, startOnSnapshot, signal).finally(release);
  }

  /** Each statement is a call of its own, so closing the graph need not wait for the last. */
  script<T>(work: ScriptWork<T>): Promise<T> {
    return work(this);
  }

  /**
   * Runs work that opens its own views. Closing the graph stops it, and waits for it.
   * @param grace - How long its caller waits for it to tidy up after a stop.
   */
  run<T>(
    work: (cancellation: CancellationToken) => Promise<T>,
    control?: Stoppable,
    grace?: number,
  ): Promise<T> {
    return stoppably((cancellation) => this.#call(work, cancellation), control, this.lifetime, grace);
  }

  snapshot(): Promise<SnapshotScope> {
    return this.#open(async () => {
      const lease = await this.#ownLease(new CancellationToken({}, this.lifetime));
      return new SnapshotScope(lease, this.lifetime);
    });
  }

  begin(): Promise<TransactionScope> {
    const { signal } = (this.#closing ??= new AbortController());
    const { pipeline } = this.#openStore;
    return this.#open(async () => {
      const transaction = await this.#queue.run(() => pipeline.begin({ storeSignal: signal }));
      return new TransactionScope(pipeline, transaction, this.lifetime);
    });
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  async #close(): Promise<void> {
    const ended = this.lifetime.end('The graph is closed', { stopCalls: true });
    this.#closing?.abort(this.lifetime.closedError());
    await closeQuietly({ close: () => this.#openStore.store.beginClose?.() });
    await ended;
    await this.#openStore.close();
  }

  async #read<T>(work: ReadWork<T>, cancellation: CancellationToken): Promise<T> {
    this.lifetime.enter();
    try {
      const opening = this.#lease(cancellation);
      const lease = opening instanceof Promise ? await opening : opening;
      try {
        return await work(lease.reader, cancellation);
      } finally {
        const closing = closeQuietly(lease);
        if (closing) await closing;
      }
    } finally {
      cancellation.release();
      this.lifetime.leave();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  async #call<T>(
    work: (cancellation: CancellationToken) => Promise<T>,
    cancellation: CancellationToken,
  ): Promise<T> {
    this.lifetime.enter();
    try {
      return await work(cancellation);
    } finally {
      cancellation.release();
      this.lifetime.leave();
    }
  }

  async #open<T extends { close(): Promise<void> }>(open: () => Promise<T>): Promise<T> {
    this.lifetime.enter();
    try {
      const scope = await open();
      await closingOnFailure(scope, () => this.lifetime.assertOpen());
      return scope;
    } finally {
      this.lifetime.leave();
    }
  }

  #lease(cancellation: CancellationToken): MaybePromise<Lease> {
    const reserved = this.#reserved;
    if (!reserved) return this.#openStore.read(cancellation);
    this.#reserved = undefined;
    // The call that takes it has entered by now.
    this.lifetime.leave();
    const { signal } = cancellation;
    signal.addEventListener('abort', () => reserved.cancellation.cancel(signal.reason as Error));
    return reserved.lease;
  }

  /** A lease that outlasts any one call, and so has a token of its own. */
  async #ownLease(cancellation: CancellationToken): Promise<Lease> {
    const lease = await closingOnFailure({ close: () => cancellation.release() }, () =>
      this.#openStore.read(cancellation),
    );
    return {
      reader: lease.reader,
      abort: (reason) => cancellation.cancel(reason),
      close: () => {
        cancellation.release();
        return lease.close();
      },
    };
  }

  /** The snapshot counts as a call until it is taken or released, so the store stays open for it. */
  #reserve(): Reservation {
    this.lifetime.enter();
    const cancellation = new CancellationToken({}, this.lifetime);
    const lease = this.#ownLease(cancellation);
    // If it fails, that is for the call that takes it.
    lease.catch(() => undefined);
    return { lease, cancellation };
  }

  async #release({ lease }: Reservation): Promise<void> {
    await lease.then(closeQuietly, () => undefined);
    this.lifetime.leave();
  }
}
