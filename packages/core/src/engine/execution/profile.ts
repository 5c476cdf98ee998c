import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { Operation } from '../planner/operation.js';

export interface Measure {
  rows: number;
  time: number;
}

/** Counts the rows that each operation gives, and the time that is spent in it alone. */
export class Profile<Part = Operation> {
  readonly #measures = new Map<Part | undefined, Measure>();
  #current: Part | undefined;
  #since = performance.now();

  of(operation: Part | undefined): Measure {
    let measure = this.#measures.get(operation);
    if (!measure) this.#measures.set(operation, (measure = { rows: 0, time: 0 }));
    return measure;
  }

  get current(): Part | undefined {
    return this.#current;
  }

  /** Runs work on the clock of an operation. */
  async within<T>(operation: Part | undefined, work: () => MaybePromise<T>): Promise<T> {
    const previous = this.#current;
    this.#switchTo(operation);
    try {
      return await work();
    } finally {
      this.#switchTo(previous);
    }
  }

  #switchTo(operation: Part | undefined): void {
    const now = performance.now();
    this.of(this.#current).time += now - this.#since;
    this.#since = now;
    this.#current = operation;
  }
}
