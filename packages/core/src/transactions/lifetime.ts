import { StorageError } from '../errors/errors.js';
import type { Owner } from '../runtime/cancellation.js';
import { closeQuietly } from '../runtime/maybe-promise.js';

/** How long calls that are under way may go on after a close, before they are stopped. */
const GRACE_MS = 250;

/** Something that must end before its owner does. */
export interface Dependent {
  close(): Promise<void>;
}

/** Knows whether a graph, transaction or snapshot is open, and what still uses it. */
export class Lifetime implements Owner {
  graceEndsAt = Infinity;
  readonly dependents = new Set<Dependent>();
  #endedBecause: string | undefined;
  #cause: unknown;
  #calls = 0;
  #isResuming = false;
  #whenIdle: (() => void) | undefined;
  #ended: Promise<void> | undefined;
  #graceListeners: Set<() => void> | undefined;
  #graceTimer: ReturnType<typeof setTimeout> | undefined;
  #isGraceOver = false;

  get isOpen(): boolean {
    return this.#endedBecause === undefined;
  }

  closedError(): StorageError {
    const options = this.#cause === undefined ? undefined : { cause: this.#cause };
    return new StorageError('CLOSED', this.#endedBecause ?? 'It is closed', options);
  }

  assertOpen(): void {
    if (!this.isOpen) throw this.closedError();
  }

  /** Starts a call, which must {@link leave} when it is done. */
  enter(): void {
    if (!this.#isResuming) this.assertOpen();
    this.#calls++;
  }

  /** Starts a call that was accepted earlier, and so is not refused if the owner is closing by now. */
  resume<T>(start: () => T): T {
    this.#isResuming = true;
    try {
      return start();
    } finally {
      this.#isResuming = false;
    }
  }

  leave(): void {
    if (--this.#calls === 0) this.#whenIdle?.();
  }

  onGraceEnd(listener: () => void): () => void {
    const listeners = (this.#graceListeners ??= new Set());
    if (this.#isGraceOver) listener();
    else listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  /** Refuses new calls from now on. The first reason stands. */
  refuse(reason: string, cause?: unknown): void {
    if (!this.isOpen) return;
    this.#endedBecause = reason;
    this.#cause = cause;
  }

  /** Refuses new calls, closes the dependents, and waits for the calls that are under way. */
  end(reason: string, { stopCalls }: { stopCalls: boolean }): Promise<void> {
    this.refuse(reason);
    if (stopCalls && this.graceEndsAt === Infinity) {
      this.graceEndsAt = performance.now() + GRACE_MS;
      if (this.#calls > 0 || this.dependents.size > 0)
        this.#graceTimer = setTimeout(() => this.#endGrace(), GRACE_MS);
    }
    return (this.#ended ??= this.#drain());
  }

  async #drain(): Promise<void> {
    await Promise.all(Array.from(this.dependents, async (dependent) => closeQuietly(dependent)));
    if (this.#calls > 0) await new Promise<void>((resolve) => (this.#whenIdle = resolve));
    clearTimeout(this.#graceTimer);
  }

  #endGrace(): void {
    this.#isGraceOver = true;
    this.#graceListeners?.forEach((listener) => listener());
  }
}
