import type { Edge, PropertyValue, Vertex } from '../../../values/elements.js';
import { toJsonData } from '../../../values/to-json.js';

/** What `path()` gives: the objects that a traverser has been at. */
export class TraversalPath {
  /** For each object, its step labels. */
  readonly labels: string[][];
  /** The objects, first to last. */
  readonly objects: unknown[];

  constructor(labels: string[][], objects: unknown[]) {
    this.labels = labels;
    this.objects = objects;
  }

  /** Its labels and objects, with the values that JSON lacks written as `toJson` writes them. */
  toJSON(): unknown {
    return { labels: this.labels, objects: toJsonData(this.objects) };
  }
}

/** What `properties()` gives. */
export interface ElementProperty<Value = PropertyValue> {
  /** Its key. */
  key: string;
  /** Its value. */
  value: Value;
}

/** What `subgraph()` gathers. */
export interface Subgraph {
  /** The ends of the edges. */
  vertices: Vertex[];
  /** The edges. */
  edges: Edge[];
}

/** What `tree()` gives: each object with the tree of those that followed it. */
export type Tree = Map<unknown, Tree>;
