import {
  type EdgeColumns,
  type ElementKind,
  type GraphStorageMut,
  type MaybePromise,
  type PropertyRecord,
  yieldIfDue,
} from '@edgewise/core/storage';
import { EdgeQueue } from './edge-queue.js';
import { damaged } from './errors.js';
import type { Transaction } from './key-value/transaction.js';
import { changeAdjacency, edgeRows, type EdgeRows } from './layout/adjacency.js';
import type { ByteReader, ByteWriter } from './layout/bytes.js';
import { entryKey } from './layout/keyspace.js';
import type { Labels } from './layout/labels.js';
import { ANY_LABEL, MemberChanges } from './layout/members.js';
import { writeProperties } from './layout/properties.js';
import { readPrefix, writePrefix } from './layout/record-prefix.js';
import { writeRecords } from './layout/records.js';
import { after, LevelReader } from './reader.js';

/** Reads and writes a graph in one transaction of the key-value store. */
export class LevelWriter extends LevelReader implements GraphStorageMut {
  readonly #transaction: Transaction;
  readonly #labels: Labels;
  readonly #queue = new EdgeQueue();
  readonly #queueLimit: number;
  /** The merge of the queue that is under way. One that failed stays, as it left the adjacency half done. */
  #merging: Promise<void> | undefined;

  constructor(transaction: Transaction, labels: Labels, queueLimit: number) {
    super(transaction, labels);
    this.#transaction = transaction;
    this.#labels = labels;
    this.#queueLimit = queueLimit;
  }

  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): MaybePromise<void> {
    return this.#write('vertex', ids, (i, record, members) => {
      members.add(ANY_LABEL, ids[i]);
      this.#writeLabels(ids[i], labels[i], record, members);
      writeProperties(record, properties[i]);
    });
  }

  addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): MaybePromise<void> {
    const { ids, sources, targets } = edges;
    const labels = this.#numbersOf(edges.labels);
    this.#queue.push(edgeRows(edges, labels));
    const written = this.#write('edge', ids, (i, record, members) => {
      members.add(ANY_LABEL, ids[i]);
      members.add(labels[i], ids[i]);
      writePrefix('edge', record, [labels[i], sources[i], targets[i]]);
      writeProperties(record, properties[i]);
    });
    return this.#queue.size < this.#queueLimit ? written : after(written, () => this.adjacencyReady());
  }

  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): MaybePromise<void> {
    return this.#rewrite('vertex', ids, (i, record, members, present) => {
      for (const label of readPrefix('vertex', present)) members.remove(label, ids[i]);
      this.#writeLabels(ids[i], labels[i], record, members);
      record.copy(present.bytes, present.position, present.end);
    });
  }

  setProperties(
    kind: ElementKind,
    ids: readonly number[],
    properties: readonly PropertyRecord[],
  ): MaybePromise<void> {
    return this.#rewrite(kind, ids, (i, record, _members, present) => {
      writePrefix(kind, record, readPrefix(kind, present));
      writeProperties(record, properties[i]);
    });
  }

  removeVertices(ids: readonly number[]): MaybePromise<void> {
    return this.#rewrite('vertex', ids, (i, _record, members, present) => {
      for (const label of [ANY_LABEL, ...readPrefix('vertex', present)]) members.remove(label, ids[i]);
    });
  }

  async removeEdges(edges: EdgeColumns): Promise<void> {
    const labels = this.#numbersOf(edges.labels);
    await this.adjacencyReady();
    await this.#changeAdjacency(edgeRows(edges, labels), false);
    await this.#write('edge', edges.ids, (i, _record, members) => {
      members.remove(ANY_LABEL, edges.ids[i]);
      members.remove(labels[i], edges.ids[i]);
    });
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): MaybePromise<void> {
    keys.forEach((key, i) => this.#transaction.set(entryKey(key), values[i]));
    return this.#transaction.spillIfFull();
  }

  savepoint(): MaybePromise<void> {
    return after(this.#merging, () => {
      this.#queue.savepoint();
      this.#transaction.savepoint();
    });
  }

  releaseSavepoint(): void {
    this.#queue.releaseSavepoint();
    this.#transaction.releaseSavepoint();
  }

  async rollbackToSavepoint(): Promise<void> {
    await this.#endMerge();
    this.#queue.rollbackToSavepoint();
    await this.#transaction.rollbackToSavepoint();
  }

  async commit(): Promise<void> {
    await this.adjacencyReady();
    this.#labels.save(this.#transaction);
    await this.#transaction.commit();
    this.#labels.commit();
  }

  override async close(): Promise<void> {
    await this.#endMerge();
    this.#labels.rollback();
    await super.close();
  }

  protected override adjacencyReady(): MaybePromise<void> {
    if (!this.#merging && this.#queue.size > 0) {
      this.#merging = this.#changeAdjacency(this.#queue.drain(), true).then(
        () => (this.#merging = undefined),
      );
    }
    return this.#merging;
  }

  async #endMerge(): Promise<void> {
    await this.#merging?.catch(() => undefined);
    this.#merging = undefined;
  }

  async #changeAdjacency(rows: EdgeRows, adding: boolean): Promise<void> {
    const steps = changeAdjacency(this.#transaction, rows, adding);
    while (!steps.next().done) {
      await this.#transaction.spillIfFull();
      await yieldIfDue();
    }
  }

  #numbersOf(labels: readonly string[]): number[] {
    return labels.map((label) => this.#labels.assign(label));
  }

  #writeLabels(id: number, labels: readonly string[], record: ByteWriter, members: MemberChanges): void {
    const numbers = this.#numbersOf(labels);
    for (const label of numbers) members.add(label, id);
    writePrefix('vertex', record, numbers);
  }

  #write(
    kind: ElementKind,
    ids: readonly number[],
    write: (position: number, record: ByteWriter, members: MemberChanges, present?: ByteReader) => void,
  ): MaybePromise<void> {
    const members = new MemberChanges(this.#transaction, kind);
    writeRecords(this.#transaction, kind, ids, (i, record, present) => write(i, record, members, present));
    members.save();
    return this.#transaction.spillIfFull();
  }

  #rewrite(
    kind: ElementKind,
    ids: readonly number[],
    write: (position: number, record: ByteWriter, members: MemberChanges, present: ByteReader) => void,
  ): MaybePromise<void> {
    return this.#write(kind, ids, (i, record, members, present) => {
      if (!present) throw damaged(`${kind} ${ids[i]} is missing`);
      write(i, record, members, present);
    });
  }
}
