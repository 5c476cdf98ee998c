import type { NeighborDirection, Stoppable } from '@edgewise/core';
import { ANYTHING, oneOf, type Rule, STRING } from '@edgewise/core/internal';
import type { Progress } from './job.js';

/** How a run is stopped and followed. */
export interface RunOptions extends Stoppable {
  /** Called now and then during a run, and when it ends. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The part of a graph that an algorithm sees. */
export interface AlgorithmOptions extends RunOptions {
  /** Only vertices with this label, or one of these, and the edges between them. */
  readonly vertexLabel?: string | readonly string[];
  /** Only edges with this label, or one of these. */
  readonly edgeLabel?: string | readonly string[];
  /** Follows edges from source to target (`'out'`), backwards (`'in'`), or each way (`'both'`). */
  readonly direction?: NeighborDirection;
}

/** The options of an algorithm that can weigh edges. */
export interface WeightedOptions extends AlgorithmOptions {
  /** The property that holds the weight of each edge: a finite number from 0 up. Without it, each weighs 1. */
  readonly weight?: string;
  /** The weight of an edge that lacks the property. Without it, such an edge is an error. */
  readonly defaultWeight?: number;
}

/** The options of an algorithm that improves its values round by round. */
export interface IterationOptions extends WeightedOptions {
  /** The most rounds. Default: 100. */
  readonly iterations?: number;
  /** Stops once a round changes the values by less than this in sum. Default: 1e-9. */
  readonly tolerance?: number;
}

/** A rule for each option but those of {@link RunOptions}, which a query has no use for. */
export type Rules<Options> = Readonly<Record<Exclude<keyof Options, keyof RunOptions>, Rule>>;

const isWhole = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isId = (value: unknown): boolean => isWhole(typeof value === 'bigint' ? Number(value) : value);

export const WHOLE: Rule = { expected: 'a whole number from 0 up', test: isWhole };
export const BOUND: Rule = { ...WHOLE, test: (value) => value === Infinity || isWhole(value) };
export const VERTEX: Rule = { expected: 'the id of a vertex', test: isId };
export const VERTICES: Rule = {
  expected: 'a list with the id of at least one vertex',
  test: (value) => Array.isArray(value) && value.length > 0 && value.every(isId),
};
export const FINITE: Rule = {
  expected: 'a finite number from 0 up',
  test: (value) => Number.isFinite(value) && (value as number) >= 0,
};
export const COST_BOUND: Rule = {
  expected: 'a number from 0 up',
  test: (value) => value === Infinity || FINITE.test(value),
};
const LABELS: Rule = {
  expected: 'a label or a list of labels',
  test: (value) => [value].flat().every(STRING.test),
};

export const RUN_RULES: Readonly<Record<keyof RunOptions, Rule>> = {
  timeout: ANYTHING,
  signal: ANYTHING,
  onProgress: { expected: 'a function', test: (value) => typeof value === 'function' },
};
export const RULES: Rules<AlgorithmOptions> = {
  vertexLabel: LABELS,
  edgeLabel: LABELS,
  direction: oneOf('out', 'in', 'both'),
};
export const WEIGHTED_RULES: Rules<WeightedOptions> = { ...RULES, weight: STRING, defaultWeight: FINITE };
export const ITERATION_RULES: Rules<IterationOptions> = {
  ...WEIGHTED_RULES,
  iterations: WHOLE,
  tolerance: FINITE,
};

export const ITERATION_DEFAULTS = { iterations: 100, tolerance: 1e-9 } as const;
