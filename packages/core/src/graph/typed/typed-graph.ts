import type { TraversalSource } from '../../languages/gremlin/builder/types/traversal.js';
import type { Edge, Vertex } from '../../values/elements.js';
import type { IntegerMode } from '../../values/from-js.js';
import type { Graph } from '../graph.js';
import type { EdgeFilter, VertexFilter } from '../reads.js';
import type { Snapshot } from '../snapshot.js';
import type { Transaction } from '../transaction.js';
import type { Flat, GraphTypes, LabelTypes, Schema, TypesOf } from './schema.js';

type VertexLabel<Types extends GraphTypes> = keyof Types['vertex'] & string;
type EdgeLabel<Types extends GraphTypes> = keyof Types['edge'] & string;

/** Without this, the compiler would let anything pass for a type that declares no properties. */
type Exact<Shape> = keyof Shape extends never ? Record<string, never> : Shape;

/** The properties of a new element. They may be left out unless one is required. */
type Given<Shape> = Record<never, never> extends Shape ? [properties?: Exact<Shape>] : [properties: Shape];

type Some<Label extends LabelTypes> = Exact<Partial<Label['write']>>;

/** What all of several labels have together. */
type Joined<Label extends LabelTypes, Use extends keyof LabelTypes> = (
  Label extends unknown ? (shape: Label[Use]) => void : never
) extends (shape: infer All) => void
  ? Flat<All> & object
  : never;

/** The reading calls that a schema types. */
export interface TypedReads<Types extends GraphTypes> {
  /** The vertices of a declared label. */
  vertices<Label extends VertexLabel<Types>>(filter: {
    readonly label: Label;
    readonly where?: Some<Types['vertex'][Label]>;
  }): AsyncIterableIterator<Vertex<Types['vertex'][Label]['read']>>;
  /** The vertices of any label. */
  vertices(filter?: VertexFilter & { readonly label?: undefined }): AsyncIterableIterator<Vertex>;

  /** The edges of a declared label. */
  edges<Label extends EdgeLabel<Types>>(
    filter: Pick<EdgeFilter, 'source' | 'target'> & {
      readonly label: Label;
      readonly where?: Some<Types['edge'][Label]>;
    },
  ): AsyncIterableIterator<Edge<Types['edge'][Label]['read']>>;
  /** The edges of any label. */
  edges(filter?: EdgeFilter & { readonly label?: undefined }): AsyncIterableIterator<Edge>;
}

/** The writing calls that a schema types. */
export interface TypedWrites<Types extends GraphTypes> {
  /** Adds a vertex with several declared labels. */
  addVertex<Label extends VertexLabel<Types>>(
    labels: readonly Label[],
    ...properties: Given<Joined<Types['vertex'][Label], 'write'>>
  ): Promise<Vertex<Joined<Types['vertex'][Label], 'read'>>>;
  /** Adds a vertex of a declared label. */
  addVertex<Label extends VertexLabel<Types>>(
    label: Label,
    ...properties: Given<Types['vertex'][Label]['write']>
  ): Promise<Vertex<Types['vertex'][Label]['read']>>;

  /** Adds an edge of a declared label. */
  addEdge<Label extends EdgeLabel<Types>>(
    sourceId: number,
    targetId: number,
    label: Label,
    ...properties: Given<Types['edge'][Label]['write']>
  ): Promise<Edge<Types['edge'][Label]['read']>>;

  /** Merges properties into the vertex that has a declared label and a key, or adds such a vertex. */
  upsertVertex<Label extends VertexLabel<Types>>(
    label: Label,
    key: Some<Types['vertex'][Label]>,
    properties?: Some<Types['vertex'][Label]>,
  ): Promise<Vertex<Types['vertex'][Label]['read']>>;

  /** Merges properties into the edge that has these ends and a declared label, or adds such an edge. */
  upsertEdge<Label extends EdgeLabel<Types>>(
    sourceId: number,
    targetId: number,
    label: Label,
    properties?: Some<Types['edge'][Label]>,
  ): Promise<Edge<Types['edge'][Label]['read']>>;
}

/**
 * A {@link Graph} whose labels and properties the compiler knows: `TypedGraph<typeof schema>`. It can stand
 * wherever a plain one is taken, and as one it takes any label.
 */
export interface TypedGraph<S extends Schema, Integers extends IntegerMode = 'number'> extends Graph {
  readonly g: TraversalSource<TypesOf<S, Integers>> & TraversalSource;
  vertices: TypedReads<TypesOf<S, Integers>>['vertices'];
  edges: TypedReads<TypesOf<S, Integers>>['edges'];
  addVertex: TypedWrites<TypesOf<S, Integers>>['addVertex'];
  addEdge: TypedWrites<TypesOf<S, Integers>>['addEdge'];
  upsertVertex: TypedWrites<TypesOf<S, Integers>>['upsertVertex'];
  upsertEdge: TypedWrites<TypesOf<S, Integers>>['upsertEdge'];
  transaction<T>(work: (tx: TypedTransaction<S, Integers>) => T | Promise<T>): Promise<T>;
  begin(): Promise<TypedTransaction<S, Integers>>;
  snapshot(): Promise<TypedSnapshot<S, Integers>>;
}

/** A {@link Transaction} of a {@link TypedGraph}. */
export interface TypedTransaction<
  S extends Schema,
  Integers extends IntegerMode = 'number',
> extends Transaction {
  readonly g: TraversalSource<TypesOf<S, Integers>> & TraversalSource;
  vertices: TypedReads<TypesOf<S, Integers>>['vertices'];
  edges: TypedReads<TypesOf<S, Integers>>['edges'];
  addVertex: TypedWrites<TypesOf<S, Integers>>['addVertex'];
  addEdge: TypedWrites<TypesOf<S, Integers>>['addEdge'];
  upsertVertex: TypedWrites<TypesOf<S, Integers>>['upsertVertex'];
  upsertEdge: TypedWrites<TypesOf<S, Integers>>['upsertEdge'];
}

/** A {@link Snapshot} of a {@link TypedGraph}. */
export interface TypedSnapshot<S extends Schema, Integers extends IntegerMode = 'number'> extends Snapshot {
  readonly g: TraversalSource<TypesOf<S, Integers>> & TraversalSource;
  vertices: TypedReads<TypesOf<S, Integers>>['vertices'];
  edges: TypedReads<TypesOf<S, Integers>>['edges'];
}
