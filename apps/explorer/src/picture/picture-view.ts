import { MultiDirectedGraph } from 'graphology';
import { counted, grouped } from '../../../cli/src/amounts.js';
import type { ElementId, Picture } from '../../../cli/src/explore/protocol.js';
import { dotOf } from '../colours.js';
import { element, fill, part } from '../dom.js';
import { Canvas, type Gestures } from './canvas.js';
import { addTo, type Model } from './model.js';

/** Expanding stops here, as the picture would no longer move smoothly. */
const MAX_VERTICES = 3000;
const MAX_EDGES = 10_000;
const LEGEND_LENGTH = 10;

/** The graph as a picture, with its legend. */
export class PictureView {
  readonly #model: Model = new MultiDirectedGraph();
  readonly #canvas: Canvas | undefined;

  constructor(gestures: Gestures) {
    try {
      this.#canvas = new Canvas(this.#model, gestures);
    } catch (error) {
      console.warn(error);
    }
    this.#describe();
  }

  get hasSomethingToShow(): boolean {
    return this.#canvas !== undefined && this.#model.order > 0;
  }

  get isFull(): boolean {
    return this.#model.order >= MAX_VERTICES || this.#model.size >= MAX_EDGES;
  }

  show(picture: Picture): void {
    this.#model.clear();
    addTo(this.#model, picture);
    this.#canvas?.arrange('scratch');
    this.#describe();
  }

  addAround(id: number, picture: Picture): void {
    const model = this.#model;
    addTo(model, picture, model.hasNode(id) ? model.getNodeAttributes(id) : { x: 0, y: 0 });
    this.#canvas?.arrange('here');
    this.#describe();
  }

  select(selected: ElementId | undefined): void {
    this.#canvas?.select(selected);
  }

  repaint(): void {
    this.#canvas?.repaint();
  }

  #describe(): void {
    const { order, size } = this.#model;
    part('drawn').textContent = `${counted(order, 'vertex', 'vertices')}, ${counted(size, 'edge')}`;
    part('graph').classList.toggle('is-blank', !this.hasSomethingToShow);
    part('blank').textContent = this.#canvas
      ? 'Return vertices, edges or paths to see them here.'
      : 'The picture needs WebGL, which this browser does not offer.';
    const counts = new Map<string, number>();
    this.#model.forEachNode((_, { group }) => counts.set(group, (counts.get(group) ?? 0) + 1));
    const entries = [...counts]
      .sort(([, a], [, b]) => b - a)
      .slice(0, LEGEND_LENGTH)
      .map(([label, count]) =>
        element(
          'li',
          'chip',
          dotOf(label),
          element('span', 'name', label || 'no label'),
          element('span', 'count', grouped(count)),
        ),
      );
    const rest = counts.size - entries.length;
    fill(part('legend'), ...entries, rest > 0 ? element('li', 'chip', `${grouped(rest)} more`) : undefined);
  }
}
