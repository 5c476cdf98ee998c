import { LimitError } from '../errors/errors.js';

/** Bounds on what one query may ask for. Past one of them it fails with a `LimitError`. */
export interface Limits {
  /** The characters in a query's text. Default: 16,777,216. */
  readonly queryLength: number;
  /** How deeply expressions, patterns and subqueries may lie inside each other. Default: 250. */
  readonly nestingDepth: number;
  /** The hops that a path with no upper bound, such as `-[*]->`, may reach. Default: `Infinity`. */
  readonly pathHops: number;
  /** The bytes, as the engine estimates them, that one query may hold at a time. Default: 1 GiB, or a third of the heap if that is less. */
  readonly queryMemory: number;
}

/** The limits of a graph that is opened without any, where the heap has 3 GiB or more. */
export const DEFAULT_LIMITS: Limits = {
  queryLength: 2 ** 24,
  nestingDepth: 250,
  pathHops: Infinity,
  queryMemory: 2 ** 30,
};

export function checkQueryLength(length: number, { queryLength }: Limits): void {
  if (length <= queryLength) return;
  throw new LimitError(
    'TOO_LARGE',
    `The query has ${length} characters, and the limit is ${queryLength} (limits.queryLength)`,
  );
}
