import type { Predicate } from '../predicates.js';
import type { Token } from '../tokens.js';
import type {
  AnyEdge,
  AnyElement,
  At,
  ChildTraversal,
  Id,
  KeyOf,
  MergeMap,
  ResultOf,
  TraversalTypes,
  ValueAt,
  Written,
} from './shapes.js';
import type { Traversal } from './traversal.js';

/** The steps that branch, loop, write or have side effects, and the modulators. */
export interface ControlSteps<E, S extends TraversalTypes> {
  /** All results of some traversals. */
  union<Children extends ChildTraversal[]>(
    ...children: Children
  ): Traversal<ResultOf<Children[number], E>, S>;
  /** The results of the first traversal that has any. */
  coalesce<Children extends ChildTraversal[]>(
    ...children: Children
  ): Traversal<ResultOf<Children[number], E>, S>;
  /** The results of a traversal, or the object itself if there are none. */
  optional<Child extends ChildTraversal>(child: Child): Traversal<E | ResultOf<Child, E>, S>;
  /** Runs a traversal for each traverser alone. */
  local<Child extends ChildTraversal>(child: Child): Traversal<ResultOf<Child, E>, S>;
  /** One traversal where a test passes, and another, or none, where it does not. */
  choose<Then extends ChildTraversal, Else extends ChildTraversal = ChildTraversal<never>>(
    test: ChildTraversal | Predicate,
    then: Then,
    otherwise?: Else,
  ): Traversal<ResultOf<Then | Else, E>, S>;
  /** Takes the first `option()` that fits what a traversal or a token gives. */
  choose<V = unknown>(choice: ChildTraversal | Token<'T'>): Traversal<V, S>;
  /** Takes every `option()` that fits what a traversal gives. */
  branch<V = unknown>(choice: ChildTraversal): Traversal<V, S>;
  /** Passes a traversal again and again. `times()`, `until()` and `emit()` say how long, and what comes out. */
  repeat<Child extends ChildTraversal>(
    ...args: [body: Child] | [name: string, body: Child]
  ): Traversal<E | ResultOf<Child, E>, S>;
  /** Ends a `repeat()` after some rounds. */
  times(count: number): Traversal<E, S>;
  /** Ends a `repeat()` for the traversers that pass a test. Before it, the test comes before each round. */
  until(test: ChildTraversal | Predicate): Traversal<E, S>;
  /** Also gives the traversers of each round of a `repeat()`, or those that pass a test. */
  emit(test?: ChildTraversal | Predicate): Traversal<E, S>;
  /** Says what the step before it goes by: a key, a token or a traversal; after `order()`, also which way. */
  by(what?: string | Token | ChildTraversal, order?: Token<'Order'>): Traversal<E, S>;
  /** A branch of `choose()` or `branch()`, or an option of `mergeV()` or `mergeE()`. */
  option(key: unknown, value: MergeMap | Id, cardinality?: Token<'Cardinality'>): Traversal<E, S>;
  /** Sets one of the `WithOptions` for the step before it. */
  with(key: string, value?: unknown): Traversal<E, S>;
  /** Another name of `with`. */
  with_(key: string, value?: unknown): Traversal<E, S>;
  /** Gives the current object some labels, by which later steps find it. */
  as(...labels: string[]): Traversal<E, S>;
  /** Adds some values to the stream. */
  inject<V>(...values: V[]): Traversal<E | V, S>;
  /** Gathers all objects into a side effect, before any goes on. */
  aggregate(sideEffect: string): Traversal<E, S>;
  /** Gathers edges, with their ends, into a side effect. */
  subgraph(this: At<E, AnyEdge>, sideEffect: string): Traversal<E, S>;
  /** Waits for all traversers, and gives a side effect, or a map of several. */
  cap<V = unknown>(...sideEffects: string[]): Traversal<V, S>;
  /** The traverser's sack. */
  sack<V = unknown>(): Traversal<V, S>;
  /** Combines the sack with the object, or with what a `by()` gives. */
  sack(operator: Token<'Operator'>): Traversal<E, S>;
  /** Runs a traversal for what it does, and goes on with the object. */
  sideEffect(child: ChildTraversal): Traversal<E, S>;
  /** Holds traversers back, all or up to a number, and merges those that are equal. */
  barrier(size?: number | Token<'Barrier'>): Traversal<E, S>;
  /** Fails if a traverser gets here. */
  fail(message?: string): Traversal<E, S>;
  /** Sets a property. A null removes it. */
  property<Key extends KeyOf<E>>(
    this: At<E, AnyElement>,
    key: Key,
    value: Written<ValueAt<E, Key>> | ChildTraversal | null,
  ): Traversal<E, S>;
  /** Sets a property, with the cardinality that every property has. */
  property<Key extends KeyOf<E>>(
    this: At<E, AnyElement>,
    cardinality: Token<'Cardinality'>,
    key: Key,
    value: Written<ValueAt<E, Key>> | ChildTraversal | null,
  ): Traversal<E, S>;
  /** Sets the property whose key a traversal gives, or the label of a new vertex. */
  property(this: At<E, AnyElement>, key: Token<'T'> | ChildTraversal, value: unknown): Traversal<E, S>;
  /** Sets several properties. */
  property(
    this: At<E, AnyElement>,
    ...args: [values: MergeMap] | [cardinality: Token<'Cardinality'>, values: MergeMap]
  ): Traversal<E, S>;
  /** Removes vertices with their edges, edges, or properties. */
  drop(): Traversal<E, S>;
}
