import { MAX_DELAY } from './cancellation.js';
import type { MaybePromise } from './maybe-promise.js';

/** How often the clock is looked at within one timeout. A look that comes late shows that the thread was blocked. */
const LOOKS = 4;
const MIN_STALL_MS = 20;

interface Waiter {
  readonly since: number;
  readonly admit: () => void;
  readonly turnAway: (reason: unknown) => void;
}

/** How long one may wait behind a single holder, and the error for one who has. */
export interface Patience {
  readonly timeout: number;
  error(): Error;
}

/** Lets one holder at a time through, in the order in which they came. */
export class Turns {
  readonly #patience: Patience | undefined;
  /** A set is a queue from whose middle one can leave. */
  readonly #waiters = new Set<Waiter>();
  /** Stays at the front. A new iterator would first pass over the places of all who have left. */
  #front: Iterator<Waiter, undefined> | undefined;
  #heldSince: number | undefined;
  /** For how long the thread has been blocked, which no holder can help. It does not count as waiting. */
  #stalled = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(patience?: Patience) {
    this.#patience = patience;
  }

  get isHeld(): boolean {
    return this.#heldSince !== undefined;
  }

  /** Waits for the turn, which must then be passed on. */
  take(signal?: AbortSignal): MaybePromise<void> {
    if (!this.isHeld) {
      this.#heldSince = 0;
      return undefined;
    }
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        signal?.removeEventListener('abort', abort);
        this.#waiters.delete(waiter);
        if (this.#waiters.size > 0) return;
        this.#front = undefined;
        this.#stopTimer();
      };
      const waiter: Waiter = {
        since: this.#now(),
        admit: () => {
          leave();
          resolve();
        },
        turnAway: (reason) => {
          leave();
          reject(reason instanceof Error ? reason : new Error(String(reason)));
        },
      };
      const abort = (): void => waiter.turnAway(signal?.reason);
      signal?.addEventListener('abort', abort);
      this.#waiters.add(waiter);
      if (this.#timer === undefined) this.#startTimer(this.#patience?.timeout ?? Infinity);
    });
  }

  pass(): void {
    const next = this.#waiters.size > 0 ? (this.#front ??= this.#waiters.values()).next().value : undefined;
    this.#heldSince = next && this.#now();
    next?.admit();
  }

  async run<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    await this.take(signal);
    try {
      return await work();
    } finally {
      this.pass();
    }
  }

  #now(): number {
    return performance.now() - this.#stalled;
  }

  #startTimer(left: number): void {
    if (left === Infinity) return;
    const delay = Math.min(left, (this.#patience?.timeout ?? 0) / LOOKS, MAX_DELAY);
    const due = performance.now() + Math.max(delay, MIN_STALL_MS);
    this.#timer = setTimeout(() => {
      this.#stalled += Math.max(0, performance.now() - due);
      this.#turnAwayOverdue();
    }, delay);
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #turnAwayOverdue(): void {
    this.#timer = undefined;
    if (!this.#patience) return;
    for (const waiter of this.#waiters) {
      const left = Math.max(waiter.since, this.#heldSince ?? 0) + this.#patience.timeout - this.#now();
      if (left > 0) return this.#startTimer(left);
      waiter.turnAway(this.#patience.error());
    }
  }
}
