import { type Stoppable, CancellationToken } from '../runtime/cancellation.js';
import { closeQuietly, closingOnFailure } from '../runtime/maybe-promise.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import type { Durability } from '../storage/backend.js';
import { ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { OpenStore } from './open-store.js';
import { HOLDING } from './parts.js';
import type { HoldingScope, ReadWork, StreamWork, WriteControl, WriteWork } from './scope.js';
import { SnapshotScope } from './snapshot-scope.js';
import { TransactionScope } from './transaction-scope.js';

/** On the graph itself, each read has a snapshot of its own and each write a transaction of its own. */
export class GraphScope implements HoldingScope {
  readonly lifetime = new Lifetime();
  readonly #openStore: OpenStore;
  /** Fires on closing, for a transaction that still waits for another process. */
  #closing: AbortController | undefined;
  #closed: Promise<void> | undefined;

  constructor(openStore: OpenStore) {
    this.#openStore = openStore;
  }

  async read<T>(work: ReadWork<T>, control?: Stoppable, isHeld = false): Promise<T> {
    const cancellation = new CancellationToken(control, this.lifetime);
    this.lifetime.enter(isHeld);
    try {
      const opening = this.#openStore.read();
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

  /** A write that has been accepted is finished even if the graph is closed meanwhile. */
  async write<T>(work: WriteWork<T>, control?: WriteControl, isHeld = false): Promise<T> {
    const cancellation = new CancellationToken(control);
    this.lifetime.enter(isHeld);
    try {
      return await this.writeUnder(cancellation, work, control?.durability);
    } finally {
      cancellation.release();
      this.lifetime.leave();
    }
  }

  hold<T>(work: (scope: HoldingScope) => Promise<T>, control?: Stoppable): Promise<T> {
    return this.run(async () => (await HOLDING.load()).lend(this, work), control);
  }

  /** Runs work that opens its own views. Closing the graph stops it, and waits for it. */
  async run<T>(work: (cancellation: CancellationToken) => Promise<T>, control?: Stoppable): Promise<T> {
    const cancellation = new CancellationToken(control, this.lifetime);
    this.lifetime.enter();
    try {
      return await work(cancellation);
    } finally {
      cancellation.release();
      this.lifetime.leave();
    }
  }

  /** Writes and commits, as part of a call that is under way. */
  async writeUnder<T>(
    cancellation: CancellationToken,
    work: WriteWork<T>,
    durability?: Durability,
  ): Promise<T> {
    const lease = await this.#openStore.write(
      durability,
      cancellation.isStoppable ? cancellation.signal : undefined,
    );
    const result = await closingOnFailure(lease, () => lease.writer.runStatement(work, cancellation));
    await lease.commit();
    return result;
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T> {
    const { lifetime } = this;
    return new ItemStream(
      { lifetime, lease: async () => this.#openStore.read(), exclusively: (step) => step() },
      work,
      control,
    );
  }

  snapshot(): Promise<SnapshotScope> {
    return this.#open(async () => new SnapshotScope(await this.#openStore.read(), this.lifetime));
  }

  begin(): Promise<TransactionScope> {
    return this.#open(async () => {
      const { signal } = (this.#closing ??= new AbortController());
      return new TransactionScope(await this.#openStore.write(undefined, undefined, signal), this.lifetime);
    });
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  async #close(): Promise<void> {
    const ended = this.lifetime.end('The graph is closed', { stopCalls: true });
    this.#closing?.abort(this.lifetime.closedError());
    await ended;
    await this.#openStore.close();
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
}
