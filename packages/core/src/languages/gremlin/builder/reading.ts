import { TraversalError } from '../../../errors/errors.js';
import type { ExecutionScope } from '../../../transactions/scope.js';

/** How many results are fetched at a time. A run that has fewer ends at once, and holds nothing. */
const READ_AHEAD = 64;

/** Programs often call `next()` once and walk away, so only this many unfinished runs hold a state of the graph. */
const MAX_UNFINISHED = 16;

/** By scope, the one that was used longest ago first. */
const unfinished = new WeakMap<ExecutionScope, Set<Reading>>();

/** The run behind `next()` and `hasNext()`. */
export class Reading {
  readonly #results: AsyncIterator<unknown>;
  readonly #peers: Set<Reading>;
  /** The results that have been fetched, last first. */
  #waiting: unknown[] = [];
  #ending: { readonly error?: unknown } | undefined;
  #fetching: Promise<void> | undefined;

  constructor(scope: ExecutionScope, results: AsyncIterator<unknown>) {
    this.#results = results;
    this.#peers = unfinished.get(scope) ?? new Set();
    unfinished.set(scope, this.#peers);
  }

  /** @param take - Whether to move on past the result. */
  async next(take: boolean): Promise<{ value: unknown; done: boolean }> {
    if (this.#peers.delete(this)) this.#peers.add(this);
    while (this.#waiting.length === 0 && !this.#ending) await (this.#fetching ??= this.#refill());
    if (this.#waiting.length > 0) return { value: take ? this.#waiting.pop() : null, done: false };
    if (this.#ending && 'error' in this.#ending) throw this.#ending.error;
    return { value: null, done: true };
  }

  async #refill(): Promise<void> {
    await this.#fetch();
    this.#fetching = undefined;
    await this.#enlist();
  }

  async #fetch(): Promise<void> {
    const fetched: unknown[] = [];
    this.#peers.delete(this);
    try {
      while (fetched.length < READ_AHEAD && !this.#ending) {
        const step = await this.#results.next();
        if (step.done) this.#ending = {};
        else fetched.push(step.value);
      }
    } catch (error) {
      this.#ending = { error };
    }
    this.#waiting = fetched.reverse();
  }

  /** Counts the run as unfinished, if it is. */
  async #enlist(): Promise<void> {
    if (this.#ending || this.#peers.add(this).size <= MAX_UNFINISHED) return;
    const [oldest] = this.#peers;
    await oldest.#abandon();
  }

  async #abandon(): Promise<void> {
    const message =
      `This traversal was ended, as ${MAX_UNFINISHED} others have been left unfinished since its last next(). ` +
      'Take single results with first(), and long ones with for await';
    this.#peers.delete(this);
    this.#ending = { error: new TraversalError('INVALID_TRAVERSAL', message) };
    await this.#results.return?.();
  }
}
