import { MAX_DELAY } from './cancellation.js';
import type { MaybePromise } from './maybe-promise.js';

/** How often the clock is looked at within one timeout. A look that comes late shows that the thread was blocked. */
const LOOKS = 4;
const MIN_STALL_MS = 20;

interface Waiter {
  readonly since: number;
  readonly grant: () => void;
  readonly reject: (reason: unknown) => void;
}

/** How long one may wait behind a single holder, and the error for one who has. */
export interface LockTimeout {
  readonly timeout: number;
  error(): Error;
}

/** A lock that is granted to one holder at a time, in the order in which they came. */
export class Mutex {
  readonly #lockTimeout: LockTimeout | undefined;
  /** A set is a queue from whose middle one can leave. */
  readonly #waiters = new Set<Waiter>();
  /** Stays at the front. A new iterator would first pass over the places of all who have left. */
  #front: Iterator<Waiter, undefined> | undefined;
  /** Infinite while the holder itself waits. */
  #lockedSince: number | undefined;
  /** For how long the thread has been blocked, which no holder can help. It does not count as waiting. */
  #stalled = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(lockTimeout?: LockTimeout) {
    this.#lockTimeout = lockTimeout;
  }

  get isLocked(): boolean {
    return this.#lockedSince !== undefined;
  }

  /** Waits for the lock, which must then be released. */
  acquire(signal?: AbortSignal): MaybePromise<void> {
    if (!this.isLocked) {
      this.#lockedSince = 0;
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
        grant: () => {
          leave();
          resolve();
        },
        reject: (reason) => {
          leave();
          reject(reason instanceof Error ? reason : new Error(String(reason)));
        },
      };
      const abort = (): void => waiter.reject(signal?.reason);
      signal?.addEventListener('abort', abort);
      this.#waiters.add(waiter);
      if (this.#timer === undefined) this.#startTimer(this.#lockTimeout?.timeout ?? Infinity);
    });
  }

  release(): void {
    const next = this.#waiters.size > 0 ? (this.#front ??= this.#waiters.values()).next().value : undefined;
    if (!next) {
      this.#lockedSince = undefined;
      return;
    }
    next.grant();
    this.restartClock();
  }

  /** The holder waits for a further lock, which has a timeout of its own. Meanwhile no waiter times out. */
  stopClock(): void {
    this.#lockedSince = Infinity;
  }

  /** Counts the holder's time from now. */
  restartClock(): void {
    const hasWaiters = this.#waiters.size > 0;
    this.#lockedSince = hasWaiters ? this.#now() : 0;
    if (hasWaiters && this.#timer === undefined) this.#startTimer(this.#lockTimeout?.timeout ?? Infinity);
  }

  /** The holder has waited in vain for a whole timeout. Those who have waited with it for as long fail too. */
  shareFailure(error: unknown): void {
    const latest = this.#now() - (this.#lockTimeout?.timeout ?? Infinity);
    for (const waiter of this.#waiters) {
      if (waiter.since > latest) return;
      waiter.reject(error);
    }
  }

  /** If the lock is free, the work starts at once. */
  async runExclusive<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const waiting = this.acquire(signal);
    if (waiting) await waiting;
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  #now(): number {
    return performance.now() - this.#stalled;
  }

  #startTimer(left: number): void {
    if (left === Infinity) return;
    const delay = Math.min(left, (this.#lockTimeout?.timeout ?? 0) / LOOKS, MAX_DELAY);
    const due = performance.now() + Math.max(delay, MIN_STALL_MS);
    this.#timer = setTimeout(() => {
      this.#stalled += Math.max(0, performance.now() - due);
      this.#rejectOverdue();
    }, delay);
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #rejectOverdue(): void {
    this.#timer = undefined;
    if (!this.#lockTimeout) return;
    for (const waiter of this.#waiters) {
      const left = Math.max(waiter.since, this.#lockedSince ?? 0) + this.#lockTimeout.timeout - this.#now();
      if (left > 0) return this.#startTimer(left);
      waiter.reject(this.#lockTimeout.error());
    }
  }
}
