import type { MultiDirectedGraph } from 'graphology';
import type { Picture } from '../../../cli/src/explore/protocol.js';
import { colourOf } from '../colours.js';

export interface DrawnVertex {
  x: number;
  y: number;
  /** The caption, under the name that sigma reads. */
  label: string;
  color: string;
  group: string;
  /** Until the layout has found it a place. */
  hidden: boolean;
  /** It has been dragged, and stays where it was put. */
  isPinned?: boolean;
}

export interface DrawnEdge {
  label: string;
  type: 'straight' | 'curved';
  curvature: number;
}

/** What is drawn, keyed by id. */
export type Model = MultiDirectedGraph<DrawnVertex, DrawnEdge>;

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** How much further each edge bends than the one before it between the same vertices. */
export const BEND = 0.5;

/** Adds what the model lacks. New vertices start around `origin`, if there is one. */
export function addTo(model: Model, { vertices, edges }: Picture, origin?: { x: number; y: number }): void {
  for (const [index, { id, label, caption }] of vertices.entries()) {
    if (model.hasNode(id)) continue;
    model.addNode(id, {
      x: (origin?.x ?? 0) + 20 * Math.cos(index * GOLDEN_ANGLE),
      y: (origin?.y ?? 0) + 20 * Math.sin(index * GOLDEN_ANGLE),
      label: caption,
      color: colourOf(label),
      group: label,
      hidden: !origin,
    });
  }
  for (const { id, label, source, target } of edges) {
    if (model.hasEdge(id)) continue;
    // Edges between the same two vertices bend ever further. Those of opposite directions bend apart.
    const alongside = model.outEdges(source, target).length;
    const curvature = BEND * (model.hasDirectedEdge(target, source) ? alongside + 1 : alongside);
    const type = curvature === 0 || source === target ? 'straight' : 'curved';
    model.addEdgeWithKey(id, source, target, { label, type, curvature });
  }
}

/** The box around all vertices. It is never so small that a few of them fill the view. */
export function boundsOf(model: Model): { x: [number, number]; y: [number, number] } {
  const extent = (axis: 'x' | 'y', least: number): [number, number] => {
    const values = model.order > 0 ? model.mapNodes((_, vertex) => vertex[axis]) : [0];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const margin = Math.max(0, least - (high - low)) / 2;
    return [low - margin, high + margin];
  };
  return { x: extent('x', 200), y: extent('y', 200) };
}
