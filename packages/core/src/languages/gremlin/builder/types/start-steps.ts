import type { Edge, Vertex } from '../../../../values/elements.js';
import type {
  ChildTraversal,
  EdgeLabel,
  EdgeWith,
  Ids,
  MergeMap,
  TraversalTypes,
  VertexLabel,
  VertexWith,
} from './shapes.js';
import type { Traversal } from './traversal.js';

declare const LABELS: unique symbol;

/** The `g` of a typed graph is also an untyped source. Asking `this` keeps that one from taking any label. */
type Declared<Steps extends { readonly [LABELS]?: unknown }> = NonNullable<Steps[typeof LABELS]>;

/** The steps that can start a traversal. They can also follow a step, and then run for each traverser. */
export interface StartSteps<S extends TraversalTypes> {
  /** @hidden */
  readonly [LABELS]?: { vertex: VertexLabel<S>; edge: EdgeLabel<S> };
  /** The vertices with some ids, or all. An id that no vertex has gives nothing. */
  V(...ids: Ids): Traversal<Vertex, S>;
  /** The edges with some ids, or all. */
  E(...ids: Ids): Traversal<Edge, S>;
  /** Adds a vertex with a label. */
  addV<Label extends Declared<this>['vertex']>(label: Label): Traversal<VertexWith<S, Label>, S>;
  /** Adds a vertex with the label that a traversal gives, or with `vertex`. */
  addV(label?: ChildTraversal): Traversal<Vertex, S>;
  /** Adds an edge. An end that no `from()` or `to()` names is the current vertex. */
  addE<Label extends Declared<this>['edge']>(label: Label): Traversal<EdgeWith<S, Label>, S>;
  /** Adds an edge with the label that a traversal gives. */
  addE(label: ChildTraversal): Traversal<Edge, S>;
  /** The vertices that fit a map, or else a new one. Without a map, the traverser holds it. */
  mergeV(search?: MergeMap): Traversal<Vertex, S>;
  /** The edges that fit a map, or else a new one. Without a map, the traverser holds it. */
  mergeE(search?: MergeMap): Traversal<Edge, S>;
}
