import type { Predicate } from '../predicates.js';
import type { Token } from '../tokens.js';
import type {
  ChildTraversal,
  Ids,
  KeyOf,
  Labelled,
  LabelOf,
  Tested,
  TraversalTypes,
  ValueAt,
} from './shapes.js';
import type { Traversal } from './traversal.js';

/** The steps that let some traversers pass. */
export interface FilterSteps<E, S extends TraversalTypes> {
  /** Keeps the elements that have a property, with a value that equals or passes a test if there is one. */
  has<Key extends KeyOf<E>>(key: Key, test?: Tested<ValueAt<E, Key>>): Traversal<E, S>;
  /** Keeps the elements whose id or label equals or passes a test. */
  has(token: Token<'T'>, test: unknown): Traversal<E, S>;
  /** Keeps the elements that have a label, and a property that equals or passes a test. */
  has<Label extends LabelOf<E, S>, Key extends KeyOf<Labelled<E, S, Label>>>(
    label: Label,
    key: Key,
    test: Tested<ValueAt<Labelled<E, S, Label>, Key>>,
  ): Traversal<Labelled<E, S, Label>, S>;
  /** Keeps the elements that have any of some labels. */
  hasLabel<Label extends LabelOf<E, S>>(...labels: Label[]): Traversal<Labelled<E, S, Label>, S>;
  /** Keeps the elements that have a label that passes a test. */
  hasLabel(test: Predicate): Traversal<E, S>;
  /** Keeps the elements that have one of some ids. */
  hasId(...ids: Ids | [Predicate]): Traversal<E, S>;
  /** Keeps the properties that have one of some keys. */
  hasKey(...keys: string[] | [Predicate]): Traversal<E, S>;
  /** Keeps the properties that have one of some values. */
  hasValue(...values: unknown[]): Traversal<E, S>;
  /** Keeps the elements that lack a property. */
  hasNot(key: KeyOf<E>): Traversal<E, S>;
  /** Keeps what equals a value or passes a predicate. */
  is(test: unknown): Traversal<E, S>;
  /** Keeps the traversers for which a traversal has a result. */
  filter(test: ChildTraversal | Predicate): Traversal<E, S>;
  /** As `filter()`, but labels in the traversal, and the operands of the predicate, name earlier steps. */
  where(test: ChildTraversal | Predicate): Traversal<E, S>;
  /** Compares the object that has a label with those that the predicate names. */
  where(label: string, test: Predicate): Traversal<E, S>;
  /** Keeps the traversers for which all traversals have a result. Without any, it joins the steps on its two sides. */
  and(...tests: ChildTraversal[]): Traversal<E, S>;
  /** Keeps the traversers for which any traversal has a result. Without any, it joins the steps on its two sides. */
  or(...tests: ChildTraversal[]): Traversal<E, S>;
  /** Keeps the traversers for which a traversal has no result. */
  not(test: ChildTraversal): Traversal<E, S>;
  /** Keeps the lists of which all members pass. */
  all(test: Predicate): Traversal<E, S>;
  /** Keeps the lists of which any member passes. */
  any(test: Predicate): Traversal<E, S>;
  /** Keeps the lists of which no member passes. */
  none(test: Predicate): Traversal<E, S>;
  /** Drops repeats: of the object, or of the objects that have some labels. */
  dedup(...labels: string[]): Traversal<E, S>;
  /** With `Scope.local`, makes a set of each collection. */
  dedup(scope: Token<'Scope'>, ...labels: string[]): Traversal<unknown, S>;
  /** Keeps the first few. */
  limit(...args: [count: number] | [scope: Token<'Scope'>, count: number]): Traversal<E, S>;
  /** Drops the first few. */
  skip(...args: [count: number] | [scope: Token<'Scope'>, count: number]): Traversal<E, S>;
  /** Keeps those from `low` up to, but without, `high`. A `high` of -1 is no end. */
  range(
    ...args: [low: number, high: number] | [scope: Token<'Scope'>, low: number, high: number]
  ): Traversal<E, S>;
  /** Keeps the last few, or the last one. */
  tail(...args: [count?: number] | [scope: Token<'Scope'>, count?: number]): Traversal<E, S>;
  /** Keeps a few, chosen at random. A `by()` gives their weights. */
  sample(...args: [count: number] | [scope: Token<'Scope'>, count: number]): Traversal<E, S>;
  /** Keeps each with a probability. */
  coin(probability: number): Traversal<E, S>;
  /** Keeps those that come within some milliseconds of the first, and then ends the work without an error. */
  timeLimit(milliseconds: number): Traversal<E, S>;
  /** Keeps the traversers that have been nowhere twice. */
  simplePath(): Traversal<E, S>;
  /** Keeps the traversers that have been somewhere twice. */
  cyclicPath(): Traversal<E, S>;
  /** Keeps nothing. */
  discard(): Traversal<E, S>;
}
