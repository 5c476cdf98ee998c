// Moves vertices apart and linked ones together, off the page's thread.
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import type { LayoutJob, LayoutStep } from './layout.js';

const FRAME_MS = 16;
const LINK_LENGTH = 55;

let timer: ReturnType<typeof setTimeout> | undefined;

addEventListener('message', ({ data: job }: MessageEvent<LayoutJob>) => {
  clearTimeout(timer);
  const nodes: SimulationNodeDatum[] = job.nodes;
  const simulation = forceSimulation(nodes)
    .stop()
    .alpha(job.heat)
    .alphaMin(0.01)
    .force('link', forceLink(job.links).distance(LINK_LENGTH))
    .force('charge', forceManyBody().strength(-260).theta(1.1))
    .force('collide', nodes.length <= 300 ? forceCollide(26) : null)
    .force('x', forceX().strength(0.06 / job.aspect))
    .force('y', forceY().strength(0.06 * job.aspect));
  const isMoving = (): boolean => simulation.alpha() > simulation.alphaMin();

  const step = (milliseconds: number): void => {
    const start = performance.now();
    do simulation.tick();
    while (isMoving() && performance.now() - start < milliseconds);
    const positions = Float32Array.from(nodes.flatMap(({ x = 0, y = 0 }) => [x, y]));
    postMessage({ serial: job.serial, positions } satisfies LayoutStep);
    if (isMoving()) timer = setTimeout(step, Math.max(0, start + FRAME_MS - performance.now()), 0);
  };
  step(job.headStart);
});
