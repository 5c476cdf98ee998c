import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { PropertyRecord } from '../values/property-record.js';
import type { Value } from '../values/value.js';

/** The most ids or keys that core passes in one call, and the most items that a cursor's batch may hold. */
export const MAX_BATCH_SIZE = 8192;

/** The longest key of the ordered keyspace, in bytes. */
export const MAX_KEY_LENGTH = 512;

/** Vertices and edges have ids of their own, each a whole number from 0 to 2^53 - 1. */
export type ElementKind = 'vertex' | 'edge';

/** Which of a vertex's edges are meant: those that leave it, or those that point to it. */
export type EdgeDirection = 'out' | 'in';

/** A long result, read a batch at a time. Core waits for each batch before it asks for the next. */
export interface Cursor<Batch> {
  /** The next batch, which is never empty, or `undefined` after the last. */
  next(): MaybePromise<Batch | undefined>;
  /** Frees what the cursor holds. Core calls it once, at the end or earlier, and before it ends the view. */
  close(): MaybePromise<void>;
}

/** The label and the ends of an edge. */
export interface EdgeEnds {
  /** Its label. */
  readonly label: string;
  /** The id of the vertex that it leaves. */
  readonly source: number;
  /** The id of the vertex that it points to. */
  readonly target: number;
}

/** Edges as columns of equal length. */
export interface EdgeColumns {
  /** Their ids. */
  readonly ids: readonly number[];
  /** Their labels. */
  readonly labels: readonly string[];
  /** The ids of the vertices that they leave. */
  readonly sources: readonly number[];
  /** The ids of the vertices that they point to. */
  readonly targets: readonly number[];
}

/** Some edges of one vertex, in one direction and of one label, ordered by other end and then by id. */
export interface NeighborRun {
  /** The label of the edges. */
  readonly label: string;
  /** The vertex at the other end of each edge. Never empty. */
  readonly others: readonly number[];
  /** The id of each edge. */
  readonly edges: readonly number[];
}

/** A batch of {@link GraphStorage.neighbors}. Its runs hold at most {@link MAX_BATCH_SIZE} edges together. */
export interface NeighborBatch {
  /** For each run, the position of its vertex among the ids that were asked for. */
  readonly inputs: readonly number[];
  /** The runs. The edges of one vertex and label may be split into several, even across batches. */
  readonly runs: readonly NeighborRun[];
}

/** The keys from `from` up to, but without, `to`. It is empty unless `from` is less than `to`. */
export interface KeyRange {
  /** The least key of the range. */
  readonly from: Uint8Array;
  /** The least key after the range. */
  readonly to: Uint8Array;
}

/** A batch of {@link GraphStorage.scanEntries}, as columns of equal length. */
export interface EntryBatch {
  /** For each entry, the position of its range among those that were asked for. */
  readonly inputs: readonly number[];
  /** The keys. */
  readonly keys: readonly Uint8Array[];
  /** The values. */
  readonly values: readonly Uint8Array[];
}

/**
 * One consistent view of a graph: it never shows what is committed after it was opened.
 *
 * - A method that takes ids or keys answers for each, in the same order. They may come in any order,
 *   repeat, be absent from the graph, or be none at all.
 * - Labels and property keys are any well-formed text, of any length, with NUL and the empty string.
 * - Neither side ever changes an array, record or value that it has passed to the other, so both may
 *   keep them without copying.
 * - Calls may overlap, and any number of cursors may be open.
 * - A failure is a `StorageError`. Core wraps anything else as one with the code `IO`.
 */
export interface GraphStorage {
  /** The ids of all vertices or edges, or of those with a label, ascending. */
  scan(kind: ElementKind, label?: string): Cursor<readonly number[]>;

  /** The labels of each vertex, in the order in which they were written; `undefined` if there is no such vertex. */
  vertexLabels(ids: readonly number[]): MaybePromise<readonly (readonly string[] | undefined)[]>;

