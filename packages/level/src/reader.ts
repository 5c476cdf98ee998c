import {
  compareStrings,
  type Cursor,
  cursorOf,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  type GraphStorage,
  inNeighborBatches,
  type KeyRange,
  type MaybePromise,
  type NeighborBatch,
  type NeighborRun,
  type PropertyRecord,
} from '@edgewise/core/storage';
import type { Snapshot } from './key-value/database.js';
import { readTrees } from './layout/adjacency.js';
import type { ByteReader } from './layout/bytes.js';
import { type EdgeTree, leavesOf } from './layout/edge-tree.js';
import { entriesIn, entryKey } from './layout/keyspace.js';
import type { Labels } from './layout/labels.js';
import { ANY_LABEL, membersOf } from './layout/members.js';
import { readProperties } from './layout/properties.js';
import { readPrefix } from './layout/record-prefix.js';
import { recordFinder } from './layout/records.js';

/** Reads a graph from one state of the key-value store. */
export class LevelReader implements GraphStorage {
  readonly #source: Snapshot;
  readonly #labels: Labels;

  constructor(source: Snapshot, labels: Labels) {
    this.#source = source;
    this.#labels = labels;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    const number = label === undefined ? ANY_LABEL : this.#labels.numberOf(label);
    return cursorOf<number[]>(number === undefined ? [].values() : membersOf(this.#source, kind, number));
  }

  vertexLabels(ids: readonly number[]): MaybePromise<(string[] | undefined)[]> {
    return this.#records('vertex', ids, (record) =>
      readPrefix('vertex', record).map((label) => this.#labels.nameOf(label)),
    );
  }

  edgeEnds(ids: readonly number[]): MaybePromise<(EdgeEnds | undefined)[]> {
    return this.#records('edge', ids, (record) => {
      const [label, source, target] = readPrefix('edge', record);
      return { label: this.#labels.nameOf(label), source, target };
    });
  }

  properties(kind: ElementKind, ids: readonly number[]): MaybePromise<(PropertyRecord | undefined)[]> {
    return this.#records(kind, ids, (record) => {
      readPrefix(kind, record);
      return readProperties(record);
    });
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    const batches = cursorOf(inNeighborBatches(this.#runs(ids, direction, labels)));
    return { next: () => after(this.adjacencyReady(), () => batches.next()), close: () => batches.close() };
  }

  degrees(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): MaybePromise<number[]> {
    return after(this.adjacencyReady(), () => {
      const treesOf = this.#treeFinder(direction, labels);
      return ids.map((id) => treesOf(id).reduce((sum, tree) => sum + tree.count, 0));
    });
  }

  entries(keys: readonly Uint8Array[]): MaybePromise<(Uint8Array | undefined)[]> {
    return after(this.#source.ready(), () => keys.map((key) => this.#source.get(entryKey(key))));
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cursorOf(entriesIn(this.#source, ranges, reverse));
  }

  close(): Promise<void> {
    return this.#source.close();
  }

  /** What to wait for before reading adjacency, if anything. */
  protected adjacencyReady(): MaybePromise<void> {
    return this.#source.ready();
  }

  #records<T>(
    kind: ElementKind,
    ids: readonly number[],
    read: (record: ByteReader) => T,
  ): MaybePromise<(T | undefined)[]> {
    return after(this.#source.ready(), () => {
      const find = recordFinder(this.#source, kind);
      return ids.map((id) => {
        const record = find(id);
        return record && read(record);
      });
    });
  }

  *#runs(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Generator<[number, NeighborRun], void> {
    const treesOf = this.#treeFinder(direction, labels);
    const nameOf = (tree: EdgeTree): string => this.#labels.nameOf(tree.label);
    for (let input = 0; input < ids.length; input++) {
      const trees = treesOf(ids[input]);
      if (trees.length > 1) trees.sort((a, b) => compareStrings(nameOf(a), nameOf(b)));
      for (const tree of trees) {
        const label = nameOf(tree);
        for (const { others, edges } of leavesOf(this.#source, tree)) yield [input, { label, others, edges }];
      }
    }
  }

  #treeFinder(direction: EdgeDirection, labels?: readonly string[]): (id: number) => EdgeTree[] {
    const find = recordFinder(this.#source, direction);
    const wanted = labels && new Set(labels.map((label) => this.#labels.numberOf(label)));
    return (id) => {
      const trees = readTrees(find(id), id, direction);
      return wanted ? trees.filter((tree) => wanted.has(tree.label)) : trees;
    };
  }
}

/** Goes on at once if there is nothing to wait for. */
export function after<T>(wait: MaybePromise<void>, next: () => MaybePromise<T>): MaybePromise<T> {
  return wait instanceof Promise ? wait.then(next) : next();
}
