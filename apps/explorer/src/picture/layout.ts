import type { Model } from './model.js';

export interface LayoutJob {
  readonly serial: number;
  /** One with no position gets one. `fx` and `fy` hold it in place. */
  readonly nodes: { x?: number; y?: number; fx?: number; fy?: number }[];
  /** By positions in `nodes`. */
  readonly links: { source: number; target: number }[];
  /** How far things may move, from 0 to 1. */
  readonly heat: number;
  /** The milliseconds of work before the first step is shown. */
  readonly headStart: number;
  /** Above 1, the layout is wider than high. */
  readonly aspect: number;
}

export interface LayoutStep {
  readonly serial: number;
  /** The x and y of each node in turn. */
  readonly positions: Float32Array;
}

const prefersStillness = matchMedia('(prefers-reduced-motion: reduce)');

/** Keeps moving a model's vertices to where the worker puts them, at most once a frame. */
export class Layout {
  readonly #worker = new Worker(URL.createObjectURL(new Blob([LAYOUT_WORKER], { type: 'text/javascript' })));
  readonly #model: Model;
  readonly #onMove: () => void;
  #serial = 0;
  #latest: LayoutStep | undefined;

  constructor(model: Model, onMove: () => void) {
    this.#model = model;
    this.#onMove = onMove;
    this.#worker.addEventListener('message', ({ data }: MessageEvent<LayoutStep>) => {
      if (!this.#latest) requestAnimationFrame(() => this.#apply());
      this.#latest = data;
    });
  }

  /** Call it whenever vertices have been added or removed. */
  start(from: 'scratch' | 'here'): void {
    const indexes = new Map(this.#model.mapNodes((key) => key).map((key, index) => [key, index]));
    const isFresh = from === 'scratch';
    this.#worker.postMessage({
      serial: ++this.#serial,
      nodes: this.#model.mapNodes((_, { x, y, isPinned }) => {
        if (isFresh) return {};
        return isPinned ? { fx: x, fy: y } : { x, y };
      }),
      links: this.#model.mapEdges((_, __, source, target) => ({
        source: indexes.get(source) ?? 0,
        target: indexes.get(target) ?? 0,
      })),
      heat: isFresh ? 1 : 0.4,
      headStart: prefersStillness.matches ? Infinity : Number(isFresh) * 200,
      aspect: 1.5,
    } satisfies LayoutJob);
  }

  #apply(): void {
    const step = this.#latest;
    this.#latest = undefined;
    if (step?.serial !== this.#serial) return;
    let index = 0;
    this.#model.updateEachNodeAttributes(
      (_, vertex) => {
        const [x, y] = [step.positions[index++], step.positions[index++]];
        return vertex.isPinned ? vertex : Object.assign(vertex, { x, y, hidden: false });
      },
      { attributes: ['x', 'y', 'hidden'] },
    );
    this.#onMove();
  }
}
