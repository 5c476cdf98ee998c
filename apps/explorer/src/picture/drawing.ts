import { EdgeCurvedArrowProgram } from '@sigma/edge-curve';
import type { Sigma } from 'sigma';
import { createEdgeArrowProgram, type EdgeProgramType, type NodeLabelDrawingFunction } from 'sigma/rendering';
import type { Settings } from 'sigma/settings';
import { ink } from '../theme.js';
import type { DrawnEdge, DrawnVertex } from './model.js';

export type Renderer = Sigma<DrawnVertex, DrawnEdge>;
type Drawing = NodeLabelDrawingFunction<DrawnVertex, DrawnEdge>;

const FONT = 'Inter, system-ui, sans-serif';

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
    straight: createEdgeArrowProgram({ lengthToThicknessRatio: 3.6, widenessToThicknessRatio: 3 }),
    curved: EdgeCurvedArrowProgram as unknown as EdgeProgramType<DrawnVertex, DrawnEdge>,
  },
  defaultDrawNodeLabel: drawCaption,
  defaultDrawNodeHover: drawRing,
  edgeLabelFont: FONT,
  edgeLabelSize: 9.5,
  edgeLabelColor: { attribute: 'labelColor' },
  labelRenderedSizeThreshold: 5,
  labelGridCellSize: 70,
  minEdgeThickness: 0.8,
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
  model.forEachEdge((edge, _, source, target) => {
    const vertex = source === target ? renderer.getNodeDisplayData(source) : undefined;
    if (!vertex || vertex.hidden) return;
    const { x, y } = renderer.framedGraphToViewport(vertex);
    const size = renderer.scaleSize(vertex.size);
    context.beginPath();
    context.arc(x + size, y - size, size * 0.8, 0, 2 * Math.PI);
    context.lineWidth = 1.5;
    context.strokeStyle = renderer.getEdgeDisplayData(edge)?.color ?? ink().edge;
    context.stroke();
  });
}
