import { invalidArgument, LimitError, type StorageError } from '../errors/errors.js';
import { describeInput } from '../values/from-js.js';
import type { MaybePromise } from './maybe-promise.js';
import { onAbort } from './on-abort.js';
import { yieldIfDue } from './yielding.js';

/** The longest delay that `setTimeout` takes. */
export const MAX_DELAY = 2 ** 31 - 1;

/** How long work that has been stopped may take to end by itself, before its caller stops waiting for it. */
const UNWIND_MS = 100;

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
  /**
   * Calls a listener at that time, unless the result has been called.
   * @internal
   */
  onGraceEnd(listener: () => void): () => void;
}

/** Work that cannot be undone, and so is not given up as readily as other work. */
export interface Shield {
  /** For how many milliseconds it is waited for after a stop. */
  readonly grace: number;
  /** Gives it up, and gives the error for the caller. */
  cutOff(reason: Error): Error;
}

/** Stops one piece of work when its time is up or its signal fires, and has it share the thread meanwhile. */
export class CancellationToken {
  /**
   * Set by the work, for as long as it cannot be undone.
   * @internal
   */
  shield: Shield | undefined;
  readonly #timeout: number;
  readonly #deadline: number;
  readonly #outside: AbortSignal | undefined;
  readonly #owner: Owner | undefined;
  #combined: { readonly signal: AbortSignal; release(): void } | undefined;
  #reason: Error | undefined;
  #isAbandoned = false;
  #listeners: Set<(reason: Error) => void> | undefined;
  /** There while anybody listens. */
  #disarm: (() => void) | undefined;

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

  /**
   * The error that the caller has been given while the work went on. Nothing of such work may stay.
   * @internal
   */
  get abandonedWith(): Error | undefined {
    return this.#isAbandoned ? this.#reason : undefined;
  }

  /** For work that waits: it fires when the work is to stop. Its reason is a `LimitError`, or `CLOSED`. */
  get signal(): AbortSignal {
    return (this.#combined ??= this.#combine()).signal;
  }

  /** Throws if the work is to stop. */
  check(now = performance.now()): void {
    if (this.#reason) throw this.#reason;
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

  /**
   * Stops the work. The first reason stands.
   * @internal
   */
  cancel(reason: Error): void {
    if (this.#reason) return;
    this.#reason = reason;
    this.#listeners?.forEach((listener) => listener(reason));
  }

  /**
   * Calls a listener when the work is to stop, or now if it is. The result must be called, and stops listening.
   * @internal
   */
  onStop(listener: (reason: Error) => void): () => void {
    if (this.#outside?.aborted) this.cancel(this.#aborted());
    const listeners = (this.#listeners ??= new Set());
    if (this.#reason) {
      listener(this.#reason);
    } else {
      listeners.add(listener);
      this.#disarm ??= this.#arm();
    }
    return () => {
      if (!listeners.delete(listener) || listeners.size > 0) return;
      this.#disarm?.();
      this.#disarm = undefined;
    };
  }

  /**
   * Settles as the work does. If that has been stopped, but waits for something that does not answer, this fails
   * without it after `grace` milliseconds. The work then goes on holding what it holds, until it ends.
   * @internal
   */
  race<T>(work: Promise<T>, grace = UNWIND_MS): Promise<T> {
    if (!this.isStoppable) return work;
    return new Promise((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const abandon = (reason: Error): void => {
        this.#isAbandoned = true;
        reject(this.shield?.cutOff(reason) ?? reason);
      };
      const stopListening = this.onStop((reason) => {
        timer = setTimeout(abandon, this.shield?.grace ?? grace, reason);
      });
      const end = (): void => {
        clearTimeout(timer);
        stopListening();
        resolve(work);
      };
      work.then(end, end);
    });
  }

  #combine(): { signal: AbortSignal; release(): void } {
    const controller = new AbortController();
    return { signal: controller.signal, release: this.onStop((reason) => controller.abort(reason)) };
  }

  #arm(): () => void {
    const [outside, owner] = [this.#outside, this.#owner];
    const delay = this.#deadline - performance.now();
    const timer =
      delay > MAX_DELAY ? undefined : setTimeout(() => this.cancel(this.#timedOut()), Math.max(delay, 0));
    const leaveOutside = outside && onAbort(outside, () => this.cancel(this.#aborted()));
    const leaveOwner = owner?.onGraceEnd(() => this.cancel(owner.closedError()));
    return () => {
      clearTimeout(timer);
      leaveOutside?.();
      leaveOwner?.();
    };
  }

  #timedOut(): LimitError {
    return new LimitError('TIMEOUT', `Stopped after the timeout of ${this.#timeout} ms`);
  }

  #aborted(): LimitError {
    return abortedError(this.#outside);
  }
}

/**
 * Runs a call with a new token, and {@link CancellationToken.race | races} it against that. The call must release it.
 * @internal
 */
export function stoppably<T>(
  call: (cancellation: CancellationToken) => Promise<T>,
  control: Stoppable | undefined,
  owner?: Owner,
  grace?: number,
): Promise<T> {
  try {
    const cancellation = new CancellationToken(control, owner);
    return cancellation.race(call(cancellation), grace);
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

export function abortedError(signal: AbortSignal | undefined): LimitError {
  return new LimitError('ABORTED', 'Stopped because the signal fired', { cause: signal?.reason });
}
