import type { TraversalRun } from './traversal-run.js';

/** How often the body of a `repeat()` has been passed, and the same for those around it. */
export interface Loop {
  readonly name: string | undefined;
  readonly count: number;
  readonly outer: Loop | undefined;
}

interface Memory {
  states: Map<object, unknown> | undefined;
  bytes: number;
}

/**
 * What the steps of one pass share. A child that runs for one traverser has a frame of its own. The rounds of
 * a `repeat()` differ in their loop and share their memory, which is why `dedup()` remembers earlier rounds.
 */
export class Frame {
  readonly loop: Loop | undefined;
  readonly #memory: Memory;

  constructor(loop?: Loop, memory: Memory = { states: undefined, bytes: 0 }) {
    this.loop = loop;
    this.#memory = memory;
  }

  inLoop(name: string | undefined, count: number): Frame {
    return new Frame({ name, count, outer: this.loop }, this.#memory);
  }

  /** The state of a step in this pass, made now if there is none. */
  stateOf<T>(key: object, make: () => T): T {
    const states = (this.#memory.states ??= new Map<object, unknown>());
    if (!states.has(key)) states.set(key, make());
    return states.get(key) as T;
  }

  /** Counts memory that stays in use until the pass ends. */
  reserve(run: TraversalRun, bytes: number): void {
    this.#memory.bytes += bytes;
    run.reserve(bytes);
  }

  release(run: TraversalRun): void {
    this.reserve(run, -this.#memory.bytes);
  }
}
