import { brand } from '../errors/brand.js';
import type { Structured } from './structured.js';
import { toJsonData } from './to-json.js';

/** The value of a property, as a program reads it. */
export type PropertyValue =
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Float32Array
  | Structured
  | (PropertyValue | null)[]
  | { [key: string]: PropertyValue | null };

/** The properties of a vertex or an edge, as a program reads them. */
export type Properties = Record<string, PropertyValue>;

/** A vertex as it was when it was read. It is plain data: changing it changes nothing in the graph. */
export class Vertex<P extends object = Properties> {
  static {
    brand(this, 'Vertex');
  }

  /** Its id, which no other vertex of the graph has had or will have. */
  readonly id: number;
  /** Its labels, in the order in which they were added. */
  readonly labels: string[];
  /** Its properties. */
  readonly properties: P;

  constructor(id: number, labels: string[], properties: P) {
    this.id = id;
    this.labels = labels;
    this.properties = properties;
  }

  /** Its fields, with the values that JSON lacks written as {@link toJson} writes them. */
  toJSON(): unknown {
    return { id: this.id, labels: this.labels, properties: toJsonData(this.properties) };
  }
}

/** An edge as it was when it was read. It is plain data: changing it changes nothing in the graph. */
export class Edge<P extends object = Properties> {
  static {
    brand(this, 'Edge');
  }

  /** Its id, which no other edge of the graph has had or will have. */
  readonly id: number;
  /** Its label, which openCypher calls its type. */
  readonly label: string;
  /** The id of the vertex that it leaves. */
  readonly source: number;
  /** The id of the vertex that it points to. */
  readonly target: number;
  /** Its properties. */
  readonly properties: P;

  constructor(id: number, label: string, source: number, target: number, properties: P) {
    this.id = id;
    this.label = label;
    this.source = source;
    this.target = target;
    this.properties = properties;
  }

  /** Its fields, with the values that JSON lacks written as {@link toJson} writes them. */
  toJSON(): unknown {
    const { id, label, source, target } = this;
    return { id, label, source, target, properties: toJsonData(this.properties) };
  }
}

/** A walk through the graph. `edges[i]` joins `vertices[i]` and `vertices[i + 1]`, in either direction. */
export class Path {
  static {
    brand(this, 'Path');
  }

  /** Its vertices, from start to end. */
  readonly vertices: Vertex[];
  /** Its edges, from start to end. */
  readonly edges: Edge[];

  constructor(vertices: Vertex[], edges: Edge[]) {
    this.vertices = vertices;
    this.edges = edges;
  }

  /** Its vertices and edges. */
  toJSON(): unknown {
    return { vertices: toJsonData(this.vertices), edges: toJsonData(this.edges) };
  }
}
