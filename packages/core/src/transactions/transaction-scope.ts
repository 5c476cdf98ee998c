import { StorageError } from '../errors/errors.js';
import { type Stoppable, CancellationToken } from '../runtime/cancellation.js';
import { Mutex } from '../runtime/mutex.js';
import { yieldNowAndThen } from '../runtime/yielding.js';
import { type Detachable, ItemStream } from './item-stream.js';
import { Lifetime } from './lifetime.js';
import type { Lease, WriteLease } from './open-store.js';
import { HOLDING } from './parts.js';
import type { HoldingScope, ReadWork, StreamWork, WriteWork } from './scope.js';

const BROKEN = 'The transaction is closed: it has been rolled back, because the store failed';

/** In a transaction, calls run in turn, and each write has a savepoint of its own. */
export class TransactionScope implements HoldingScope {
  readonly lifetime = new Lifetime();
  /** Set if the transaction was ended by its user, rather than by a failure or by the closing of the graph. */
  endedByUser = false;
  readonly #lease: WriteLease;
  readonly #parent: Lifetime;
  readonly #mutex = new Mutex();
  readonly #streams = new Set<Detachable>();
  #failure: { readonly cause: unknown } | undefined;
  #ended: Promise<void> | undefined;

  constructor(lease: WriteLease, parent: Lifetime) {
    this.#lease = lease;
    this.#parent = parent;
    parent.dependents.add(this);
  }

  /** Settles as the commit or the rollback does, once one has begun. */
  get ended(): Promise<void> | undefined {
    return this.#ended;
  }

  read<T>(work: ReadWork<T>, control?: Stoppable, isHeld = false): Promise<T> {
    return this.#call((cancellation) => work(this.#lease.writer, cancellation), control, isHeld);
  }

  write<T>(work: WriteWork<T>, control?: Stoppable, isHeld = false): Promise<T> {
    const statement = async (cancellation: CancellationToken): Promise<T> => {
      for (const stream of this.#streams) await stream.detach();
      const { writer, transaction } = this.#lease;
      const restore = writer.save();
      await this.#orBreak(async () => transaction.writes.savepoint());
      let result: T;
      try {
        result = await writer.runStatement(work, cancellation);
      } catch (error) {
        restore();
        await this.#orBreak(async () => transaction.writes.rollbackToSavepoint(), error);
        throw error;
      }
      await this.#orBreak(async () => transaction.writes.releaseSavepoint());
      return result;
    };
    return this.#call(statement, control, isHeld);
  }

  hold<T>(work: (scope: HoldingScope) => Promise<T>, control?: Stoppable): Promise<T> {
    const asked = performance.now();
    return this.#call(
      async () => (await HOLDING.load()).lend(this, work, performance.now() - asked),
      control,
      false,
    );
  }

  stream<T>(work: StreamWork<T>, control?: Stoppable, isHeld?: () => boolean): AsyncIterableIterator<T> {
    const lease = (stream: Detachable): Promise<Lease> => {
      this.#streams.add(stream);
      return Promise.resolve({ reader: this.#lease.writer, close: () => void this.#streams.delete(stream) });
    };
    return new ItemStream(
      {
        lifetime: this.lifetime,
        lease,
        exclusively: (step) => (isHeld?.() ? step() : this.#mutex.runExclusive(step)),
      },
      work,
      control,
    );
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
    try {
      await (commit && !this.#failure ? this.#lease.commit() : this.#lease.close());
    } finally {
      this.#parent.dependents.delete(this);
    }
    if (commit) this.#assertWhole();
  }

  async #call<T>(
    work: (cancellation: CancellationToken) => Promise<T>,
    control: Stoppable | undefined,
    isHeld: boolean,
  ): Promise<T> {
    const cancellation = new CancellationToken(control, this.lifetime);
    this.lifetime.enter(isHeld);
    try {
      const exclusively = (): Promise<T> => {
        this.#assertWhole();
        return work(cancellation);
      };
      if (isHeld) return await exclusively();
      return await this.#mutex.runExclusive(
        exclusively,
        cancellation.isStoppable ? cancellation.signal : undefined,
      );
    } finally {
      cancellation.release();
      this.lifetime.leave();
      const pause = yieldNowAndThen();
      if (pause) await pause;
    }
  }

  /** If a savepoint fails, nobody knows what the transaction holds, so it is given up. */
  async #orBreak(step: () => Promise<void>, firstError?: unknown): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.#failure = { cause: firstError ?? error };
      this.lifetime.refuse(BROKEN, this.#failure.cause);
      void this.close();
      throw this.#failure.cause;
    }
  }

  #assertWhole(): void {
    if (this.#failure) throw new StorageError('CLOSED', BROKEN, this.#failure);
  }
}
