import {
  type Graph,
  type IntegerMode,
  type PropertiesInput,
  StorageError,
  type Transaction,
} from '@edgewise/core';
import {
  checkOptions,
  describeInput,
  hostOf,
  idArgument,
  invalidArgument,
  keyArgument,
  labelArgument,
  labelsArgument,
  propertiesArgument,
  type ValueMap,
  whereArgument,
} from '@edgewise/core/internal';
import { sameNames } from '@edgewise/core/storage';
import { type Key, keyOf, NONE } from '../import/id-map.js';
import { WRITE_RULES } from '../import/options.js';
import { Committer } from './committer.js';
import type { Operation, Target } from './operations.js';
import type { BulkOptions, BulkResult } from './options.js';
import { Receipt } from './receipt.js';
import { RecordMaker } from './records.js';

/** The caller's own name for a vertex or an edge. It is not stored, and `1` is the same as `'1'`. */
export type BulkKey = string | number | bigint;

/** An element: the key that this writer was given for it, or anything with its `id`, such as a `Vertex`. */
export type BulkTarget = BulkKey | { readonly id: number };

const QUEUED = Promise.resolve();

/**
 * Makes a writer for large amounts of data. Close it, or the last calls are never committed.
 *
 * @example
 * ```ts
 * await using writer = bulk(db, { durability: 'normal' });
 * await writer.addVertex('Person', { name: 'Ada' }, 'ada');
 * await writer.addVertex('Person', { name: 'Mary' }, 'mary');
 * await writer.addEdge('ada', 'mary', 'KNOWS');
 * ```
 */
export function bulk(db: Graph | Transaction, options?: BulkOptions): BulkWriter {
  return new BulkWriter(db, checkOptions(options, WRITE_RULES, 'bulk'));
}

/**
 * Queues writes, and commits many at a time. Await each call: it resolves at once while the queue has room,
 * and otherwise when that has been committed. Made by {@link bulk}.
 */
export class BulkWriter implements AsyncDisposable {
  readonly #committer: Committer;
  readonly #integers: IntegerMode;
  readonly #records: RecordMaker;
  readonly #commitEvery: number;
  #queue: Operation[] = [];
  #calls = 0;
  /** The last commit that has been started. Once one has failed, so do all after it. */
  #committed: Promise<void> = QUEUED;
  #hasFailed = false;
  #isFailureSeen = false;
  #isClosed = false;
  #lastLabels: readonly string[] = [];

  /** @internal */
  constructor(db: Graph | Transaction, options: BulkOptions) {
    const { scope, settings } = hostOf(db);
    this.#committer = new Committer(scope, options);
    this.#integers = settings.integers;
    this.#records = new RecordMaker(settings.integers);
    this.#commitEvery = options.commitEvery ?? 10_000;
  }

  /** Adds a vertex. Later calls may refer to it by `key`. */
  addVertex(labels: string | readonly string[], properties?: PropertiesInput, key?: BulkKey): Promise<void> {
    return this.#enqueue((index) => {
      const list = labelsArgument(labels, 'addVertex');
      if (!sameNames(list, this.#lastLabels)) this.#lastLabels = list;
      const record = this.#records.make(properties, 'addVertex');
      return { kind: 'addVertex', index, labels: this.#lastLabels, record, key: optionalKey(key) };
    });
  }

  /** Merges properties into the vertex that has a label and the properties of `match`, or adds such a vertex. */
  upsertVertex(
    label: string,
    match: PropertiesInput,
    properties?: PropertiesInput,
    key?: BulkKey,
  ): Promise<void> {
    return this.#enqueue((index) => ({
      kind: 'upsertVertex',
      index,
      label: labelArgument(label, 'upsertVertex'),
      match: keyArgument(whereArgument(match, this.#integers, 'upsertVertex')),
      changes: this.#changes(properties, 'upsertVertex'),
      key: optionalKey(key),
    }));
  }

