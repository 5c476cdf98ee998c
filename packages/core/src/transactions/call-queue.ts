import { CancellationToken } from '../runtime/cancellation.js';
import type { Lifetime } from './lifetime.js';

interface Place {
  /** Resolves when all places before this one have been left. */
  readonly ahead: Promise<void> | undefined;
  readonly leave: () => void;
}

/**
 * Keeps the order in which calls ask for a lock while one of them waits for code to load. That call takes a place
 * when it is made, and later calls queue behind it. While nothing loads, the queue is empty and nobody waits in it.
 */
export class CallQueue {
  readonly #lifetime: Lifetime;
  readonly #maxWait: number | undefined;
  /** Resolves when all places have been left. */
  #tail: Promise<void> | undefined;
  /** While a deferred call starts, its place, until it takes that. */
  #reserved: Place | undefined;

  /** @param maxWait - After so many milliseconds of loading, a call lets the later ones go first. */
  constructor(lifetime: Lifetime, maxWait?: number) {
    this.#lifetime = lifetime;
    this.#maxWait = maxWait;
  }

  /** Starts work after that of the calls before it. The work must ask for its lock before it returns. */
  run<T>(work: () => Promise<T>, cancellation?: CancellationToken): Promise<T> {
    if (!this.#tail) return work();
    const place = this.#reserved ?? this.#join();
    this.#reserved = undefined;
    return runAt(place, work, cancellation?.isStoppable ? cancellation.signal : undefined);
  }

  /** Accepts a call now, and starts it once `ready` is there. If it then calls {@link run}, it has the place of now. */
  async defer<T, R>(ready: Promise<T>, start: (value: T) => Promise<R>, signal?: AbortSignal): Promise<R> {
    // The call may be refused before this is awaited.
    ready.catch(() => undefined);
    const cancellation = new CancellationToken({ signal });
    this.#lifetime.enter();
    let unused: Place | undefined = this.#join();
    const timer = this.#maxWait === undefined ? undefined : setTimeout(unused.leave, this.#maxWait);
    try {
      const value = await unlessAborted(ready, cancellation.signal);
      this.#reserved = unused;
      try {
        return this.#lifetime.resume(() => start(value));
      } finally {
        [unused, this.#reserved] = [this.#reserved, undefined];
      }
    } finally {
      clearTimeout(timer);
      unused?.leave();
      cancellation.release();
      this.#lifetime.leave();
    }
  }

  #join(): Place {
    const ahead = this.#tail;
    let leave = (): void => undefined;
    const left = new Promise<void>((resolve) => (leave = resolve));
    const tail = (this.#tail = Promise.all([ahead, left]).then(() => {
      if (this.#tail === tail) this.#tail = undefined;
    }));
    return { ahead, leave };
  }
}

async function runAt<T>({ ahead, leave }: Place, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    if (ahead) await unlessAborted(ahead, signal);
    // Not awaited: the next call may start as soon as this one has.
    return work();
  } finally {
    leave();
  }
}

function unlessAborted<T>(value: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason as Error));
    value.then(resolve, reject);
  });
}
