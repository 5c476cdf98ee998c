import type { TraversalPath, Tree } from '../results.js';
import type { Token } from '../tokens.js';
import type { ChildTraversal, Held, MemberOf, ResultOf, TraversalTypes, Unless } from './shapes.js';
import type { Traversal } from './traversal.js';

/** The steps that make something new of each traverser, or of all together. */
export interface MapSteps<E, S extends TraversalTypes> {
  /** Changes nothing. */
  identity(): Traversal<E, S>;
  /** A value, in place of each object. */
  constant<V>(value: V): Traversal<V, S>;
  /** The first result of a traversal. */
  map<Child extends ChildTraversal>(child: Child): Traversal<ResultOf<Child, E>, S>;
  /** All results of a traversal. */
  flatMap<Child extends ChildTraversal>(child: Child): Traversal<ResultOf<Child, E>, S>;
  /** The members of a collection, or the entries of a map. */
  unfold<V = never>(): Traversal<Unless<V, MemberOf<E>>, S>;
  /** The members of a collection, each with its position. */
  index(): Traversal<unknown, S>;
  /** Where the traverser has been. */
  path(): Traversal<TraversalPath, S>;
  /** The object that a label, a key or a side effect names; or the keys or the values of a map. */
  select<V = unknown>(
    ...args:
      | [name: string | ChildTraversal | Token<'Column' | 'T'>]
      | [pop: Token<'Pop'>, name: string | ChildTraversal]
  ): Traversal<V, S>;
  /** A map of the objects that some names stand for. */
  select<V = unknown>(
    first: string | Token<'Pop'>,
    second: string,
    ...others: string[]
  ): Traversal<Map<string, V>, S>;
  /** A map with some keys, whose values the `by()` modulators give in turn. */
  project<V = unknown>(...keys: string[]): Traversal<Map<string, V>, S>;
  /** The ways to bind the labels of some patterns so that all of them hold. */
  match<V = unknown>(...patterns: ChildTraversal[]): Traversal<Map<string, V>, S>;
  /** Computes a float. `_` is the current object, and other names are as in `select()`. */
  math(expression: string): Traversal<number, S>;
  /** How often the traverser has passed the body of the nearest `repeat()`, or of a named one. */
  loops(name?: string): Traversal<number, S>;
  /** Sorts, by the `by()` modulators if there are any. */
  order(scope?: Token<'Scope'>): Traversal<E, S>;
  /** How many there are. */
  count(scope?: Token<'Scope'>): Traversal<number, S>;
  /** Their sum. */
  sum(scope?: Token<'Scope'>): Traversal<number, S>;
  /** Their mean. */
  mean(scope?: Token<'Scope'>): Traversal<number, S>;
  /** The least. */
  min(scope?: Token<'Scope'>): Traversal<MemberOf<E>, S>;
  /** The greatest. */
  max(scope?: Token<'Scope'>): Traversal<MemberOf<E>, S>;
  /** One list of all. */
  fold(): Traversal<Held<E>[], S>;
  /** Combines all with an operator, starting from a seed. */
  fold<V>(seed: V, operator: Token<'Operator'>): Traversal<V, S>;
  /** One map of groups. The first `by()` gives their keys, and the second their values. */
  group<Key = unknown, V = unknown>(): Traversal<Map<Key, V>, S>;
  /** Gathers groups into a side effect. */
  group(sideEffect: string): Traversal<E, S>;
  /** One map of how often each object comes, or what a `by()` gives for it. */
  groupCount<Key = unknown>(): Traversal<Map<Key, number>, S>;
  /** Counts into a side effect. */
  groupCount(sideEffect: string): Traversal<E, S>;
  /** One tree of all paths. */
  tree(): Traversal<Tree, S>;
  /** Gathers paths into a side effect. */
  tree(sideEffect: string): Traversal<E, S>;
}
