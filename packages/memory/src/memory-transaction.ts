import {
  batchesOf,
  type Cursor,
  cursorOf,
  type EdgeColumns,
  type EdgeDirection,
  type ElementKind,
  type GraphStorageMut,
  type MaybePromise,
  type NeighborBatch,
  type PropertyRecord,
} from '@edgewise/core/storage';
import { packed, type PackedEdges } from './edge-changes.js';
import { MemoryView } from './memory-view.js';
import { type Combine, withEdges, withoutEdges } from './runs.js';
import { Tables } from './tables.js';

/** Writes a new version of the graph, which shares all that it does not change with the last. */
export class MemoryTransaction extends MemoryView implements GraphStorageMut {
  readonly #publish: (tables: Tables) => void;
  /** New edges go into the adjacency lists when those are next needed, as many at once cost far less. */
  #unlinked: PackedEdges[] = [];
  #linking: Promise<void> | undefined;
  #saved: { readonly tables: Tables; readonly unlinked: PackedEdges[]; readonly length: number } | undefined;

  constructor(base: Tables, publish: (tables: Tables) => void) {
    super(new Tables(base));
    this.#publish = publish;
  }

  override neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    const open = (): Cursor<NeighborBatch> => super.neighbors(ids, direction, labels);
    if (this.#unlinked.length === 0) return open();
    async function* afterLinking(link: () => Promise<void>): AsyncGenerator<NeighborBatch> {
      await link();
      yield* batchesOf(open());
    }
    return cursorOf(afterLinking(() => this.#link()));
  }

  override degrees(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): MaybePromise<number[]> {
    if (this.#unlinked.length === 0) return super.degrees(ids, direction, labels);
    return this.#link().then(() => super.degrees(ids, direction, labels));
  }

  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): void {
    this.tables.labels.vertex.add(undefined, ids);
    this.#label(ids, labels);
    this.setProperties('vertex', ids, properties);
  }

  addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): void {
    const { ids, labels, sources, targets } = edges;
    let keys: readonly string[] = [];
    const ends = [0, 0];
    const lists = ids.map((id, i) => {
      if (keys[0] !== labels[i]) keys = [labels[i]];
      ends[0] = sources[i];
      ends[1] = targets[i];
      this.tables.edges.set(id, keys, ends);
      return keys;
    });
    this.tables.labels.edge.add(undefined, ids);
    for (const [label, members] of byLabel(ids, lists)) this.tables.labels.edge.add(label, members);
    this.setProperties('edge', ids, properties);
    this.#unlinked.push(packed(edges));
  }

  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): void {
    this.#unlabel(ids);
    this.#label(ids, labels);
  }

  setProperties(kind: ElementKind, ids: readonly number[], properties: readonly PropertyRecord[]): void {
    const table = this.tables.properties[kind];
    ids.forEach((id, i) => table.set(id, properties[i].keys, properties[i].values));
  }

  removeVertices(ids: readonly number[]): void {
    this.#unlabel(ids);
    this.tables.labels.vertex.remove(undefined, ids);
    for (const id of ids) {
      this.tables.vertices.set(id, undefined);
      this.tables.properties.vertex.set(id, undefined);
    }
  }

  async removeEdges(edges: EdgeColumns): Promise<void> {
    await this.#link();
    await this.#changeAdjacency([packed(edges)], withoutEdges);
    const { ids } = edges;
    this.tables.labels.edge.remove(undefined, ids);
    for (const [label, members] of byLabel(ids, this.tables.edges.keys(ids)))
      this.tables.labels.edge.remove(label, members);
    for (const id of ids) {
      this.tables.edges.set(id, undefined);
      this.tables.properties.edge.set(id, undefined);
    }
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): void {
    values.forEach((value, i) => this.tables.keyspace.set(keys[i], value));
  }

  savepoint(): void {
    this.#saved = { tables: this.tables, unlinked: this.#unlinked, length: this.#unlinked.length };
    this.tables = new Tables(this.tables);
  }

  releaseSavepoint(): void {
    this.#saved = undefined;
  }

  rollbackToSavepoint(): void {
    if (!this.#saved) return;
    this.tables = new Tables(this.#saved.tables);
    this.#unlinked = this.#saved.unlinked.slice(0, this.#saved.length);
    this.#saved = undefined;
  }

  async commit(): Promise<void> {
    await this.#link();
    this.#publish(this.tables);
  }

  #label(ids: readonly number[], labels: readonly (readonly string[])[]): void {
    ids.forEach((id, i) => this.tables.vertices.set(id, labels[i]));
    for (const [label, members] of byLabel(ids, labels)) this.tables.labels.vertex.add(label, members);
  }

  #unlabel(ids: readonly number[]): void {
    for (const [label, members] of byLabel(ids, this.vertexLabels(ids)))
      this.tables.labels.vertex.remove(label, members);
  }

  /** Reads may overlap, so they share one pass. */
  async #link(): Promise<void> {
    if (this.#unlinked.length === 0) return;
    await (this.#linking ??= this.#changeAdjacency(this.#unlinked, withEdges).then(() => {
      this.#unlinked = [];
      this.#linking = undefined;
    }));
  }

  async #changeAdjacency(batches: readonly PackedEdges[], combine: Combine): Promise<void> {
    await this.tables.adjacency.out.change(batches, combine);
    await this.tables.adjacency.in.change(batches, combine);
  }
}

/** The ids that have each label. Elements that are written together mostly share one list of labels. */
function* byLabel(
  ids: readonly number[],
  lists: readonly (readonly string[] | undefined)[],
): Generator<[label: string, ids: readonly number[]], void> {
  for (let start = 0, end = 0; start < ids.length; start = end) {
    while (end < ids.length && lists[end] === lists[start]) end++;
    for (const label of lists[start] ?? []) yield [label, ids.slice(start, end)];
  }
}
