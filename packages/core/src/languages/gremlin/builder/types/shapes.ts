// What the compiler works out about the traversers at each step.
import type { Edge, Properties, PropertyValue, Vertex } from '../../../../values/elements.js';
import type { Float } from '../../../../values/float.js';
import type { ZonedDateTime } from '../../../../values/temporal/zoned-date-time.js';
import type { Bytecode } from '../bytecode.js';
import type { Predicate } from '../predicates.js';

/** The labels of a graph with their properties, as far as traversals need them. A `GraphTypes` is one. */
export interface TraversalTypes {
  /** By the label of a vertex. */
  vertex: Record<string, Record<'read', Properties>>;
  /** By the label of an edge. */
  edge: Record<string, Record<'read', Properties>>;
}

declare const RESULT: unique symbol;

/** A traversal as the argument of a step. `R` is what it gives: `never` if that is what it was given. */
export interface ChildTraversal<R = unknown> extends Bytecode {
  /** @hidden */
  readonly [RESULT]?: readonly [R];
}

/** What some children give, where their parent is at an `E`. */
export type ResultOf<Child, E> =
  Child extends ChildTraversal<infer R> ? ([R] extends [never] ? E : R) : never;

/** The `this` of a step that works on `Needed`. It cannot be met if the traversers are known to hold something else. */
export type At<E, Needed> = unknown extends E
  ? unknown
  : [E] extends [never]
    ? unknown
    : [Extract<E, Needed>] extends [never]
      ? { 'this step cannot follow the one before it': Needed }
      : unknown;

export type AnyVertex = Vertex<object>;
export type AnyEdge = Edge<object>;
export type AnyElement = AnyVertex | AnyEdge;

export type VertexLabel<S extends TraversalTypes> = keyof S['vertex'] & string;
export type EdgeLabel<S extends TraversalTypes> = keyof S['edge'] & string;

/** The labels that an `E` may have. */
export type LabelOf<E, S extends TraversalTypes> = [E] extends [never]
  ? string
  : E extends AnyVertex
    ? VertexLabel<S>
    : E extends AnyEdge
      ? EdgeLabel<S>
      : string;

export type VertexWith<S extends TraversalTypes, Label> =
  Label extends VertexLabel<S> ? Vertex<S['vertex'][Label]['read']> : Vertex;
export type EdgeWith<S extends TraversalTypes, Label> =
  Label extends EdgeLabel<S> ? Edge<S['edge'][Label]['read']> : Edge;

/** An `E` that is known to have a label. */
export type Labelled<E, S extends TraversalTypes, Label> = E extends AnyVertex
  ? VertexWith<S, Label>
  : E extends AnyEdge
    ? EdgeWith<S, Label>
    : E;

type PropertiesOf<E> = [E] extends [never]
  ? Properties
  : E extends { properties: infer Found }
    ? Found
    : Properties;
type KeysIn<Shape> = Shape extends unknown ? keyof Shape & string : never;
type ValueIn<Shape, Key> = Shape extends unknown
  ? Key extends keyof Shape
    ? NonNullable<Shape[Key]>
    : never
  : never;

/** The property keys of an `E`, and the values under some of them. */
export type KeyOf<E> = KeysIn<PropertiesOf<E>>;
export type ValueAt<E, Key> = ValueIn<PropertiesOf<E>, Key>;

/** What a program may give for a value that it reads as `V`. */
export type Written<V> = PropertyValue extends V
  ? unknown
  : V | (V extends number | bigint ? number | bigint | Float : V extends ZonedDateTime ? Date : never);

/** What a value that is read as `V` may be tested with. */
export type Tested<V> = Written<V> | Predicate<Written<V>> | ChildTraversal;

/** `Given`, if a type argument has said so, and else `Known`. */
export type Unless<Given, Known> = [Given] extends [never] ? Known : Given;

/** What `unfold()` gives. */
export type MemberOf<E> = [E] extends [never]
  ? unknown
  : E extends readonly (infer Member)[] | Set<infer Member>
    ? Member
    : E extends { objects: unknown[] }
      ? unknown
      : E;

/** What the traversers hold, where a step gives them on in another shape. */
export type Held<E> = [E] extends [never] ? unknown : E;

/** An element, or its id. */
export type Id = number | bigint | string | AnyElement | null;
export type Ids = readonly (Id | readonly Id[])[];

/** What `mergeV()` and `mergeE()` search for or write. `T.label` and the ends of an edge need a `Map`. */
export type MergeMap =
  ReadonlyMap<unknown, unknown> | Readonly<Record<string, unknown>> | ChildTraversal | null;
