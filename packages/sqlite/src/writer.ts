import {
  type EdgeColumns,
  type ElementKind,
  encodeProperties,
  type GraphStorageMut,
  type MaybePromise,
  type PropertyRecord,
} from '@edgewise/core/storage';
import type { AnyConnection, Query } from './connection.js';
import { EdgeIndexes } from './edge-indexes.js';
import { translate } from './errors.js';
import { insertEdges, insertVertices, putEntries } from './inserts.js';
import { commitWithoutCheckpoint, longLogOf, syncAhead } from './long-log.js';
import { SqliteReader } from './reader.js';

const ASKED = '(SELECT value FROM json_each(?))';

const SET_LABELS: Query = ({ vertices }) => `UPDATE ${vertices} SET labels = ? WHERE id = ?`;
const SET_PROPERTIES: Record<ElementKind, Query> = {
  vertex: ({ vertices }) => `UPDATE ${vertices} SET properties = ? WHERE id = ?`,
  edge: ({ edges }) => `UPDATE ${edges} SET properties = ? WHERE id = ?`,
};
const ADD_LABEL: Query = ({ labels }) => `INSERT OR FAIL INTO ${labels} SELECT ?, value FROM json_each(?)`;
const REMOVE_LABEL: Query = ({ labels }) => `DELETE FROM ${labels} WHERE label = ? AND vertex = ?`;
const REMOVE_VERTICES: Query = ({ vertices }) => `DELETE FROM ${vertices} WHERE id IN ${ASKED}`;
const REMOVE_EDGES: Query = ({ edges }) => `DELETE FROM ${edges} WHERE id IN ${ASKED}`;
const REMOVE_ENTRY: Query = ({ entries }) => `DELETE FROM ${entries} WHERE key = ?`;
const SAVEPOINT: Query = () => 'SAVEPOINT statement';
const RELEASE: Query = () => 'RELEASE statement';
const ROLLBACK_TO: Query = () => 'ROLLBACK TO statement';

/** A row may dirty a page of its own. */
const BYTES_PER_ROW = 4096;

/** A transaction that has written less does not look at the length of the log. */
const MUCH_WRITTEN = 2 ** 22;

/** A transaction, on a connection that holds the file's write lock. */
export class SqliteWriter extends SqliteReader implements GraphStorageMut {
  readonly #indexes = new EdgeIndexes(this.connection);
  readonly #checkpoint: (() => Promise<void>) | undefined;
  #written = 0;
  #owesCheckpoint = false;

  /** @param checkpoint - Moves a long log into the file, after the transaction has ended. */
  constructor(connection: AnyConnection, release: () => void, checkpoint?: () => Promise<void>) {
    super(connection, release);
    this.#checkpoint = checkpoint;
  }

  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): void {
    this.#write(ids.length, () => {
      const values: unknown[] = [];
      let text = '';
      for (let i = 0; i < ids.length; i++) {
        if (i === 0 || labels[i] !== labels[i - 1]) text = JSON.stringify(labels[i]);
        values.push(ids[i], text, this.#encode(properties[i]));
      }
      insertVertices(this.connection, values);
      this.#listUnderLabels(ids, labels);
    });
  }

  addEdges({ ids, labels, sources, targets }: EdgeColumns, properties: readonly PropertyRecord[]): void {
    this.#write(ids.length, () => {
      this.#indexes.beforeAdding(ids.length);
      const values: unknown[] = [];
      for (let i = 0; i < ids.length; i++) {
        values.push(ids[i], labels[i], sources[i], targets[i], this.#encode(properties[i]));
      }
      insertEdges(this.connection, values);
    });
  }

  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): void {
    this.#write(ids.length, () => {
      this.#unlistUnderLabels(ids);
      const statement = this.connection.prepared(SET_LABELS);
      ids.forEach((id, i) => statement.run(JSON.stringify(labels[i]), id));
      this.#listUnderLabels(ids, labels);
    });
  }

  setProperties(kind: ElementKind, ids: readonly number[], properties: readonly PropertyRecord[]): void {
    this.#write(ids.length, () => {
      const statement = this.connection.prepared(SET_PROPERTIES[kind]);
      ids.forEach((id, i) => statement.run(this.#encode(properties[i]), id));
    });
  }

  removeVertices(ids: readonly number[]): void {
    this.#write(ids.length, () => {
      this.#unlistUnderLabels(ids);
      this.connection.prepared(REMOVE_VERTICES).run(JSON.stringify(ids));
    });
  }

  removeEdges({ ids }: EdgeColumns): void {
    this.#write(ids.length, () => this.connection.prepared(REMOVE_EDGES).run(JSON.stringify(ids)));
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): void {
    this.#write(keys.length, () => {
      const kept: unknown[] = [];
      for (let i = 0; i < keys.length; i++) {
        if (values[i] === null) this.connection.prepared(REMOVE_ENTRY).run(keys[i]);
        else kept.push(keys[i], values[i]);
      }
      putEntries(this.connection, kept);
    });
  }

  savepoint(): void {
    this.guarded(() => this.connection.prepared(SAVEPOINT).run());
    this.#indexes.savepoint();
  }

  releaseSavepoint(): void {
    this.guarded(() => this.connection.prepared(RELEASE).run());
  }

  rollbackToSavepoint(): void {
    this.guarded(() => this.connection.prepared(ROLLBACK_TO).run());
    this.#indexes.rolledBackToSavepoint();
    this.releaseSavepoint();
  }

  commit(): MaybePromise<void> {
    this.buildEdgeIndexes();
    const longLog = this.#written > MUCH_WRITTEN && longLogOf(this.connection);
    return longLog ? this.#commitLongLog(longLog) : this.guarded(() => this.connection.commit());
  }

  override close(): MaybePromise<void> {
    void super.close();
    return this.#owesCheckpoint ? this.#checkpoint?.() : undefined;
  }

  buildEdgeIndexes(): void {
    this.guarded(() => this.#indexes.ensure());
  }

  protected override needEdgeIndexes(): void {
    this.#indexes.ensure();
  }

  async #commitLongLog(log: string): Promise<void> {
    await (this.connection.durability === 'full' ? syncAhead(log) : undefined)?.catch((error: unknown) => {
      throw translate(error, this.connection.settings.path);
    });
    this.#owesCheckpoint = this.guarded(() => commitWithoutCheckpoint(this.connection));
  }

  /** Runs a write, and tallies roughly its bytes. */
  #write(rows: number, work: () => unknown): void {
    this.#written += BYTES_PER_ROW * rows;
    this.guarded(work);
  }

  #encode(record: PropertyRecord): string {
    const text = encodeProperties(record);
    this.#written += text.length;
    return text;
  }

  #listUnderLabels(ids: readonly number[], labels: readonly (readonly string[])[]): void {
    const statement = this.connection.prepared(ADD_LABEL);
    // Vertices that are written together mostly share one list.
    for (let start = 0, end = 0; start < ids.length; start = end) {
      while (end < ids.length && labels[end] === labels[start]) end++;
      for (const label of labels[start]) statement.run(label, JSON.stringify(ids.slice(start, end)));
    }
  }

  #unlistUnderLabels(ids: readonly number[]): void {
    const statement = this.connection.prepared(REMOVE_LABEL);
    this.vertexLabels(ids).forEach((labels, i) => {
      for (const label of labels ?? []) statement.run(label, ids[i]);
    });
  }
}
