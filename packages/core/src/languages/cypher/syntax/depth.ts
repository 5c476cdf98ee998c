import { LimitError } from '../../../errors/errors.js';

/** One level of nesting weighs as much as this many links of a chain such as `a + b + c`. */
const LINKS_IN_A_LEVEL = 5;

/**
 * Holds the height of the syntax tree to a limit, so that whatever walks it, or the IR that is
 * made from it, may recurse.
 */
export class Depth {
  readonly #levels: number;
  #current = 0;
  /** The depth of the deepest leaf in the subtree that is being parsed. */
  #deepest = 0;

  constructor(levels: number) {
    this.#levels = levels;
  }

  /** Starts a subtree that lies some levels further down. Its result is for `leave`. */
  enter(levels: 0 | 1): number {
    const around = this.#deepest;
    this.#current += levels * LINKS_IN_A_LEVEL;
    this.#reach(this.#current);
    return around;
  }

  leave(levels: 0 | 1, around: number): void {
    this.#current -= levels * LINKS_IN_A_LEVEL;
    this.#deepest = Math.max(this.#deepest, around);
  }

  nested<T>(parse: () => T): T {
    const around = this.enter(1);
    const result = parse();
    this.leave(1, around);
    return result;
  }

  /** Counts a node that is put on top of the current subtree. */
  link(): void {
    this.#reach(this.#deepest + 1);
  }

  #reach(depth: number): void {
    this.#deepest = depth;
    if (depth <= this.#levels * LINKS_IN_A_LEVEL) return;
    throw new LimitError(
      'TOO_DEEP',
      `The query is nested more than ${this.#levels} levels deep (limits.nestingDepth)`,
    );
  }
}

/** Covers a limit that has been set higher than the call stack can go. */
export function guardStack<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error && /call stack size|too much recursion/.test(error.message))) throw error;
    throw new LimitError('TOO_DEEP', 'The query is nested too deeply for the call stack', { cause: error });
  }
}
