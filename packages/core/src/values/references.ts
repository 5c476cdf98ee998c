import { TYPE } from './value.js';

/** A vertex inside a query. Its labels and properties are read when they are asked for. */
export class VertexRef {
  /** The id of the vertex. */
  readonly id: number;

  constructor(id: number) {
    this.id = id;
  }

  /** @hidden */
  get [TYPE](): 'vertex' {
    return 'vertex';
  }
}

/** An edge inside a query. Its label, ends and properties are read when they are asked for. */
export class EdgeRef {
  /** The id of the edge. */
  readonly id: number;

  constructor(id: number) {
    this.id = id;
  }

  /** @hidden */
  get [TYPE](): 'edge' {
    return 'edge';
  }
}

/** A path inside a query. */
export class PathRef {
  /** The ids of its vertices: one more than it has edges. */
  readonly vertices: readonly number[];
  /** The ids of its edges. */
  readonly edges: readonly number[];

  constructor(vertices: readonly number[], edges: readonly number[]) {
    this.vertices = vertices;
    this.edges = edges;
  }

  /** @hidden */
  get [TYPE](): 'path' {
    return 'path';
  }
}
