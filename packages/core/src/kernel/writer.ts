import { invalidArgument } from '../errors/errors.js';
import { CancellationToken } from '../runtime/cancellation.js';
import { andThen, type MaybePromise } from '../runtime/maybe-promise.js';
import type { CommitHeader } from '../storage/commit-header.js';
import type { EdgeColumns, ElementKind } from '../storage/contract.js';
import { batchesOf } from '../storage/cursors.js';
import { FEW_RECORDS, inBoundedBatches, noteSizes } from '../storage/record-sizes.js';
import type { StoreTransaction } from '../storage/store-transaction.js';
import { NO_PROPERTIES, patchRecord, type PropertyRecord, sameNames } from '../values/property-record.js';
import type { ValueMap } from '../values/value.js';
import type { Catalog } from './catalog/catalog.js';
import { type Changes, type ElementStates, noWrites } from './changes.js';
import { completed } from './constraints/completion.js';
import type { SchemaWarning } from './constraints/violation.js';
import { claimIds, skipIdsBelow, takeIds } from './ids.js';
import type { IndexKinds } from './indexes/kinds.js';
import { IndexMaintainer } from './indexes/maintainer.js';
import { allFound, GraphReader } from './reader.js';
import { checkLabels, checkRecords } from './storable.js';

/**
 * Edges that are to be added, as columns. Without `ids`, they get new ones.
 * @experimental
 */
export type NewEdges = Omit<EdgeColumns, 'ids'> & Partial<Pick<EdgeColumns, 'ids'>>;

/** Hears of writes to elements. */
export interface ChangeListener {
  /** The write may still be rolled back, and then so is whatever this writes. If it throws, the statement fails. */
  readonly changed?: (changes: Changes, writer: GraphWriter) => MaybePromise<void>;
}

/** What a writer needs to know of how its graph was opened. */
export interface WriterSettings {
  readonly nestedProperties: boolean;
  readonly onWarning: (warning: SchemaWarning) => void;
}

/**
 * The one way to change a graph: direct calls, queries and imports all write through it. Each call
 * must be awaited before the next, and what is passed in must not be changed afterwards.
 * @experimental
 */
export class GraphWriter extends GraphReader {
  declare header: CommitHeader;
  /** What the current statement has done. */
  stats = noWrites();
  /** What the validation mode has let through in the current statement. Most of it is added at the end. */
  warnings: SchemaWarning[] = [];
  /** Stops the current statement. */
  cancellation = new CancellationToken();
  /** @internal */
  readonly indexKinds: IndexKinds;
  /**
   * These hear of each write, after the counts and the indexes.
   * @internal
   */
  changeListeners: readonly ChangeListener[] = [];
  readonly #transaction: StoreTransaction;
  readonly #nestedProperties: boolean;
  readonly #onWarning: WriterSettings['onWarning'];
  #maintainer: IndexMaintainer | undefined;
  /** Every id from this one up to the counter is of a vertex that is there, so edges need not look it up. */
  #sureFrom: number;

  constructor(
    transaction: StoreTransaction,
    catalog: Catalog,
    settings: WriterSettings,
    indexKinds: IndexKinds,
  ) {
    super(transaction.view, { ...transaction.header }, catalog);
    this.#transaction = transaction;
    this.#nestedProperties = settings.nestedProperties;
    this.#onWarning = settings.onWarning;
    this.indexKinds = indexKinds;
    this.#sureFrom = this.header.nextVertexId;
  }

  /** @deprecated Use {@link header}, whose `modificationCount` is this one's `churn`. */
  override get head(): CommitHeader & { churn: number } {
    return super.head;
  }

  /** @deprecated Use {@link header}. */
  override set head(head: CommitHeader & { churn: number }) {
    super.head = head;
  }

  /** @deprecated Use {@link GraphWriter.cancellation}. */
  get watch(): CancellationToken {
    return this.cancellation;
  }

  /** @deprecated Use {@link GraphWriter.cancellation}. */
  set watch(cancellation: CancellationToken) {
    this.cancellation = cancellation;
  }

  override get version(): number | undefined {
    return this.#transaction.writes.dirty ? undefined : this.header.stamp;
  }