  /** The label and ends of each edge; `undefined` if there is no such edge. */
  edgeEnds(ids: readonly number[]): MaybePromise<readonly (EdgeEnds | undefined)[]>;

  /** All properties of each element, as they were written; `undefined` if there is no such element. */
  properties(
    kind: ElementKind,
    ids: readonly number[],
  ): MaybePromise<readonly (PropertyRecord | undefined)[]>;

  /**
   * The edges of each vertex, ordered by the vertex's position in `ids`, then by label (as
   * {@link compareStrings} orders them), other end and edge id. A self-loop is found in both directions.
   * @param labels - Only edges with one of these labels, which are distinct and in order. All, if absent.
   */
  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch>;

  /** The value under each key of the ordered keyspace, or `undefined`. */
  entries(keys: readonly Uint8Array[]): MaybePromise<readonly (Uint8Array | undefined)[]>;

  /**
   * The entries of the ordered keyspace in each range, one range after the other. Within a range they are
   * ordered by key, as {@link compareBytes} orders them, and the other way round if `reverse` is set.
   */
  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch>;

  /**
   * Optional, for speed: one property of each element, and null where the element or the property is absent.
   * Without it, core picks from {@link properties}.
   */
  property?(kind: ElementKind, ids: readonly number[], key: string): MaybePromise<readonly Value[]>;

  /** Optional, for speed: how many edges {@link neighbors} gives for each vertex. Without it, core counts them. */
  degrees?(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): MaybePromise<readonly number[]>;

  /** Ends the view. Core calls it once. A write view that has not been committed is rolled back. */
  close(): MaybePromise<void>;
}

/**
 * A transaction: a view of the latest commit that also shows its own writes, which nobody else sees until
 * {@link commit}.
 *
 * Core has checked every write, so a backend need not. New ids are unused, though not always ascending;
 * other ids exist; no id or key is in one call twice; and a vertex has lost its edges before it is removed.
 * A write never overlaps another call or an open cursor. After a write has failed, core calls only
 * {@link rollbackToSavepoint} or {@link close}.
 */
export interface GraphStorageMut extends GraphStorage {
  /** Adds vertices, each with its distinct labels and its properties. */
  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): MaybePromise<void>;

  /** Adds edges, each with its properties. */
  addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): MaybePromise<void>;

  /** Replaces all labels of each vertex. */
  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): MaybePromise<void>;

  /** Replaces all properties of each element. */
  setProperties(
    kind: ElementKind,
    ids: readonly number[],
    properties: readonly PropertyRecord[],
  ): MaybePromise<void>;

  /** Removes vertices, with their labels and properties. */
  removeVertices(ids: readonly number[]): MaybePromise<void>;

  /** Removes edges, with their properties. */
  removeEdges(edges: EdgeColumns): MaybePromise<void>;

  /**
   * Writes to the ordered keyspace, where core keeps its counters, its catalog and the indexes. A key has
   * from 1 to {@link MAX_KEY_LENGTH} bytes, and a value any number, even none. Null removes a key, if it is there.
   */
  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): MaybePromise<void>;

  /** Marks the present state. There is at most one savepoint at a time, and none at a commit. */
  savepoint(): MaybePromise<void>;

  /** Ends the savepoint, and keeps what was written since. */
  releaseSavepoint(): MaybePromise<void>;

  /** Ends the savepoint, and undoes what was written since. If this fails, core gives up the transaction. */
  rollbackToSavepoint(): MaybePromise<void>;

  /**
   * Makes all writes visible at once, to every view that is opened from then on, and as durable as the
   * store was told to. If it fails, none are, unless the error's code is `COMMIT_UNKNOWN`.
   * Either way, core calls {@link close} next.
   */
  commit(): MaybePromise<void>;

  /**
   * Optional, for a store that can be kept waiting: gives up the transaction, even in the middle of a call. That
   * call and all later ones fail with `reason`, but a commit that may have been carried out fails with
   * `COMMIT_UNKNOWN`. It must not throw, and core still calls {@link close}.
   */
  abort?(reason: Error): void;
}
