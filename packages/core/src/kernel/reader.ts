import { StorageError } from '../errors/errors.js';
import { andThen, type MaybePromise } from '../runtime/maybe-promise.js';
import { type Direction, neighborsOf } from '../storage/both-directions.js';
import type { CommitHeader } from '../storage/commit-header.js';
import type { Cursor, ElementKind, NeighborBatch } from '../storage/contract.js';
import { batchesOf } from '../storage/cursors.js';
import { boundedCursor, hasLargeRecords, readInBoundedParts } from '../storage/record-sizes.js';
import type { View } from '../storage/view.js';
import { compareStrings } from '../values/strings.js';
import type { Catalog } from './catalog/catalog.js';
import type { ElementStates } from './changes.js';
import { Counts } from './counts.js';
import { unionOf } from './union-cursor.js';

/** The commits that are known to have no large record. Looking that up for each batch would slow a small query. */
const withoutLargeRecords = new WeakSet<Readonly<CommitHeader>>();

/**
 * One consistent state of a graph, as the engines and plug-ins read it. Its methods take a label to include
 * those of the declared types that extend it; `view` takes labels as they are stored.
 * @experimental
 */
export class GraphReader {
  /** The store, through the cache. Its methods take any number of ids. */
  readonly view: View;
  /** The stored counts of labels and property keys. */
  readonly counts: Counts;
  /** The counters of the commit that is read. In a transaction they follow its writes, but for the stamp. */
  header: Readonly<CommitHeader>;
  /** The indexes, constraints and types. */
  catalog: Catalog;

  constructor(view: View, header: Readonly<CommitHeader>, catalog: Catalog) {
    this.view = view;
    this.counts = new Counts(view, header.recentCounts);
    this.header = header;
    this.catalog = catalog;
  }

  /** @deprecated Use {@link header}, whose `modificationCount` is this one's `churn`. */
  get head(): Readonly<CommitHeader & { churn: number }> {
    return withChurn(this.header);
  }

  /** @deprecated Use {@link header}. */
  set head({ churn, ...rest }: Readonly<CommitHeader & { churn: number }>) {
    this.header = { ...rest, modificationCount: churn ?? rest.modificationCount };
  }

  /** Equal for two readers of a graph only if they see the same. `undefined` while there are uncommitted writes. */
  get version(): number | undefined {
    return this.header.stamp;
  }

  /** The ids of all vertices or edges, or of those with a label, ascending. The records of a batch fit in memory. */
  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    if (label === undefined) return boundedCursor(this.view, kind, this.view.scan(kind));
    return this.scanAny(kind, this.catalog.family(kind, label));
  }

  /** The ids of the elements that have any of some labels as they are stored, ascending. */
  scanAny(kind: ElementKind, labels: Iterable<string>): Cursor<readonly number[]> {
    return boundedCursor(this.view, kind, unionOf([...labels].map((label) => this.view.scan(kind, label))));
  }

  /** How many ids {@link scan} gives. */
  count(kind: ElementKind, label?: string): MaybePromise<number> {
    if (label === undefined) return kind === 'vertex' ? this.header.vertexCount : this.header.edgeCount;
    // A vertex may have two labels of one family, so their counts cannot be added.
    if (this.catalog.family(kind, label).length === 1) return this.counts.of(kind, label);
    return countIds(this.scan(kind, label));
  }

  /** The edges of each vertex. With `'both'`, outgoing edges come first, and a self-loop comes once. */
  neighbors(ids: readonly number[], direction: Direction, labels?: readonly string[]): Cursor<NeighborBatch> {
    return neighborsOf(this.view, ids, direction, this.storedEdgeLabels(labels));
  }

  /** How many edges each vertex has. With `'both'`, a self-loop counts twice. */
  degrees(
    ids: readonly number[],
    direction: Direction,
    labels?: readonly string[],
  ): MaybePromise<readonly number[]> {
    if (direction !== 'both') return this.view.degrees(ids, direction, this.storedEdgeLabels(labels));
    return andThen(this.degrees(ids, 'out', labels), (outgoing) =>
      andThen(this.degrees(ids, 'in', labels), (incoming) =>
        outgoing.map((degree, i) => degree + incoming[i]),
      ),
    );
  }

  /** The labels of each vertex, or the one label of each edge; `undefined` where there is no such element. */
  labels(
    kind: ElementKind,
    ids: readonly number[],
  ): MaybePromise<readonly (readonly string[] | undefined)[]> {
    if (kind === 'vertex') return this.view.vertexLabels(ids);
    return andThen(this.view.edgeEnds(ids), (edges) => {
      let labels: readonly string[] = [];
      return edges.map((edge) => edge && (labels[0] === edge.label ? labels : (labels = [edge.label])));
    });
  }

  /** The labels and properties of elements that must be there. */
  async states(kind: ElementKind, ids: readonly number[]): Promise<ElementStates> {
    return {
      labels: allFound(kind, ids, await this.labels(kind, ids)),
      properties: allFound(kind, ids, await this.view.properties(kind, ids)),
    };
  }

  /** @internal */
  hasLargeRecords(): MaybePromise<boolean> {
    if (isKnownToHaveNoLargeRecord(this)) return false;
    const { header } = this;
    return andThen(hasLargeRecords(this.view), (hasAny) => {
      if (!hasAny) withoutLargeRecords.add(header);
      return hasAny;
    });
  }

  /**
   * {@link readInBoundedParts} on this reader's view.
   * @internal
   */
  readInParts<T>(
    kind: ElementKind,
    ids: readonly number[],
    read: (ids: readonly number[]) => MaybePromise<readonly T[]>,
    count?: (answer: readonly T[]) => void,
  ): MaybePromise<readonly T[]> {
    return isKnownToHaveNoLargeRecord(this)
      ? read(ids)
      : readInBoundedParts(this.view, kind, ids, read, count);
  }

  /** The stored labels that a choice of edge labels stands for, distinct and in order. */
  storedEdgeLabels(labels: readonly string[] | undefined): readonly string[] | undefined {
    if (labels === undefined) return undefined;
    if (labels.length === 1) return this.catalog.family('edge', labels[0]);
    return [...new Set(labels.flatMap((label) => this.catalog.family('edge', label)))].sort(compareStrings);
  }
}

function isKnownToHaveNoLargeRecord({ header, version }: GraphReader): boolean {
  return version !== undefined && withoutLargeRecords.has(header);
}

/** Gives what was read for some ids, and throws if one of them was not found. */
export function allFound<T>(
  kind: ElementKind,
  ids: readonly number[],
  found: readonly (T | undefined)[],
): readonly T[] {
  const position = found.findIndex((item) => item === undefined);
  if (position < 0) return found as readonly T[];
  throw notFound(kind, ids[position]);
}

export function notFound(kind: ElementKind, id: number): StorageError {
  return new StorageError(
    kind === 'vertex' ? 'VERTEX_NOT_FOUND' : 'EDGE_NOT_FOUND',
    `There is no ${kind} with the id ${id}`,
  );
}

/** The header itself, so that it goes on following a transaction's writes. */
function withChurn(header: Readonly<CommitHeader>): CommitHeader & { churn: number } {
  const churn = {
    get: () => header.modificationCount,
    set: (modificationCount: number) => Object.assign(header, { modificationCount }),
    configurable: true,
  };
  return Object.defineProperty(header, 'churn', churn) as CommitHeader & { churn: number };
}

async function countIds(cursor: Cursor<readonly number[]>): Promise<number> {
  let count = 0;
  for await (const ids of batchesOf(cursor)) count += ids.length;
  return count;
}
