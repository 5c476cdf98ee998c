import type { Edge, PropertyValue, Vertex } from '../../../../values/elements.js';
import type { ElementProperty } from '../results.js';
import type { Token } from '../tokens.js';
import type {
  AnyEdge,
  AnyElement,
  AnyVertex,
  At,
  ChildTraversal,
  EdgeLabel,
  EdgeWith,
  Id,
  KeyOf,
  TraversalTypes,
  Unless,
  ValueAt,
} from './shapes.js';
import type { Traversal } from './traversal.js';

/** The steps from elements to other elements, and to their parts. */
export interface MoveSteps<E, S extends TraversalTypes> {
  /** The vertices that its outgoing edges lead to, over some labels or all. */
  out(this: At<E, AnyVertex>, ...labels: EdgeLabel<S>[]): Traversal<Vertex, S>;
  /** The vertices that its incoming edges come from. */
  in(this: At<E, AnyVertex>, ...labels: EdgeLabel<S>[]): Traversal<Vertex, S>;
  /** Another name of `in`. */
  in_(this: At<E, AnyVertex>, ...labels: EdgeLabel<S>[]): Traversal<Vertex, S>;
  /** The vertices at the other end of each of its edges. A self-loop counts twice. */
  both(this: At<E, AnyVertex>, ...labels: EdgeLabel<S>[]): Traversal<Vertex, S>;
  /** Its outgoing edges. */
  outE<Label extends EdgeLabel<S> = never>(
    this: At<E, AnyVertex>,
    ...labels: Label[]
  ): Traversal<Unless<EdgeWith<S, Label>, Edge>, S>;
  /** Its incoming edges. */
  inE<Label extends EdgeLabel<S> = never>(
    this: At<E, AnyVertex>,
    ...labels: Label[]
  ): Traversal<Unless<EdgeWith<S, Label>, Edge>, S>;
  /** All its edges. A self-loop comes twice. */
  bothE<Label extends EdgeLabel<S> = never>(
    this: At<E, AnyVertex>,
    ...labels: Label[]
  ): Traversal<Unless<EdgeWith<S, Label>, Edge>, S>;
  /** The vertex that the edge leaves. */
  outV(this: At<E, AnyEdge>): Traversal<Vertex, S>;
  /** The vertex that the edge points to. */
  inV(this: At<E, AnyEdge>): Traversal<Vertex, S>;
  /** Both ends of the edge. */
  bothV(this: At<E, AnyEdge>): Traversal<Vertex, S>;
  /** The end of the edge that the traverser did not come from. */
  otherV(this: At<E, AnyEdge>): Traversal<Vertex, S>;
  /** `out()`, `in()` or `both()`, by a direction. */
  to(this: At<E, AnyVertex>, direction: Token<'Direction'>, ...labels: EdgeLabel<S>[]): Traversal<Vertex, S>;
  /** After `addE()`, the vertex that the edge points to. After a path step, the label at which the path ends. */
  to(end: Id | ChildTraversal): Traversal<E, S>;
  /** After `addE()`, the vertex that the edge leaves. After a path step, the label at which the path starts. */
  from(start: Id | ChildTraversal): Traversal<E, S>;
  /** Another name of `from`. */
  from_(start: Id | ChildTraversal): Traversal<E, S>;
  /** `outE()`, `inE()` or `bothE()`, by a direction. */
  toE(this: At<E, AnyVertex>, direction: Token<'Direction'>, ...labels: EdgeLabel<S>[]): Traversal<Edge, S>;
  /** `outV()`, `inV()` or `bothV()`, by a direction. */
  toV(this: At<E, AnyEdge>, direction: Token<'Direction'>): Traversal<Vertex, S>;
  /** The id of an element. */
  id(): Traversal<number, S>;
  /** The label of an edge, or the first label of a vertex. */
  label(): Traversal<string, S>;
  /** The values of some properties, or of all. A type argument says what they are. */
  values<V = never, Key extends KeyOf<E> = KeyOf<E>>(
    this: At<E, AnyElement | Map<unknown, unknown>>,
    ...keys: Key[]
  ): Traversal<Unless<V, ValueAt<E, Key>>, S>;
  /** Some properties, or all. */
  properties<Key extends KeyOf<E> = KeyOf<E>>(
    this: At<E, AnyElement>,
    ...keys: Key[]
  ): Traversal<ElementProperty<ValueAt<E, Key>>, S>;
  /** The key of a property. */
  key(): Traversal<string, S>;
  /** The value of a property. */
  value(): Traversal<E extends ElementProperty<infer V> ? V : PropertyValue, S>;
  /** The element that has a property. */
  element(): Traversal<Vertex | Edge, S>;
  /** A map of some properties, or of all. Each value of a vertex comes in a list. `true` adds the id and the label. */
  valueMap(
    this: At<E, AnyElement>,
    ...keys: KeyOf<E>[] | [tokens: boolean, ...keys: KeyOf<E>[]]
  ): Traversal<Map<string | Token, unknown>, S>;
  /** A map from keys to properties. */
  propertyMap(this: At<E, AnyElement>, ...keys: KeyOf<E>[]): Traversal<Map<string, unknown>, S>;
  /** A map of the id, the label, the ends of an edge, and some properties or all. */
  elementMap(this: At<E, AnyElement>, ...keys: KeyOf<E>[]): Traversal<Map<string | Token, unknown>, S>;
}
