import { CancellationToken } from '../runtime/cancellation.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import { Mutex } from '../runtime/mutex.js';
import type { Lifetime } from './lifetime.js';

/**
 * Keeps the calls on one scope in order while one of them waits for code to load. Later calls queue behind it,
 * and all then start as if they were made now. While nothing loads, no call passes through it.
 */
export class CallQueue {
  readonly #lifetime: Lifetime;
  readonly #maxWait: number | undefined;
  readonly #mutex = new Mutex();

  /** @param maxWait - After so many milliseconds of loading, a call lets the later ones go first. */
  constructor(lifetime: Lifetime, maxWait?: number) {
    this.#lifetime = lifetime;
    this.#maxWait = maxWait;
  }

  /** Whether a call that is made now must be deferred. */
  get isBlocked(): boolean {
    return this.#mutex.isLocked && !this.#lifetime.isResuming;
  }

  /**
   * Accepts a call now, and starts it after those before it, once `ready` is there. `start` must make its call
   * on the scope before it returns.
   */
  async defer<T, R>(
    ready: MaybePromise<T>,
    start: (value: T) => Promise<R>,
    signal?: AbortSignal,
  ): Promise<R> {
    // It may fail before it is awaited, or the call may be refused.
    if (ready instanceof Promise) ready.catch(() => undefined);
    const cancellation = new CancellationToken({ signal });
    this.#lifetime.enter();
    let hasPlace = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const leaveQueue = (): void => {
      if (hasPlace) this.#mutex.release();
      hasPlace = false;
    };
    try {
      await this.#mutex.acquire(cancellation.signal);
      hasPlace = true;
      if (this.#maxWait !== undefined) timer = setTimeout(leaveQueue, this.#maxWait);
      const value = await unlessAborted(ready, cancellation.signal);
      // Not awaited: the next call starts as soon as this one has.
      return this.#lifetime.resume(() => start(value));
    } finally {
      clearTimeout(timer);
      leaveQueue();
      cancellation.release();
      this.#lifetime.leave();
    }
  }
}

function unlessAborted<T>(value: MaybePromise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    Promise.resolve(value).then(resolve, reject);
  });
}
