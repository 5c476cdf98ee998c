import {
  type Backend,
  compareStrings,
  type Cursor,
  cursorOf,
  type EdgeColumns,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  fromBinaryString,
  type GraphStorage,
  type GraphStorageMut,
  inBatches,
  inNeighborBatches,
  type KeyRange,
  type NeighborBatch,
  type NeighborRun,
  type PropertyRecord,
  type Store,
  toBinaryString,
} from '@edgewise/core/storage';

/** A whole graph. What the maps hold is replaced and never changed, so a shallow copy is a snapshot. */
interface State {
  readonly labels: Map<number, readonly string[]>;
  readonly ends: Map<number, EdgeEnds>;
  readonly properties: Record<ElementKind, Map<number, PropertyRecord>>;
  /** The ordered keyspace. Its keys are binary strings, which sort as their bytes do. */
  readonly entries: Map<string, Uint8Array>;
}

/** A copy of a state, or else an empty one. */
function newState(original?: State): State {
  return {
    labels: new Map(original?.labels),
    ends: new Map(original?.ends),
    properties: {
      vertex: new Map(original?.properties.vertex),
      edge: new Map(original?.properties.edge),
    },
    entries: new Map(original?.entries),
  };
}

/** Reads one state. */
class MapView implements GraphStorage {
  protected state: State;

  constructor(state: State) {
    this.state = state;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    const { labels, ends, properties } = this.state;
    let ids = [...properties[kind].keys()];
    if (label !== undefined) {
      ids = ids.filter((id) =>
        kind === 'vertex' ? labels.get(id)?.includes(label) : ends.get(id)?.label === label,
      );
    }
    return cursorOf(inBatches(ids.sort((a, b) => a - b)));
  }

  vertexLabels(ids: readonly number[]): (readonly string[] | undefined)[] {
    return ids.map((id) => this.state.labels.get(id));
  }

  edgeEnds(ids: readonly number[]): (EdgeEnds | undefined)[] {
    return ids.map((id) => this.state.ends.get(id));
  }

  properties(kind: ElementKind, ids: readonly number[]): (PropertyRecord | undefined)[] {
    return ids.map((id) => this.state.properties[kind].get(id));
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    // This looks at every edge. A real store keeps each vertex's edges together, and in this order.
    const edgesOf = new Map(ids.map((id) => [id, [] as Neighbor[]]));
    for (const [edge, { label, source, target }] of this.state.ends) {
      if (labels && !labels.includes(label)) continue;
      const [own, other] = direction === 'out' ? [source, target] : [target, source];
      edgesOf.get(own)?.push({ label, other, edge });
    }
    const runs = ids.flatMap((id, input) =>
      toRuns(edgesOf.get(id) ?? []).map((run) => [input, run] as const),
    );
    return cursorOf(inNeighborBatches(runs));
  }

  entries(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] {
    return keys.map((key) => this.state.entries.get(toBinaryString(key)));
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cursorOf(this.#entryBatches(ranges, reverse));
  }

  close(): void {
    // A view holds nothing that must be freed, and a transaction's copy is simply forgotten.
  }

  *#entryBatches(ranges: readonly KeyRange[], reverse: boolean): Generator<EntryBatch> {
    for (const [input, range] of ranges.entries()) {
      const from = toBinaryString(range.from);
      const to = toBinaryString(range.to);
      const found = [...this.state.entries].filter(([key]) => key >= from && key < to);
      found.sort(([a], [b]) => compareStrings(a, b));
      if (reverse) found.reverse();
      for (const batch of inBatches(found)) {
        yield {
          inputs: batch.map(() => input),
          keys: batch.map(([key]) => fromBinaryString(key)),
          values: batch.map(([, value]) => value),
        };
      }
    }
  }
}

/** An edge, seen from one of its ends. */
interface Neighbor {
  readonly label: string;
  readonly other: number;
  readonly edge: number;
}

/** Puts the edges of one vertex in the order of the contract, with one run for each label. */
function toRuns(neighbors: Neighbor[]): NeighborRun[] {
  neighbors.sort((a, b) => compareStrings(a.label, b.label) || a.other - b.other || a.edge - b.edge);
  const runs: { label: string; others: number[]; edges: number[] }[] = [];
  for (const { label, other, edge } of neighbors) {
    if (runs.at(-1)?.label !== label) runs.push({ label, others: [], edges: [] });
    const run = runs[runs.length - 1];
    run.others.push(other);
    run.edges.push(edge);
  }
  return runs;
}

/** Writes to a copy of the latest state, which a commit makes the latest. Core has checked every write. */
class MapTransaction extends MapView implements GraphStorageMut {
  readonly #publish: (state: State) => void;
  #saved: State | undefined;

  constructor(latest: State, publish: (state: State) => void) {
    super(newState(latest));
    this.#publish = publish;
  }

  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): void {
    this.setLabels(ids, labels);
    this.setProperties('vertex', ids, properties);
  }

  addEdges({ ids, labels, sources, targets }: EdgeColumns, properties: readonly PropertyRecord[]): void {
    for (const [i, id] of ids.entries()) {
      this.state.ends.set(id, { label: labels[i], source: sources[i], target: targets[i] });
    }
    this.setProperties('edge', ids, properties);
  }

  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): void {
    for (const [i, id] of ids.entries()) this.state.labels.set(id, labels[i]);
  }

  setProperties(kind: ElementKind, ids: readonly number[], properties: readonly PropertyRecord[]): void {
    for (const [i, id] of ids.entries()) this.state.properties[kind].set(id, properties[i]);
  }

  removeVertices(ids: readonly number[]): void {
    for (const id of ids) {
      this.state.labels.delete(id);
      this.state.properties.vertex.delete(id);
    }
  }

  removeEdges({ ids }: EdgeColumns): void {
    for (const id of ids) {
      this.state.ends.delete(id);
      this.state.properties.edge.delete(id);
    }
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): void {
    for (const [i, value] of values.entries()) {
      const key = toBinaryString(keys[i]);
      if (value === null) this.state.entries.delete(key);
      else this.state.entries.set(key, value);
    }
  }

  savepoint(): void {
    this.#saved = newState(this.state);
  }

  releaseSavepoint(): void {
    this.#saved = undefined;
  }

  rollbackToSavepoint(): void {
    if (this.#saved) this.state = this.#saved;
    this.#saved = undefined;
  }

  commit(): void {
    this.#publish(this.state);
  }
}

/** A backend that keeps a graph in `Map`s, for as long as it is open. */
export function mapBackend(): Backend {
  return {
    name: 'map',
    capabilities: { persistent: false, shared: false },
    open(): Store {
      let latest = newState();
      return {
        read: () => new MapView(latest),
        write: () => new MapTransaction(latest, (state) => (latest = state)),
        close: () => undefined,
      };
    },
  };
}
