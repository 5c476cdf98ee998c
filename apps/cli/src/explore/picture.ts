import { Edge, type ReadableGraph, Vertex } from '@edgewise/core';
import { cellOf } from './cells.js';
import { BOUNDS, type Picture } from './protocol.js';

const CAPTION_KEYS = ['name', 'title', 'code', 'label', 'id'];
const CAPTION_LENGTH = 40;

/** Gathers the vertices and edges that values hold at any depth, as far as there is room. */
export class PictureBuilder {
  /** `undefined` stands for the end of an edge that has not come by itself. */
  readonly #vertices = new Map<number, Picture['vertices'][number] | undefined>();
  readonly #edges = new Map<number, Picture['edges'][number]>();
  #isPartial = false;

  add(value: unknown): void {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
    if (value instanceof Vertex) return this.#addVertex(value as Vertex);
    if (value instanceof Edge) return this.#addEdge(value as Edge);
    const parts: Iterable<unknown> =
      value instanceof Map || value instanceof Set ? value : Object.values(value);
    for (const part of parts) this.add(part);
  }

  /** Reads the ends that edges lack. An edge whose end has been removed is left out. */
  async finish(graph: ReadableGraph): Promise<Picture> {
    for (const [id, known] of this.#vertices) if (!known) this.add(await graph.getVertex(id));
    const isThere = (id: number): boolean => this.#vertices.get(id) !== undefined;
    return {
      vertices: [...this.#vertices.values()].filter((vertex) => vertex !== undefined),
      edges: [...this.#edges.values()].filter(({ source, target }) => isThere(source) && isThere(target)),
      isPartial: this.#isPartial,
    };
  }

  #addVertex(vertex: Vertex): void {
    const { id, labels } = vertex;
    if (!this.#hasRoomFor(id)) this.#isPartial = true;
    else this.#vertices.set(id, { id, label: labels[0] ?? '', caption: captionOf(vertex) });
  }

  #addEdge({ id, label, source, target }: Edge): void {
    if (this.#edges.has(id)) return;
    if (this.#edges.size === BOUNDS.edges || !this.#hasRoomFor(source, target)) {
      this.#isPartial = true;
      return;
    }
    for (const end of [source, target]) this.#vertices.set(end, this.#vertices.get(end));
    this.#edges.set(id, { id, label, source, target });
  }

  #hasRoomFor(...ids: number[]): boolean {
    return this.#vertices.size + ids.filter((id) => !this.#vertices.has(id)).length <= BOUNDS.vertices;
  }
}

function captionOf({ id, labels, properties }: Vertex): string {
  const value =
    CAPTION_KEYS.map((key) => properties[key]).find((candidate) => candidate !== undefined) ??
    Object.values(properties).find((candidate) => typeof candidate === 'string') ??
    `${labels[0] ?? ''} #${id}`.trim();
  const { text, cut } = cellOf(value, CAPTION_LENGTH);
  return cut ? `${text}…` : text;
}
