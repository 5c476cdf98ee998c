import { type MaybePromise, StorageError } from '@edgewise/core/storage';
import { translate } from './errors.js';

/** How to wait for a lock on a file. */
export interface LockWait {
  readonly path: string;
  readonly lockTimeout: number;
  readonly signal?: AbortSignal;
  /** Gives a number that changes as the lock changes hands, which starts the timeout afresh. */
  readonly progress?: () => number | undefined;
}

/** Even readers are locked out for a moment while another process creates, recovers or closes the file. */
export const MIN_READ_WAIT_MS = 1000;

// SQLite has no queue, so waiters poll, and a writer that leaves no gaps makes one now and then.
const POLL_MS = 1;
const SLOW_POLL_MS = 10;
const SLOW_POLL_AFTER_MS = 1000;
const BURST_MS = 250;
const GAP_MS = 4;

/** Waiters are told of transactions without a commit once these have held the lock for so long. */
const UNSEEN_MS = 20;

/** Makes an attempt, and repeats it for as long as the file is locked. If the first succeeds, it is synchronous. */
export function whenUnlocked<T>(attempt: () => T, wait: LockWait): MaybePromise<T> {
  try {
    return attempt();
  } catch (error) {
    return retry(attempt, wait, lockedOrThrow(error, wait.path));
  }
}

async function retry<T>(attempt: () => T, wait: LockWait, cause: unknown): Promise<T> {
  const { path, lockTimeout, signal } = wait;
  let seen = progressOf(wait);
  let since = performance.now();
  for (let waited = 0; waited < lockTimeout; waited = performance.now() - since) {
    await pause(waited < SLOW_POLL_AFTER_MS ? POLL_MS + Math.random() : SLOW_POLL_MS);
    signal?.throwIfAborted();
    try {
      return attempt();
    } catch (error) {
      cause = lockedOrThrow(error, path);
    }
    const progress = progressOf(wait) ?? seen;
    if (progress !== seen) since = performance.now();
    seen = progress;
  }
  // One of our own says more.
  if (cause instanceof StorageError) throw cause;
  const message = `Another connection has kept the file ${path} locked for more than ${lockTimeout} ms (lockTimeout)`;
  throw new StorageError('LOCKED', message, { cause });
}

function progressOf({ progress, path }: LockWait): number | undefined {
  try {
    return progress?.();
  } catch (error) {
    lockedOrThrow(error, path);
    return undefined;
  }
}

function lockedOrThrow(error: unknown, path: string): unknown {
  const translated = translate(error, path);
  if (translated.code !== 'LOCKED') throw translated;
  return error;
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Keeps one store's unbroken run of transactions from starving the writers of other stores. */
export class WriterBackoff {
  #began = 0;
  #lastEnded = -Infinity;

  /** Call before a transaction. After a long run of them, it gives a pause in which others can take the lock. */
  giveWay(): Promise<void> | undefined {
    const now = performance.now();
    if (now - this.#lastEnded >= GAP_MS) this.#began = now;
    const run = now - this.#began;
    if (run < BURST_MS) return undefined;
    this.#began = now;
    return pause(run < SLOW_POLL_AFTER_MS ? GAP_MS : SLOW_POLL_MS + GAP_MS);
  }

  /** Call after a transaction. */
  ended(): void {
    this.#lastEnded = performance.now();
  }
}

/**
 * Waiters see only commits, and would take a row of transactions that end without one for a single long one. This
 * says when an empty commit is due.
 */
export class UnseenTime {
  #milliseconds = 0;

  /** Call after a transaction. It gives whether to make an empty commit. */
  add(began: number, hasCommitted: boolean): boolean {
    this.#milliseconds = hasCommitted ? 0 : this.#milliseconds + performance.now() - began;
    if (this.#milliseconds < UNSEEN_MS) return false;
    this.#milliseconds = 0;
    return true;
  }
}