  /** Adds an edge between vertices that are in the graph or have been queued. */
  addEdge(
    source: BulkTarget,
    target: BulkTarget,
    label: string,
    properties?: PropertiesInput,
    key?: BulkKey,
  ): Promise<void> {
    return this.#enqueue((index) => ({
      kind: 'addEdge',
      index,
      source: targetOf(source),
      target: targetOf(target),
      label: labelArgument(label, 'addEdge'),
      record: this.#records.make(properties, 'addEdge'),
      key: optionalKey(key),
    }));
  }

  /** Merges properties into the edge that has these ends and this label, or adds such an edge. */
  upsertEdge(
    source: BulkTarget,
    target: BulkTarget,
    label: string,
    properties?: PropertiesInput,
    key?: BulkKey,
  ): Promise<void> {
    return this.#enqueue((index) => ({
      kind: 'upsertEdge',
      index,
      source: targetOf(source),
      target: targetOf(target),
      label: labelArgument(label, 'upsertEdge'),
      changes: this.#changes(properties, 'upsertEdge'),
      key: optionalKey(key),
    }));
  }

  /** Merges properties into those of a vertex. A null removes its key. */
  updateVertex(vertex: BulkTarget, properties: PropertiesInput): Promise<void> {
    return this.#update('updateVertex', vertex, properties);
  }

  /** Merges properties into those of an edge. A null removes its key. */
  updateEdge(edge: BulkTarget, properties: PropertiesInput): Promise<void> {
    return this.#update('updateEdge', edge, properties);
  }

  /** Removes a vertex with its edges, unless it is gone already. */
  removeVertex(vertex: BulkTarget): Promise<void> {
    return this.#enqueue((index) => ({ kind: 'removeVertex', index, target: targetOf(vertex) }));
  }

  /** Removes an edge, unless it is gone already. */
  removeEdge(edge: BulkTarget): Promise<void> {
    return this.#enqueue((index) => ({ kind: 'removeEdge', index, target: targetOf(edge) }));
  }

  /** After {@link flush} or {@link close}, the id of the vertex that was given a key. */
  vertexId(key: BulkKey): number | undefined {
    const id = this.#committer.keys.vertex.find(requiredKey(key));
    return id === NONE ? undefined : id;
  }

  /** After {@link flush} or {@link close}, the id of the edge that was given a key. */
  edgeId(key: BulkKey): number | undefined {
    const id = this.#committer.keys.edge.find(requiredKey(key));
    return id === NONE ? undefined : id;
  }

  /** Commits all that is queued, and tells what the writer has done since it was made. */
  async flush(): Promise<BulkResult> {
    await this.#commitQueue();
    const { progress, failures } = this.#committer;
    return { ...progress, errors: failures.toSorted((a, b) => a.index - b.index) };
  }

  /** Flushes, and refuses further calls. */
  close(): Promise<BulkResult> {
    this.#isClosed = true;
    return this.flush();
  }

  /** Closes the writer. It does not throw again what a call has thrown. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#isClosed = true;
    if (!this.#isFailureSeen) await this.close();
  }

  #update(kind: 'updateVertex' | 'updateEdge', element: BulkTarget, properties: unknown): Promise<void> {
    return this.#enqueue((index) => ({
      kind,
      index,
      target: targetOf(element),
      changes: this.#changes(properties, kind),
    }));
  }

  #changes(properties: unknown, call: string): ValueMap {
    return propertiesArgument(properties, this.#integers, call);
  }

  #enqueue(describe: (index: number) => Operation): Promise<void> {
    if (this.#isClosed) return Promise.reject(new StorageError('CLOSED', 'The bulk writer is closed'));
    if (this.#hasFailed) return this.#commitQueue();
    const index = this.#calls++;
    try {
      this.#queue.push(describe(index));
    } catch (error) {
      if (!this.#committer.skip(index, error)) return this.#then(() => this.#committer.fail(error));
    }
    return this.#queue.length < this.#commitEvery ? QUEUED : this.#commitQueue();
  }

  #commitQueue(): Promise<void> {
    const operations = this.#queue;
    this.#queue = [];
    return this.#then(() => (operations.length > 0 ? this.#committer.commit(operations) : undefined));
  }

  #then(step: () => Promise<void> | undefined): Promise<void> {
    const committed = (this.#committed = this.#committed.then(step));
    committed.catch(() => (this.#hasFailed = true));
    return Receipt.of(committed, () => void committed.catch(() => (this.#isFailureSeen = true)));
  }
}

function requiredKey(key: unknown): Key {
  if (typeof key === 'string' || typeof key === 'number' || typeof key === 'bigint') return keyOf(key);
  throw invalidArgument(`A key is a string or a number, not ${describeInput(key)}`);
}

function optionalKey(key: unknown): Key | undefined {
  return key === undefined ? undefined : requiredKey(key);
}

function targetOf(target: BulkTarget): Target {
  if (typeof target !== 'object' || target === null) return requiredKey(target);
  return { id: idArgument(target.id, 'A bulk writer') };
}
