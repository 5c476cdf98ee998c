import {
  type Cursor,
  cursorOf,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  type GraphStorage,
  type KeyRange,
  type MaybePromise,
  type NeighborBatch,
  type PropertyRecord,
  runCursor,
  type Value,
} from '@edgewise/core/storage';
import type { Tables } from './tables.js';

/** Reads one version of the graph. */
export class MemoryView implements GraphStorage {
  protected tables: Tables;

  constructor(tables: Tables) {
    this.tables = tables;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    return cursorOf(this.tables.labels[kind].scan(label));
  }

  vertexLabels(ids: readonly number[]): (readonly string[] | undefined)[] {
    return this.tables.vertices.keys(ids);
  }

  edgeEnds(ids: readonly number[]): (EdgeEnds | undefined)[] {
    const { edges } = this.tables;
    return edges.keys(ids).map(
      (labels, i) =>
        labels && {
          label: labels[0],
          source: edges.valueAt(ids[i], 0) as number,
          target: edges.valueAt(ids[i], 1) as number,
        },
    );
  }

  properties(kind: ElementKind, ids: readonly number[]): (PropertyRecord | undefined)[] {
    const table = this.tables.properties[kind];
    return ids.map((id) => table.record(id));
  }

  property(kind: ElementKind, ids: readonly number[], key: string): Value[] {
    return this.tables.properties[kind].column(ids, key);
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    return runCursor(this.tables.adjacency[direction].runs(ids), labels);
  }

  degrees(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): MaybePromise<number[]> {
    return this.tables.adjacency[direction].degrees(ids, labels);
  }

  entries(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] {
    return keys.map((key) => this.tables.keyspace.get(key));
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cursorOf(this.tables.keyspace.scan(ranges, reverse));
  }

  close(): void {
    // A version is freed when nothing points to it.
  }
}
