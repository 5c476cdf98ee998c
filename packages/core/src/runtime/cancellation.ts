import { invalidArgument, LimitError, type StorageError } from '../errors/errors.js';
import { describeInput } from '../values/from-js.js';
import type { MaybePromise } from './maybe-promise.js';
import { yieldIfDue } from './yielding.js';

/** The longest delay that `setTimeout` takes. */
export const MAX_DELAY = 2 ** 31 - 1;

/** Ways to stop long work. Work that is stopped fails with a `LimitError`, and writes nothing. */
export interface Stoppable {
  /** Stop after this many milliseconds, time spent waiting for the write lock included. */
  readonly timeout?: number;
  /** Stop when this fires. */
  readonly signal?: AbortSignal;
}

/** What a piece of work runs on. Once that is closing, the work must end by this time. */
export interface Owner {
  readonly graceEndsAt: number;
  closedError(): StorageError;
}

/** Stops one piece of work when its time is up or its signal fires, and has it share the thread meanwhile. */
export class CancellationToken {
  readonly #timeout: number;
  readonly #deadline: number;
  readonly #outside: AbortSignal | undefined;
  readonly #owner: Owner | undefined;
  #combined: { readonly signal: AbortSignal; release(): void } | undefined;

  constructor({ timeout = Infinity, signal }: Stoppable = {}, owner?: Owner) {
    if (typeof timeout !== 'number' || !(timeout >= 0)) {
      throw invalidArgument(`The option timeout takes milliseconds, not ${describeInput(timeout)}`);
    }
    if (signal !== undefined && typeof (signal as AbortSignal | null)?.addEventListener !== 'function') {
      throw invalidArgument(`The option signal takes an AbortSignal, not ${describeInput(signal)}`);
    }
    this.#timeout = timeout;
    this.#deadline = timeout === Infinity ? Infinity : performance.now() + timeout;
    this.#outside = signal;
    this.#owner = owner;
    if (signal?.aborted) throw this.#aborted();
  }

  /** Whether the caller has given a way to stop the work. */
  get isStoppable(): boolean {
    return this.#deadline !== Infinity || this.#outside !== undefined;
  }

  /** For work that waits: it fires, with a `LimitError` as its reason, when the work is to stop. */
  get signal(): AbortSignal {
    return (this.#combined ??= this.#combine()).signal;
  }

  /** Throws if the work is to stop. */
  check(now = performance.now()): void {
    if (now > this.#deadline) throw this.#timedOut();
    if (this.#outside?.aborted) throw this.#aborted();
    if (this.#owner && now > this.#owner.graceEndsAt) throw this.#owner.closedError();
  }

  /** Throws if the work is to stop, and otherwise lets the event loop turn if that is due. */
  pause(): MaybePromise<void> {
    const now = performance.now();
    this.check(now);
    return yieldIfDue(now);
  }

  /** To be called when the work has ended. */
  release(): void {
    this.#combined?.release();
  }

  #combine(): { signal: AbortSignal; release(): void } {
    const controller = new AbortController();
    const abort = (): void => controller.abort(this.#aborted());
    const delay = this.#deadline - performance.now();
    const timer = delay > MAX_DELAY ? undefined : setTimeout(() => controller.abort(this.#timedOut()), delay);
    if (this.#outside?.aborted) abort();
    this.#outside?.addEventListener('abort', abort);
    return {
      signal: controller.signal,
      release: () => {
        clearTimeout(timer);
        this.#outside?.removeEventListener('abort', abort);
      },
    };
  }

  #timedOut(): LimitError {
    return new LimitError('TIMEOUT', `Stopped after the timeout of ${this.#timeout} ms`);
  }

  #aborted(): LimitError {
    return abortedError(this.#outside);
  }
}

export function abortedError(signal: AbortSignal | undefined): LimitError {
  return new LimitError('ABORTED', 'Stopped because the signal fired', { cause: signal?.reason });
}
