import type { TraversalRun } from './traversal-run.js';

/** How often the body of a `repeat()` has been passed, and the same for those around it. */
export interface Loop {
  readonly name: string | undefined;
  readonly count: number;
  readonly outer: Loop | undefined;
}

interface Memory {
  notes: Map<object, unknown> | undefined;
  bytes: number;
}

/**
 * What the steps of one pass share. A child that runs for one traverser has a frame of its own. The rounds of
 * a `repeat()` differ in their loop and share their memory, which is why `dedup()` remembers earlier rounds.
 */
export class Frame {
  readonly loop: Loop | undefined;
  readonly #memory: Memory;

  constructor(loop?: Loop, memory: Memory = { notes: undefined, bytes: 0 }) {
    this.loop = loop;
    this.#memory = memory;
  }

  inLoop(name: string | undefined, count: number): Frame {
    return new Frame({ name, count, outer: this.loop }, this.#memory);
  }

  /** What has been noted for a step, made now if there is nothing. */
  note<T>(key: object, make: () => T): T {
    const notes = (this.#memory.notes ??= new Map<object, unknown>());
    if (!notes.has(key)) notes.set(key, make());
    return notes.get(key) as T;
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