  /**
   * Grows with each write.
   * @internal
   */
  get writeCount(): number {
    return this.#transaction.writes.count;
  }

  /**
   * Keeps the schema through the current statement.
   * @internal
   */
  get maintainer(): IndexMaintainer {
    return (this.#maintainer ??= new IndexMaintainer(this));
  }

  /**
   * Adds vertices, and gives their ids. The labels of each are distinct.
   * @param chosenIds - For a restore or a copy: unused ids to give them.
   */
  async addVertices(
    labels: ElementStates['labels'],
    properties: readonly PropertyRecord[],
    chosenIds?: readonly number[],
  ): Promise<readonly number[]> {
    checkLabels(labels);
    properties = completed(this.catalog, 'vertex', { labels, properties }, true);
    checkRecords(properties, this.#nestedProperties);
    const ids = chosenIds
      ? await this.#claim('vertex', chosenIds)
      : takeIds(this.header, 'vertex', labels.length);
    await this.#transaction.writes.addVertices(ids, labels, properties);
    this.header.vertexCount += ids.length;
    this.stats.verticesCreated += ids.length;
    for (const list of labels) this.stats.labelsAdded += list.length;
    await this.#changed({ kind: 'vertex', ids, after: { labels, properties } });
    return ids;
  }

  /** Adds edges between vertices that are there, and gives their ids. */
  async addEdges(edges: NewEdges, properties: readonly PropertyRecord[]): Promise<readonly number[]> {
    const labels = asLists(edges.labels);
    checkLabels(labels);
    properties = completed(this.catalog, 'edge', { labels, properties }, true);
    checkRecords(properties, this.#nestedProperties);
    await this.#requireVertices(edges.sources, edges.targets);
    const ids = edges.ids
      ? await this.#claim('edge', edges.ids)
      : takeIds(this.header, 'edge', labels.length);
    await this.#transaction.writes.addEdges({ ...edges, ids }, properties);
    this.header.edgeCount += ids.length;
    this.stats.edgesCreated += ids.length;
    await this.#changed({ kind: 'edge', ids, after: { labels, properties } });
    return ids;
  }

  /**
   * Lays changes over the properties of elements, in turn if an id comes again. A null removes its key.
   * @param replace - Also removes every key that the changes do not name.
   */
  updateProperties(
    kind: ElementKind,
    ids: readonly number[],
    changes: readonly ValueMap[],
    replace = false,
  ): Promise<void> {
    if (ids.length <= FEW_RECORDS) return this.#updateProperties(kind, ids, changes, replace);
    return this.#inParts(kind, ids, (part, start) =>
      this.#updateProperties(kind, part, changes.slice(start, start + part.length), replace),
    );
  }

  async #updateProperties(
    kind: ElementKind,
    ids: readonly number[],
    changes: readonly ValueMap[],
    replace: boolean,
  ): Promise<void> {
    const { distinct, positions } = withoutRepeats(ids);
    const before = await this.states(kind, distinct);
    const patched = before.properties.slice();
    changes.forEach((change, i) => {
      const old = patched[positions[i]];
      const next = (patched[positions[i]] = patchRecord(replace ? NO_PROPERTIES : old, change));
      for (const value of change.values()) if (value !== null) this.stats.propertiesSet++;
      if (next.keys === old.keys) return;
      const kept = new Set(next.keys);
      for (const key of old.keys) if (!kept.has(key)) this.stats.propertiesRemoved++;
    });
    const properties = completed(this.catalog, kind, { labels: before.labels, properties: patched }, false);
    checkRecords(properties, this.#nestedProperties);
    await this.#transaction.writes.setProperties(kind, distinct, properties);
    await this.#changed({ kind, ids: distinct, before, after: { labels: before.labels, properties } });
  }

  /** Puts the same labels on each of some vertices, or takes them off. */
  async updateLabels(ids: readonly number[], labels: readonly string[], remove: boolean): Promise<void> {
    checkLabels([labels]);
    await this.#inParts('vertex', ids, (part) => this.#updateLabels(part, labels, remove));
  }

  async #updateLabels(ids: readonly number[], labels: readonly string[], remove: boolean): Promise<void> {
    const relabel = (old: readonly string[]): readonly string[] =>
      remove ? old.filter((label) => !labels.includes(label)) : [...new Set([...old, ...labels])];
    const current = allFound('vertex', ids, await this.view.vertexLabels(ids));
    const { distinct } = withoutRepeats(ids.filter((_, i) => !sameNames(current[i], relabel(current[i]))));

    const before = await this.states('vertex', distinct);
    const relabelled = before.labels.map(relabel);
    const gained = relabelled.map((list, i) => list.slice(before.labels[i].length));
    const after = {
      labels: relabelled,
      properties: completed(this.catalog, 'vertex', { labels: gained, properties: before.properties }, true),
    };
    await this.#transaction.writes.setLabels(distinct, after.labels);
    if (after.properties.some((record, i) => record !== before.properties[i])) {
      await this.#transaction.writes.setProperties('vertex', distinct, after.properties);
    }
    after.labels.forEach((list, i) => {
      this.stats[remove ? 'labelsRemoved' : 'labelsAdded'] += Math.abs(list.length - before.labels[i].length);
    });
    await this.#changed({ kind: 'vertex', ids: distinct, before, after });
  }

  /** Removes edges. Ids that come again, or whose edges are gone, are passed over. */
  removeEdges(ids: readonly number[]): Promise<void> {
    return this.#inParts('edge', ids, async (part) => {
      const present = await this.#present('edge', part);
      const ends = allFound('edge', present, await this.view.edgeEnds(present));
      const before = await this.states('edge', present);
      await this.#transaction.writes.removeEdges({
        ids: present,
        labels: ends.map(({ label }) => label),
        sources: ends.map(({ source }) => source),
        targets: ends.map(({ target }) => target),
      });
      this.header.edgeCount -= present.length;
      this.stats.edgesRemoved += present.length;
      await this.#changed({ kind: 'edge', ids: present, before });
    });
  }

  /** Removes vertices with their edges. Ids that come again, or whose vertices are gone, are passed over. */
  removeVertices(ids: readonly number[]): Promise<void> {
    return this.#inParts('vertex', ids, async (part) => {
      const present = await this.#present('vertex', part);
      const edges: number[] = [];
      for await (const { runs } of batchesOf(this.neighbors(present, 'both'))) {
        for (const run of runs) edges.push(...run.edges);
        await this.cancellation.pause();
      }
      await this.removeEdges(edges);
      const before = await this.states('vertex', present);
      await this.#transaction.writes.removeVertices(present);
      this.#sureFrom = this.header.nextVertexId;
      this.header.vertexCount -= present.length;
      this.stats.verticesRemoved += present.length;
      await this.#changed({ kind: 'vertex', ids: present, before });
    });
  }

  /** For a restore or a copy: never gives out an id below this one, as the original may have used it. */
  skipIdsBelow(kind: ElementKind, next: number): void {
    this.#transaction.writes.dirty = true;
    skipIdsBelow(this.header, kind, next);
    this.#sureFrom = this.header.nextVertexId;
  }

  /** Those of some elements that break the schema, and so would fail the statement if it ended now, and why. */
  async violations(kind: ElementKind, ids: readonly number[]): Promise<ReadonlyMap<number, string>> {
    return (await this.#maintainer?.violations(kind, ids)) ?? new Map<number, string>();
  }

  /** @deprecated Use {@link violations}. */
  breaches(kind: ElementKind, ids: readonly number[]): Promise<ReadonlyMap<number, string>> {
    return this.violations(kind, ids);
  }

  /** Writes to the ordered keyspace. The keys are distinct, and a null removes its key. */
  async setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): Promise<void> {
    await this.#transaction.writes.setEntries(keys, values);
  }

  /**
   * Runs one statement. If that fails, the transaction must be rolled back, to a savepoint or as a whole.
   * @internal
   */
  async runStatement<T>(
    work: (writer: GraphWriter, cancellation: CancellationToken) => Promise<T>,
    cancellation: CancellationToken,
  ): Promise<T> {
    this.stats = noWrites();
    this.warnings = [];
    this.cancellation = cancellation;
    try {
      const result = await work(this, cancellation);
      if (this.#maintainer) await this.#maintainer.finish();
      for (const warning of this.warnings) this.#onWarning(warning);
      return result;
    } finally {
      this.#maintainer = undefined;
    }
  }

  /**
   * Gives a function that brings back what the writer holds in memory, for a rollback to a savepoint.
   * @internal
   */
  save(): () => void {
    const { catalog } = this;
    const header = { ...this.header };
    const sureFrom = this.#sureFrom;
    const restoreCounts = this.counts.save();
    return () => {
      this.catalog = catalog;
      this.header = header;
      this.#sureFrom = sureFrom;
      restoreCounts();
    };
  }

  /**
   * Gives the header of the commit, or `undefined` if nothing has been written.
   * @internal
   */
  commit(): MaybePromise<Readonly<CommitHeader> | undefined> {
    if (!this.#transaction.writes.dirty) return undefined;
    return andThen(this.counts.pending(), ({ recentCounts, keys, values }) =>
      this.#transaction.commit({ ...this.header, recentCounts }, keys, values),
    );
  }

  /**
   * Keeps the notes of which records are large.
   * @internal
   */
  noteSizes({ kind, ids, before, after }: Changes): Promise<void> | undefined {
    return noteSizes(this.view, kind, ids, before?.properties, after?.properties)?.then(({ keys, values }) =>
      this.setEntries(keys, values),
    );
  }

  /** Works on stored elements a batch at a time, as it has to hold their records. */
  async #inParts(
    kind: ElementKind,
    ids: readonly number[],
    work: (part: readonly number[], start: number) => Promise<void>,
  ): Promise<void> {
    let start = 0;
    for await (const part of inBoundedBatches(this.view, kind, ids)) {
      await work(part, start);
      start += part.length;
    }
  }

  /** Brings all that is derived from the data up to date. */
  async #changed(changes: Changes): Promise<void> {
    const { ids, before, after } = changes;
    if (before?.labels !== after?.labels) this.header.modificationCount += ids.length;
    if (!before) for (const { keys } of after?.properties ?? []) this.stats.propertiesSet += keys.length;
    this.counts.follow(changes);
    const noting = this.noteSizes(changes);
    if (noting) await noting;
    if (!this.catalog.isEmpty) await this.maintainer.follow(changes);
    if (ids.length > 0) for (const listener of this.changeListeners) await listener.changed?.(changes, this);
    await this.cancellation.pause();
  }

  async #present(kind: ElementKind, ids: readonly number[]): Promise<number[]> {
    const distinct = [...new Set(ids)];
    const labels = await this.labels(kind, distinct);
    return distinct.filter((_, i) => labels[i] !== undefined);
  }

  async #claim(kind: ElementKind, ids: readonly number[]): Promise<readonly number[]> {
    const [taken] = await this.#present(kind, claimIds(this.header, kind, ids));
    if (taken !== undefined) throw invalidArgument(`There is already a ${kind} with the id ${taken}`);
    this.#sureFrom = this.header.nextVertexId;
    return ids;
  }

  async #requireVertices(sources: readonly number[], targets: readonly number[]): Promise<void> {
    const isDoubtful = (id: number): boolean => id < this.#sureFrom || id >= this.header.nextVertexId;
    const doubtful = [...new Set([...sources.filter(isDoubtful), ...targets.filter(isDoubtful)])];
    allFound('vertex', doubtful, await this.view.vertexLabels(doubtful));
  }
}

function asLists(labels: readonly string[]): (readonly string[])[] {
  let list: readonly string[] = [];
  return labels.map((label) => (list[0] === label ? list : (list = [label])));
}

/** The distinct ids, and for each given id its position among them. */
function withoutRepeats(ids: readonly number[]): { distinct: number[]; positions: number[] } {
  const seen = new Map<number, number>();
  const positions = ids.map((id) => seen.get(id) ?? seen.set(id, seen.size).size - 1);
  return { distinct: [...seen.keys()], positions };
}
