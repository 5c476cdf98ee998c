import {
  compareBytes,
  compareStrings,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  fromBinaryString,
  type KeyRange,
  type PropertyRecord,
} from '@edgewise/core/storage';

export interface VertexRow {
  readonly id: number;
  readonly labels: readonly string[];
  readonly properties: PropertyRecord;
}

export interface EdgeRow extends EdgeEnds {
  readonly id: number;
  readonly properties: PropertyRecord;
}

export type NeighborRow = readonly [input: number, label: string, other: number, edge: number];
export type EntryRow = readonly [input: number, key: Uint8Array, value: Uint8Array];

/** What a view must show, kept as plainly as can be. */
export class Model {
  readonly vertices: Map<number, VertexRow>;
  readonly edges: Map<number, EdgeRow>;
  /** Keys are binary strings. */
  readonly entries: Map<string, Uint8Array>;

  constructor(original?: Model) {
    this.vertices = new Map(original?.vertices);
    this.edges = new Map(original?.edges);
    this.entries = new Map(original?.entries);
  }

  elements(kind: ElementKind): ReadonlyMap<number, VertexRow | EdgeRow> {
    return kind === 'vertex' ? this.vertices : this.edges;
  }

  scan(kind: ElementKind, label?: string): number[] {
    return [...this.elements(kind).values()]
      .filter((row) => label === undefined || ('label' in row ? [row.label] : row.labels).includes(label))
      .map(({ id }) => id)
      .sort((a, b) => a - b);
  }

  neighbors(ids: readonly number[], direction: EdgeDirection, labels?: readonly string[]): NeighborRow[] {
    const [near, far] =
      direction === 'out' ? (['source', 'target'] as const) : (['target', 'source'] as const);
    const edges = [...this.edges.values()]
      .filter(({ label }) => labels?.includes(label) ?? true)
      .sort((a, b) => compareStrings(a.label, b.label) || a[far] - b[far] || a.id - b.id);
    const edgesOf = new Map(ids.map((id) => [id, [] as EdgeRow[]]));
    for (const edge of edges) edgesOf.get(edge[near])?.push(edge);
    return ids.flatMap((id, input) =>
      (edgesOf.get(id) ?? []).map((edge): NeighborRow => [input, edge.label, edge[far], edge.id]),
    );
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): EntryRow[] {
    const entries = Array.from(this.entries, ([key, value]) => ({ key: fromBinaryString(key), value }));
    entries.sort((a, b) => compareBytes(a.key, b.key) * (reverse ? -1 : 1));
    return ranges.flatMap(({ from, to }, input) =>
      entries
        .filter(({ key }) => compareBytes(from, key) <= 0 && compareBytes(key, to) < 0)
        .map(({ key, value }): EntryRow => [input, key, value]),
    );
  }
}

/** All that a case has ever written, committed or not. Views are asked for all of it, so leftovers show. */
export class Mentioned {
  readonly ids = { vertex: new Set([4242]), edge: new Set([4242]) };
  readonly labels = { vertex: new Set(['Absent']), edge: new Set(['ABSENT']) };
  readonly propertyKeys = { vertex: new Set(['absent']), edge: new Set(['absent']) };
  /** Binary strings. */
  readonly entryKeys = new Set(['absent']);
}
