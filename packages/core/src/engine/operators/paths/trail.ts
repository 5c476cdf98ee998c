import type { Route } from './body.js';

/** A walk, as its last step. Walks that start alike share their start. */
export interface Trail {
  /** The input row that it is for. */
  readonly row: number;
  readonly length: number;
  readonly vertex: number;
  readonly edge: number;
  readonly previous: Trail | undefined;
  // An edge outside these bounds is known not to be on the walk, which keeps long chains linear.
  readonly leastEdge: number;
  readonly greatestEdge: number;
}

export function startAt(vertex: number, row: number): Trail {
  return { row, length: 0, vertex, edge: -1, previous: undefined, leastEdge: -1, greatestEdge: -1 };
}

export function extended(previous: Trail, edge: number, vertex: number): Trail {
  return {
    row: previous.row,
    length: previous.length + 1,
    vertex,
    edge,
    previous,
    leastEdge: previous.length === 0 ? edge : Math.min(previous.leastEdge, edge),
    greatestEdge: Math.max(previous.greatestEdge, edge),
  };
}

export function usesEdge(trail: Trail, edge: number): boolean {
  for (
    let step: Trail | undefined = trail;
    step && edge >= step.leastEdge && edge <= step.greatestEdge;
    step = step.previous
  ) {
    if (step.edge === edge) return true;
  }
  return false;
}

export function usesVertex(trail: Trail, vertex: number): boolean {
  for (let step: Trail | undefined = trail; step; step = step.previous) {
    if (step.vertex === vertex) return true;
  }
  return false;
}

/** The last so many edges of a walk, with their vertices. */
export function routeOf(trail: Trail, length = trail.length): Route {
  const vertices = new Array<number>(length + 1);
  const edges = new Array<number>(length);
  for (let step: Trail | undefined = trail, i = length; step && i >= 0; step = step.previous, i--) {
    vertices[i] = step.vertex;
    if (i > 0) edges[i - 1] = step.edge;
  }
  return { vertices, edges };
}
