import { type Stoppable, Watch } from '../runtime/cancellation.js';
import { closeQuietly, closingOnFailure } from '../runtime/maybe-promise.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import type { Durability } from '../storage/backend.js';
import { ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { Connection } from './open-store.js';
import { HOLDING } from './parts.js';
import type { HoldingScope, ReadWork, StreamWork, WriteControl, WriteWork } from './scope.js';
import { SnapshotScope } from './snapshot-scope.js';
import { TransactionScope } from './transaction-scope.js';

/** On the graph itself, each read has a snapshot of its own and each write a transaction of its own. */
export class GraphScope implements HoldingScope {
  readonly lifetime = new Lifetime();
  readonly #connection: Connection;
  /** Fires on closing, for a transaction that still waits for another process. */
  #closing: AbortController | undefined;
  #closed: Promise<void> | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async read<T>(work: ReadWork<T>, control?: Stoppable, isHeld = false): Promise<T> {
    const watch = new Watch(control, this.lifetime);
    this.lifetime.enter(isHeld);
    try {
      const opening = this.#connection.read();
      const lease = opening instanceof Promise ? await opening : opening;
      try {
        return await work(lease.reader, watch);
      } finally {
        const closing = closeQuietly(lease);
        if (closing) await closing;
      }
    } finally {
      watch.release();
      this.lifetime.leave();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  /** A write that has been accepted is finished even if the graph is closed meanwhile. */
  async write<T>(work: WriteWork<T>, control?: WriteControl, isHeld = false): Promise<T> {
    const watch = new Watch(control);
    this.lifetime.enter(isHeld);
    try {
      return await this.writeUnder(watch, work, control?.durability);
    } finally {
      watch.release();
      this.lifetime.leave();
    }
  }

  hold<T>(work: (scope: HoldingScope) => Promise<T>, control?: Stoppable): Promise<T> {
    return this.run(async () => (await HOLDING.load()).lend(this, work), control);
  }

  /** Runs work that opens its own views. Closing the graph stops it, and waits for it. */
  async run<T>(work: (watch: Watch) => Promise<T>, control?: Stoppable): Promise<T> {
    const watch = new Watch(control, this.lifetime);
    this.lifetime.enter();
    try {
      return await work(watch);
    } finally {
      watch.release();
      this.lifetime.leave();
    }
  }

  /** Writes and commits, as part of a call that is under way. */
  async writeUnder<T>(watch: Watch, work: WriteWork<T>, durability?: Durability): Promise<T> {
    const lease = await this.#connection.write(durability, watch.isStoppable ? watch.signal : undefined);
    const result = await closingOnFailure(lease, () => lease.writer.runStatement(work, watch));
    await lease.commit();
    return result;
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T> {
    const { lifetime } = this;
    return new ItemStream(
      { lifetime, lease: async () => this.#connection.read(), inTurn: (step) => step() },
      work,
      control,
    );
  }

  snapshot(): Promise<SnapshotScope> {
    return this.#open(async () => new SnapshotScope(await this.#connection.read(), this.lifetime));
  }

  begin(): Promise<TransactionScope> {
    return this.#open(async () => {
      const { signal } = (this.#closing ??= new AbortController());
      return new TransactionScope(await this.#connection.write(undefined, undefined, signal), this.lifetime);
    });
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  async #close(): Promise<void> {
    const ended = this.lifetime.end('The graph is closed', { stopCalls: true });
    this.#closing?.abort(this.lifetime.closedError());
    await ended;
    await this.#connection.close();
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
