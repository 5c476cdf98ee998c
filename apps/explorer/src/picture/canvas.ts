import { Sigma } from 'sigma';
import type { EdgeDisplayData, NodeDisplayData } from 'sigma/types';
import type { ElementId } from '../../../cli/src/explore/protocol.js';
import { ARROW_STEPS, part } from '../dom.js';
import { ink } from '../theme.js';
import { drawLoops, type Renderer, SETTINGS } from './drawing.js';
import { Layout } from './layout.js';
import { boundsOf, type DrawnEdge, type DrawnVertex, type Model } from './model.js';

/** What the user asks of the picture. */
export interface Gestures {
  select(element: ElementId | undefined): void;
  expand(id: number): void;
}

/** With more than so many, the labels of edges are in the way. */
const LABELLED_EDGES = 30;
/** Up to so many vertices, each has its caption. */
const CAPTIONED_VERTICES = 80;

/** Draws a model with WebGL, and lets mouse and keyboard move through it. */
export class Canvas {
  readonly #model: Model;
  readonly #gestures: Gestures;
  readonly #renderer: Renderer;
  readonly #layout: Layout;
  #selected: ElementId | undefined;
  /** The vertices that stay bright beside the selected element. */
  #near: Set<string> | undefined;
  #dragged: string | undefined;
  #size = 0;
  /** Whether the view is kept fitted to the layout. */
  #isFollowing = true;

  /** @throws If the browser has no WebGL. */
  constructor(model: Model, gestures: Gestures) {
    this.#model = model;
    this.#gestures = gestures;
    this.#renderer = new Sigma(model, part('canvas'), {
      ...SETTINGS,
      nodeReducer: (key, vertex) => this.#vertexLook(key, vertex),
      edgeReducer: (key, edge) => this.#edgeLook(key, edge),
    });
    this.#layout = new Layout(model, () => this.#follow());
    this.#renderer.on('afterRender', () => drawLoops(this.#renderer));
    new ResizeObserver(() => this.repaint()).observe(part('canvas'));
    this.#listenToMouse();
    this.#listenToKeys();
  }

  /** Call it once the model has changed. */
  arrange(from: 'scratch' | 'here'): void {
    this.#size = Math.min(13, Math.max(2.2, 72 / Math.sqrt(this.#model.order)));
    this.#isFollowing = true;
    if (from === 'scratch') this.#renderer.getCamera().setState({ x: 0.5, y: 0.5, ratio: 1, angle: 0 });
    this.#layout.start(from);
    this.select(this.#selected);
  }

  select(element: ElementId | undefined): void {
    const model = this.#model;
    const key = String(element?.id);
    this.#selected = element;
    this.#near = undefined;
    if (element?.kind === 'vertex' && model.hasNode(key))
      this.#near = new Set([key, ...model.neighbors(key)]);
    if (element?.kind === 'edge' && model.hasEdge(key)) this.#near = new Set(model.extremities(key));
    this.repaint();
  }

  repaint(): void {
    this.#renderer.refresh();
  }

  #isSelected(kind: ElementId['kind'], key: string): boolean {
    return this.#selected?.kind === kind && String(this.#selected.id) === key;
  }

  #vertexLook(key: string, vertex: DrawnVertex): Partial<NodeDisplayData> {
    const size = this.#size * Math.min(1.8, 0.8 + Math.log2(1 + this.#model.degree(key)) / 7);
    if (this.#near && !this.#near.has(key)) return { ...vertex, size, color: ink().dimmed, label: null };
    const forceLabel = (this.#near?.size ?? this.#model.order) <= CAPTIONED_VERTICES;
    return { ...vertex, size, forceLabel, zIndex: 1, highlighted: this.#isSelected('vertex', key) };
  }

  #edgeLook(key: string, edge: DrawnEdge): Partial<EdgeDisplayData> & { labelColor: string } {
    const model = this.#model;
    const look = { ...edge, size: Math.max(0.6, this.#size / 5.5), labelColor: ink().faint };
    if (!this.#near) return { ...look, color: ink().edge, ...labelled(edge, model.size <= LABELLED_EDGES) };
    const isNear =
      this.#isSelected('edge', key) || model.extremities(key).some((end) => this.#isSelected('vertex', end));
    if (!isNear) return { ...look, color: ink().dimmed, label: null };
    return { ...look, color: ink().faint, zIndex: 1, ...labelled(edge, this.#near.size <= LABELLED_EDGES) };
  }

  #follow(): void {
    if (this.#isFollowing) this.#renderer.setCustomBBox(boundsOf(this.#model));
  }

  #fit(): void {
    this.#isFollowing = true;
    this.#follow();
    this.repaint();
    void this.#renderer.getCamera().animatedReset();
  }

  #listenToMouse(): void {
    const renderer = this.#renderer;
    const { classList } = part('canvas');
    renderer.on('clickNode', ({ node }) => this.#gestures.select({ kind: 'vertex', id: Number(node) }));
    renderer.on('clickEdge', ({ edge }) => this.#gestures.select({ kind: 'edge', id: Number(edge) }));
    renderer.on('clickStage', () => this.#gestures.select(undefined));
    renderer.on('doubleClickNode', ({ node, event }) => {
      event.preventSigmaDefault();
      this.#gestures.expand(Number(node));
    });
    for (const name of ['enterNode', 'enterEdge'] as const)
      renderer.on(name, () => classList.add('pointing'));
    for (const name of ['leaveNode', 'leaveEdge'] as const)
      renderer.on(name, () => classList.remove('pointing'));
    renderer.on('downNode', ({ node }) => (this.#dragged = node));
    for (const name of ['pointerup', 'pointercancel'])
      addEventListener(name, () => (this.#dragged = undefined));
    renderer.on('moveBody', ({ event }) => {
      if (this.#dragged === undefined) return;
      event.preventSigmaDefault();
      this.#isFollowing = false;
      this.#model.mergeNodeAttributes(this.#dragged, { ...renderer.viewportToGraph(event), isPinned: true });
    });
  }

  #listenToKeys(): void {
    const camera = this.#renderer.getCamera();
    const zoomIn = (): void => void camera.animatedZoom();
    const zoomOut = (): void => void camera.animatedUnzoom();
    const fit = (): void => this.#fit();
    const expand = (): void => {
      if (this.#selected?.kind === 'vertex') this.#gestures.expand(this.#selected.id);
    };
    const keys: Partial<Record<string, () => void>> = {
      '+': zoomIn,
      '=': zoomIn,
      '-': zoomOut,
      0: fit,
      Enter: expand,
    };
    part('zoom-in').addEventListener('click', zoomIn);
    part('zoom-out').addEventListener('click', zoomOut);
    part('fit').addEventListener('click', fit);
    part('canvas').addEventListener('keydown', (event) => {
      const step = ARROW_STEPS[event.key];
      const action = step === undefined ? keys[event.key] : () => this.#selectNext(step);
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }

  #selectNext(step: number): void {
    const keys = this.#model.mapNodes((key) => key);
    const index = keys.findIndex((key) => this.#isSelected('vertex', key));
    const next = keys.at(index < 0 ? 0 : (index + step) % keys.length);
    if (next === undefined) return;
    this.#gestures.select({ kind: 'vertex', id: Number(next) });
    const camera = this.#renderer.getCamera();
    const position = this.#renderer.getNodeDisplayData(next);
    if (position && camera.ratio < 1) void camera.animate({ x: position.x, y: position.y });
  }
}

function labelled({ label }: DrawnEdge, isShown: boolean): Partial<EdgeDisplayData> {
  return { label: isShown ? label : null, forceLabel: isShown };
}
