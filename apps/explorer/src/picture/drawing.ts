import { createEdgeCurveProgram } from '@sigma/edge-curve';
import type { Sigma } from 'sigma';
import { createEdgeArrowProgram, type NodeLabelDrawingFunction } from 'sigma/rendering';
import type { Settings } from 'sigma/settings';
import { ink } from '../theme.js';
import { BEND, type DrawnEdge, type DrawnVertex } from './model.js';

export type Renderer = Sigma<DrawnVertex, DrawnEdge>;
type Drawing = NodeLabelDrawingFunction<DrawnVertex, DrawnEdge>;

const FONT = 'Inter, system-ui, sans-serif';
const LINE_HEIGHT = 11;
const ARROW_HEAD = { lengthToThicknessRatio: 3.6, widenessToThicknessRatio: 3 };

const drawCaption: Drawing = (context, { x, y, size, label }) => {
  if (!label) return;
  context.save();
  context.font = `500 11.5px ${FONT}`;
  context.textAlign = 'center';
  context.lineJoin = 'round';
  context.lineWidth = 4;
  context.strokeStyle = ink().paper;
  context.strokeText(label, x, y + size + 14);
  context.fillStyle = ink().text;
  context.fillText(label, x, y + size + 14);
  context.restore();
};

const drawRing: Drawing = (context, vertex, settings) => {
  context.beginPath();
  context.arc(vertex.x, vertex.y, vertex.size + 3.5, 0, 2 * Math.PI);
  context.lineWidth = 2;
  context.strokeStyle = vertex.color;
  context.stroke();
  drawCaption(context, vertex, settings);
};

export const SETTINGS: Partial<Settings<DrawnVertex, DrawnEdge>> = {
  allowInvalidContainer: true,
  enableEdgeEvents: true,
  renderEdgeLabels: true,
  edgeProgramClasses: {
    straight: createEdgeArrowProgram(ARROW_HEAD),
    curved: createEdgeCurveProgram({ arrowHead: { ...ARROW_HEAD, extremity: 'target' } }),
  },
  defaultDrawNodeLabel: drawCaption,
  defaultDrawNodeHover: drawRing,
  edgeLabelFont: FONT,
  edgeLabelSize: 9.5,
  edgeLabelColor: { attribute: 'labelColor' },
  labelRenderedSizeThreshold: 5,
  labelGridCellSize: 70,
  minEdgeThickness: 1.4,
  minCameraRatio: 0.02,
  maxCameraRatio: 4,
  stagePadding: 62,
  zIndex: true,
};

/** Sigma draws nothing for an edge from a vertex to itself. This adds a ring beside the vertex. */
export function drawLoops(renderer: Renderer): void {
  const model = renderer.getGraph();
  const context = renderer.getCanvases().edgeLabels.getContext('2d');
  if (!context || model.selfLoopCount === 0) return;
  model.forEachEdge((edge, { curvature }, source, target) => {
    const vertex = source === target ? renderer.getNodeDisplayData(source) : undefined;
    if (!vertex || vertex.hidden) return;
    const { x, y } = renderer.framedGraphToViewport(vertex);
    const size = renderer.scaleSize(vertex.size);
    context.beginPath();
    context.arc(x + size, y - size, size * 0.8, 0, 2 * Math.PI);
    context.lineWidth = 1.5;
    const { color = ink().edge, label } = renderer.getEdgeDisplayData(edge) ?? {};
    context.strokeStyle = color;
    context.stroke();
    context.font = `9.5px ${FONT}`;
    context.fillStyle = ink().faint;
    if (label) context.fillText(label, x + 2 * size, y - size + (LINE_HEIGHT * curvature) / BEND);
  });
}
