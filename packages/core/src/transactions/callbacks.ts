// A procedure or function that calls the transaction of its own query waits for that query, which waits for it.
// JavaScript cannot tell who makes a call, so the sign of this is a call that is made during one step of the
// program's code, and that still waits for the same step after `lockTimeout`.
import { StorageError } from '../errors/errors.js';
import type { GraphReader } from '../kernel/reader.js';
import { MAX_DELAY } from '../runtime/cancellation.js';

const byReader = new WeakMap<GraphReader, Callbacks>();

/** Knows whether the queries on a reader are in the program's own code. */
export class Callbacks {
  #depth = 0;
  #steps = 0;

  static of(reader: GraphReader): Callbacks {
    let callbacks = byReader.get(reader);
    if (!callbacks) byReader.set(reader, (callbacks = new Callbacks()));
    return callbacks;
  }

  /** Whether a step is under way. */
  get isRunning(): boolean {
    return this.#depth > 0;
  }

  /** Begins a step, which must {@link leave}. One that begins within another is part of that. */
  enter(): void {
    if (this.#depth++ === 0) this.#steps++;
  }

  leave(): void {
    this.#depth--;
  }

  /** Calls `fail` if the present step has not ended after `lockTimeout`. The result stops watching. */
  watch(lockTimeout: number, fail: (error: StorageError) => void): () => void {
    const step = this.#steps;
    const look = (): void => {
      if (this.isRunning && this.#steps === step) fail(deadlockError(lockTimeout));
    };
    const timer = lockTimeout > MAX_DELAY ? undefined : setTimeout(look, lockTimeout);
    return () => clearTimeout(timer);
  }
}

function deadlockError(lockTimeout: number): StorageError {
  return new StorageError(
    'LOCKED',
    `A call on a transaction waited ${lockTimeout} ms (lockTimeout) for a procedure or function in that ` +
      'transaction. Inside one, read from the graph in its second argument: the transaction itself waits ' +
      'for the query that runs it',
  );
}
