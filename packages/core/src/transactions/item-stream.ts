import { abortedError, type Stoppable, CancellationToken } from '../runtime/cancellation.js';
import { closeQuietly } from '../runtime/maybe-promise.js';
import { Mutex } from '../runtime/mutex.js';
import type { CallQueue } from './call-queue.js';
import type { Lifetime } from './lifetime.js';
import type { Lease } from './open-store.js';
import type { StreamWork } from './scope.js';

/** What a stream needs from the graph, transaction or snapshot that it reads. */
export interface StreamSource {
  readonly lifetime: Lifetime;
  /** There if the stream must start after the calls that were made before its first item was asked for. */
  readonly queue?: CallQueue;
  /** Gives the state to read. Called within {@link exclusively}, when the first item is asked for. */
  lease(stream: Detachable): Promise<Lease>;
  /** Runs one step of the stream. */
  exclusively<T>(step: () => Promise<T>): Promise<T>;
}

export interface Detachable {
  /** Reads all that is left into memory, so that the stream no longer depends on its state. */
  detach(): Promise<void>;
}

const DONE = { done: true, value: undefined } as const;

/** Gives the items of batches one by one. It holds its state from the first item until it ends, however it does. */
export class ItemStream<T> implements AsyncIterableIterator<T>, Detachable {
  readonly #source: StreamSource;
  readonly #work: StreamWork<T>;
  readonly #control: Stoppable | undefined;
  readonly #mutex = new Mutex();
  #running:
    { lease: Lease; cancellation: CancellationToken; batches: AsyncIterator<readonly T[]> } | undefined;
  #items: readonly T[] = [];
  #position = 0;
  /** How the stream ends once its items are taken. */
  #ending: { readonly error?: unknown } | undefined;

  constructor(source: StreamSource, work: StreamWork<T>, control: Stoppable | undefined) {
    this.#source = source;
    this.#work = work;
    this.#control = control;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.#position < this.#items.length && !this.#mutex.isLocked && !this.#control?.signal?.aborted) {
      return Promise.resolve({ done: false, value: this.#items[this.#position++] });
    }
    return this.#mutex.runExclusive(async () => {
      if (this.#position < this.#items.length && this.#control?.signal?.aborted) {
        this.#position = this.#items.length;
        // A stream that is still running meets the signal as it refills.
        if (!this.#running) this.#ending = { error: abortedError(this.#control.signal) };
      }
      while (this.#position === this.#items.length && !this.#ending) await this.#refill();
      if (this.#position < this.#items.length) return { done: false, value: this.#items[this.#position++] };
      const ending = this.#ending;
      this.#ending = {};
      if (ending && 'error' in ending) throw ending.error;
      return DONE;
    });
  }

  async return(): Promise<IteratorResult<T>> {
    await this.#abandon({});
    return DONE;
  }

  /** Called by the source when it closes. */
  close(): Promise<void> {
    return this.#abandon({ error: this.#source.lifetime.closedError() });
  }

  async detach(): Promise<void> {
    const rest: T[] = [];
    while (!this.#ending) for (const item of await this.#pull()) rest.push(item);
    [this.#items, this.#position] = [this.#items.slice(this.#position).concat(rest), 0];
  }

  async #refill(): Promise<void> {
    const starts = !this.#running;
    const { lifetime, queue } = this.#source;
    const step = (): Promise<void> =>
      this.#source.exclusively(async () => {
        if (starts) await this.#start();
        // While this waited for the lock, the stream may have been detached.
        if (!this.#ending) [this.#items, this.#position] = [await this.#pull(), 0];
      });
    if (starts) lifetime.enter();
    try {
      await (starts && queue ? queue.run(step) : step());
    } finally {
      if (starts) lifetime.leave();
    }
  }

  async #start(): Promise<void> {
    const { lifetime } = this.#source;
    const cancellation = new CancellationToken(this.#control, lifetime);
    const lease = await this.#source.lease(this);
    const work = this.#work;
    async function* batches(): AsyncGenerator<readonly T[]> {
      yield* work(lease.reader, cancellation);
    }
    this.#running = { lease, cancellation, batches: batches() };
    lifetime.dependents.add(this);
  }

  /** The next batch. At the end, or on a failure, it notes the ending and gives an empty one. */
  async #pull(): Promise<readonly T[]> {
    try {
      await this.#running?.cancellation.pause();
      const step = await this.#running?.batches.next();
      // A stream that started just as its source closed has missed being closed with it.
      this.#source.lifetime.assertOpen();
      if (step && !step.done) return step.value;
      await this.#finish({});
    } catch (error) {
      await this.#finish({ error });
    }
    return [];
  }

  #abandon(ending: { readonly error?: unknown }): Promise<void> {
    return this.#mutex.runExclusive(async () => {
      if (this.#running) await this.#source.exclusively(() => this.#finish(ending));
      else if (!('error' in ending)) this.#ending = ending;
      if (this.#ending === ending) [this.#items, this.#position] = [[], 0];
    });
  }

  async #finish(ending: { readonly error?: unknown }): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    this.#ending = ending;
    if (!running) return;
    try {
      await running.batches.return?.();
    } finally {
      running.cancellation.release();
      await closeQuietly(running.lease);
      this.#source.lifetime.dependents.delete(this);
    }
  }
}
