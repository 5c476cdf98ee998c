import type { PlanNode } from '../../../../engine/result.js';
import type { Stoppable } from '../../../../runtime/cancellation.js';
import type { TraversalStrategy } from '../strategies.js';
import type { Token } from '../tokens.js';
import type { ControlSteps } from './control-steps.js';
import type { FilterSteps } from './filter-steps.js';
import type { MapSteps } from './map-steps.js';
import type { MoveSteps } from './move-steps.js';
import type { ChildTraversal, ResultOf, TraversalTypes } from './shapes.js';
import type { StartSteps } from './start-steps.js';
import type { ValueSteps } from './value-steps.js';

/** All steps, where the traversers hold an `E`. Each gives a new traversal, and leaves the one before it as it is. */
export interface TraversalSteps<E, S extends TraversalTypes>
  extends
    StartSteps<S>,
    MoveSteps<E, S>,
    FilterSteps<E, S>,
    MapSteps<E, S>,
    ValueSteps<S>,
    ControlSteps<E, S> {}

/**
 * A Gremlin traversal whose results are `E`s. Nothing runs until a terminal step is called, and each call runs it
 * anew. One that writes is one statement: it runs to its end, and if it fails, nothing of it stays.
 *
 * @example
 * ```ts
 * const friends = await db.g.V().has('Person', 'name', 'Ada').out('KNOWS').values('name').toList();
 * ```
 */
export interface Traversal<E = unknown, S extends TraversalTypes = TraversalTypes>
  extends TraversalSteps<E, S>, ChildTraversal<E>, AsyncIterable<E> {
  /** All results. */
  toList(options?: Stoppable): Promise<E[]>;
  /** The distinct results. */
  toSet(options?: Stoppable): Promise<Set<E>>;
  /** The first result, or `undefined` if there is none. */
  first(options?: Stoppable): Promise<E | undefined>;
  /** The only result. If there are more, or none, it fails with a `TraversalError`: `NOT_ONE`. */
  one(options?: Stoppable): Promise<E>;
  /** Runs it for what it does, and gives no results. */
  iterate(options?: Stoppable): Promise<void>;
  /** The next result of one run, which the first call of this or of {@link hasNext} starts. */
  next(): Promise<IteratorResult<E, null>>;
  /** Whether {@link next} has another result. */
  hasNext(): Promise<boolean>;
  /** The steps as they would be run, with each index that they use. It runs nothing. */
  explain(): Promise<PlanNode>;
  /** Runs it, and gives its steps with how many traversers each gave and how long it took. */
  profile(options?: Stoppable): Promise<PlanNode>;
}

/** A strategy, its class, or its name. */
type Strategy = TraversalStrategy | (abstract new (configuration: never) => TraversalStrategy) | string;

/** Where traversals start: the `g` of a graph, a transaction or a snapshot. Each `with…` gives a new source. */
export interface TraversalSource<S extends TraversalTypes = TraversalTypes> extends StartSteps<S> {
  /** Starts from some values. */
  inject<V>(...values: V[]): Traversal<V, S>;
  /** Starts from the results of some traversals. */
  union<Children extends ChildTraversal[]>(
    ...children: Children
  ): Traversal<ResultOf<Children[number], unknown>, S>;
  /** Gives each traverser a sack. The operator combines the sacks of traversers that a `barrier()` merges. */
  withSack(initial: unknown, merge?: Token<'Operator'>): TraversalSource<S>;
  /** Gives a side effect its first value. The operator says how `aggregate()` adds to it. */
  withSideEffect(name: string, initial: unknown, combine?: Token<'Operator'>): TraversalSource<S>;
  /** Adds strategies. */
  withStrategies(...strategies: Strategy[]): TraversalSource<S>;
  /** Switches strategies off. */
  withoutStrategies(...strategies: Strategy[]): TraversalSource<S>;
  /** With false, traversers that a `barrier()` merges count as one. */
  withBulk(bulk: boolean): TraversalSource<S>;
  /** Does nothing: paths are kept whenever a step needs them. */
  withPath(): TraversalSource<S>;
  /** Sets an option. `'evaluationTimeout'` is a timeout in milliseconds, and others are passed over. */
  with(key: string, value?: unknown): TraversalSource<S>;
  /** Another name of `with`. */
  with_(key: string, value?: unknown): TraversalSource<S>;
}
