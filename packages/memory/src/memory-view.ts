import {
  type Cursor,
  cursorOf,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  fromBinaryString,
  type GraphStorage,
  type KeyRange,
  type MaybePromise,
  type NeighborBatch,
  type PropertyRecord,
  runCursor,
  toBinaryString,
  type Value,
} from '@edgewise/core/storage';
import type { Runs } from './runs.js';
import type { Keyspace, Tables } from './tables.js';

const FIRST_ENTRY_BATCH = 32;
const LARGEST_ENTRY_BATCH = 1024;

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
    return this.tables.adjacency[direction].runs(ids).map((runs) => degreeOf(runs, labels));
  }

  entries(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] {
    return keys.map((key) => this.tables.keyspace.get(toBinaryString(key)));
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cursorOf(entriesIn(this.tables.keyspace, ranges, reverse));
  }

  close(): void {
    // A version is freed when nothing points to it.
  }
}

function degreeOf(runs: Runs, labels: readonly string[] | undefined): number {
  let degree = 0;
  for (const run of runs) {
    if (labels === undefined || run.label === labels[0] || labels.includes(run.label))
      degree += run.edges.length;
  }
  return degree;
}

function* entriesIn(
  keyspace: Keyspace,
  ranges: readonly KeyRange[],
  reverse: boolean,
): Generator<EntryBatch, void> {
  let batch = { inputs: [] as number[], keys: [] as Uint8Array[], values: [] as Uint8Array[] };
  let size = FIRST_ENTRY_BATCH;
  for (let input = 0; input < ranges.length; input++) {
    const from = toBinaryString(ranges[input].from);
    const to = toBinaryString(ranges[input].to);
    for (const [key, value] of reverse
      ? keyspace.entriesReversed(to, undefined, true)
      : keyspace.entries(from)) {
      if (key < from || key >= to) break;
      batch.inputs.push(input);
      batch.keys.push(fromBinaryString(key));
      if (batch.values.push(value) < size) continue;
      yield batch;
      batch = { inputs: [], keys: [], values: [] };
      size = Math.min(4 * size, LARGEST_ENTRY_BATCH);
    }
  }
  if (batch.keys.length > 0) yield batch;
}
