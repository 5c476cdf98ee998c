import { abortedError, type Stoppable, CancellationToken } from '../runtime/cancellation.js';
import { closeQuietly } from '../runtime/maybe-promise.js';
import { Mutex } from '../runtime/mutex.js';
import { sizeOfJs } from '../values/size-of-js.js';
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
  lease(stream: Detachable, cancellation: CancellationToken): Promise<Lease>;
  /** Runs one step of the stream. */
  exclusively<T>(step: () => Promise<T>, cancellation?: CancellationToken): Promise<T>;
}

/** A stream that can be read into memory, after which it closes its lease and no longer depends on its state. */
export interface Detachable {
  /** Roughly the memory of the batches that have been read ahead. */
  readonly bytesAhead: number;
  /** Reads one more batch, and gives its bytes. */
  readAhead(): Promise<number>;
}

const DONE = { done: true, value: undefined } as const;

/** Gives the items of batches one by one. It holds its state from the first item until it ends, however it does. */
export class ItemStream<T> implements AsyncIterableIterator<T>, Detachable {
  readonly #source: StreamSource;
  readonly #work: StreamWork<T>;
  readonly #control: Stoppable | undefined;
  readonly #mutex = new Mutex();
  /** From the first request for an item. */
  #cancellation: CancellationToken | undefined;
  #running: { lease: Lease; batches: AsyncIterator<readonly T[]> } | undefined;
  /** The batches after the present one. */
  #ahead: { readonly items: readonly T[]; readonly bytes: number }[] = [];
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
    return this.#nextOrStop();
  }

  async return(): Promise<IteratorResult<T>> {
    if (!this.#cancellation?.abandonedWith) await this.#abandon({});
    return DONE;
  }

  /** Called by the source when it closes. */
  close(): Promise<void> {
    return this.#abandon({ error: this.#source.lifetime.closedError() });
  }

  get bytesAhead(): number {
    return this.#ahead.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  async readAhead(): Promise<number> {
    const items = await this.#pull();
    if (items.length === 0) return 0;
    const bytes = sizeOfJs(items);
    this.#ahead.push({ items, bytes });
    return bytes;
  }

  async #nextOrStop(): Promise<IteratorResult<T>> {
    if (this.#ending && !this.#cancellation) return DONE;
    const cancellation = (this.#cancellation ??= new CancellationToken(this.#control, this.#source.lifetime));
    if (cancellation.abandonedWith) return DONE;
    try {
      return await cancellation.race(this.#mutex.runExclusive(() => this.#take(cancellation)));
    } catch (error) {
      // A step that still waits is not waited for. The stream ends after it.
      if (this.#running || cancellation.abandonedWith) void closeQuietly({ close: () => this.#abandon({}) });
      throw error;
    }
  }

  async #take(cancellation: CancellationToken): Promise<IteratorResult<T>> {
    if (this.#control?.signal?.aborted && (this.#position < this.#items.length || this.#ahead.length > 0)) {
      this.#dropItems();
      // A stream that is still running meets the signal as it refills.
      if (!this.#running) this.#ending = { error: abortedError(this.#control.signal) };
    }
    while (this.#position === this.#items.length) {
      const batch = this.#ahead.shift();
      if (batch) [this.#items, this.#position] = [batch.items, 0];
      else if (this.#ending) break;
      else await this.#refill(cancellation);
    }
    if (this.#position < this.#items.length) return { done: false, value: this.#items[this.#position++] };
    const ending = this.#ending;
    this.#ending = {};
    if (ending && 'error' in ending) throw ending.error;
    return DONE;
  }

  async #refill(cancellation: CancellationToken): Promise<void> {
    const starts = !this.#running;
    const { lifetime, queue } = this.#source;
    const step = (): Promise<void> =>
      this.#source.exclusively(async () => {
        if (starts) await this.#start(cancellation);
        // While this waited for the lock, a write may have read ahead.
        if (!this.#ending && this.#ahead.length === 0)
          [this.#items, this.#position] = [await this.#pull(), 0];
      }, cancellation);
    if (starts) lifetime.enter();
    try {
      await (starts && queue ? queue.run(step) : step());
    } catch (error) {
      if (!this.#running) cancellation.release();
      // It has not started, so the next request tries afresh.
      if (!this.#running && !this.#ending && !cancellation.abandonedWith) this.#cancellation = undefined;
      throw error;
    } finally {
      if (starts) lifetime.leave();
    }
  }

  async #start(cancellation: CancellationToken): Promise<void> {
    this.#cancellation = cancellation;
    const lease = await this.#source.lease(this, cancellation);
    const work = this.#work;
    async function* batches(): AsyncGenerator<readonly T[]> {
      yield* work(lease.reader, cancellation);
    }
    this.#running = { lease, batches: batches() };
    this.#source.lifetime.dependents.add(this);
  }

  /** The next batch. At the end, or on a failure, it notes the ending and gives an empty one. */
  async #pull(): Promise<readonly T[]> {
    try {
      await this.#cancellation?.pause();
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
      if (this.#ending === ending) this.#dropItems();
    });
  }

  #dropItems(): void {
    [this.#items, this.#position, this.#ahead] = [[], 0, []];
  }

  async #finish(ending: { readonly error?: unknown }): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    this.#ending = ending;
    if (!running) return;
    try {
      await running.batches.return?.();
    } finally {
      this.#cancellation?.release();
      await closeQuietly(running.lease);
      this.#source.lifetime.dependents.delete(this);
    }
  }
}
