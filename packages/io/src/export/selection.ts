import { type GraphReader, partsOf, showValue, type CancellationToken } from '@edgewise/core/internal';
import { type EdgeColumns, type ElementKind, type PropertyRecord } from '@edgewise/core/storage';
import type { ExportProgress, SelectionOptions } from './options.js';

export interface VertexBatch {
  readonly ids: readonly number[];
  readonly labels: readonly (readonly string[])[];
  readonly properties: readonly PropertyRecord[];
}

export interface EdgeBatch extends EdgeColumns {
  readonly properties: readonly PropertyRecord[];
}

/** Less than a store's batch, as all its properties are held at once, and their text too. */
const BATCH_SIZE = 1000;

/** The part of one state of a graph that is exported or copied, with a tally of what has gone out. */
export class Selection {
  readonly reader: GraphReader;
  readonly taken = { vertices: 0, edges: 0 };
  readonly warnings = new Set<string>();
  readonly #cancellation: CancellationToken;
  readonly #options: SelectionOptions;
  /** With the labels of the declared types that extend those asked for. Absent where all are meant. */
  readonly #labels: Partial<Record<ElementKind, ReadonlySet<string>>>;

  private constructor(reader: GraphReader, cancellation: CancellationToken, options: SelectionOptions) {
    this.reader = reader;
    this.#cancellation = cancellation;
    this.#options = options;
    const stored = (kind: ElementKind, given: SelectionOptions['vertexLabel']): Set<string> | undefined =>
      given === undefined
        ? undefined
        : new Set([given].flat().flatMap((label) => reader.catalog.family(kind, label)));
    this.#labels = { vertex: stored('vertex', options.vertexLabel), edge: stored('edge', options.edgeLabel) };
  }

  static async of(
    reader: GraphReader,
    cancellation: CancellationToken,
    options: SelectionOptions,
  ): Promise<Selection> {
    const selection = new Selection(reader, cancellation, options);
    for (const kind of ['vertex', 'edge'] as const) {
      for (const label of [options[`${kind}Label`] ?? []].flat()) {
        if ((await reader.count(kind, label)) === 0)
          selection.warn(`No ${kind} has the label ${showValue(label)}`);
      }
    }
    return selection;
  }

  /** Notes what a format cannot hold. Each message is kept once. */
  readonly warn = (message: string): void => void this.warnings.add(message);

  async *vertices(): AsyncGenerator<VertexBatch, void> {
    for await (const ids of this.#scan('vertex')) {
      yield { ids, ...(await this.reader.states('vertex', ids)) };
      this.tally('vertices', ids.length);
    }
  }

  async *edges(): AsyncGenerator<EdgeBatch, void> {
    for await (const ids of this.#scan('edge')) {
      const batch = await this.edgesAmong(ids);
      if (batch.ids.length > 0) yield batch;
      this.tally('edges', batch.ids.length);
    }
  }

  /** For a format that must know the keys beforehand. This is not tallied. */
  async *records(kind: ElementKind): AsyncGenerator<readonly PropertyRecord[], void> {
    for await (const ids of this.#scan(kind))
      yield (await (kind === 'edge' ? this.edgesAmong(ids) : this.reader.states(kind, ids))).properties;
  }

  /** Those of some edges that have a chosen label, and both ends among the chosen vertices. */
  async edgesAmong(ids: readonly number[]): Promise<EdgeBatch> {
    const { view } = this.reader;
    const { vertex: vertexLabels, edge: edgeLabels } = this.#labels;
    let edges = (await view.edgeEnds(ids)).flatMap((ends, i) =>
      ends && (edgeLabels?.has(ends.label) ?? true) ? [{ id: ids[i], ends }] : [],
    );
    for (const side of vertexLabels ? (['source', 'target'] as const) : []) {
      const labels = await view.vertexLabels(edges.map(({ ends }) => ends[side]));
      edges = edges.filter((_, i) => labels[i]?.some((label) => vertexLabels?.has(label)));
    }
    const kept = edges.map(({ id }) => id);
    await this.#cancellation.pause();
    return {
      ids: kept,
      labels: edges.map(({ ends }) => ends.label),
      sources: edges.map(({ ends }) => ends.source),
      targets: edges.map(({ ends }) => ends.target),
      properties: (await view.properties('edge', kept)) as readonly PropertyRecord[],
    };
  }

  tally(what: 'vertices' | 'edges', count: number): void {
    this.taken[what] += count;
    const { vertexCount, edgeCount } = this.reader.header;
    const progress: ExportProgress = { ...this.taken, total: vertexCount + edgeCount };
    this.#options.onProgress?.(progress);
  }

  async *#scan(kind: ElementKind): AsyncGenerator<readonly number[], void> {
    const labels = this.#labels[kind];
    if (labels?.size === 0) return;
    const cursor = labels ? this.reader.scanAny(kind, labels) : this.reader.scan(kind);
    for await (const ids of partsOf(cursor, BATCH_SIZE)) {
      yield ids;
      await this.#cancellation.pause();
    }
  }
}
