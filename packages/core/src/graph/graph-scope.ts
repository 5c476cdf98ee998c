import type { ReadWork, Scope, StreamWork, WriteControl, WriteWork } from '../schema/scope.js';
import { closingOnFailure } from '../storage/maybe-promise.js';
import { type Stoppable, Watch } from '../storage/watch.js';
import type { Connection } from './connection.js';
import { ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import { SnapshotScope } from './snapshot-scope.js';
import { TransactionScope } from './transaction-scope.js';

/** On the graph itself, each read has a snapshot of its own and each write a transaction of its own. */
export class GraphScope implements Scope {
  readonly lifetime = new Lifetime();
  readonly #connection: Connection;
  #closed: Promise<void> | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async read<T>(work: ReadWork<T>, control?: Stoppable): Promise<T> {
    const watch = new Watch(control, this.lifetime);
    this.lifetime.enter();
    try {
      const opening = this.#connection.read();
      const lease = opening instanceof Promise ? await opening : opening;
      try {
        return await work(lease.reader, watch);
      } finally {
        const closing = lease.close();
        if (closing) await closing.catch(() => undefined);
      }
    } finally {
      watch.release();
      this.lifetime.leave();
    }
  }

  /** A write that has been accepted is finished even if the graph is closed meanwhile. */
  async write<T>(work: WriteWork<T>, control?: WriteControl): Promise<T> {
    const watch = new Watch(control);
    this.lifetime.enter();
    try {
      const lease = await this.#connection.write(
        control?.durability,
        watch.isStoppable ? watch.signal : undefined,
      );
      const result = await closingOnFailure(lease, () => lease.writer.runStatement(work, watch));
      await lease.commit();
      return result;
    } finally {
      watch.release();
      this.lifetime.leave();
    }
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
    return this.#open(
      async () => new TransactionScope(await this.#connection.write(undefined, undefined), this.lifetime),
    );
  }

  close(): Promise<void> {
    return (this.#closed ??= this.lifetime
      .end('The graph is closed', { stopCalls: true })
      .then(() => this.#connection.close()));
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
