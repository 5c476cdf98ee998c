import {
  type EdgeColumns,
  type ElementKind,
  encodeProperties,
  type GraphStorageMut,
  type PropertyRecord,
} from '@edgewise/core/storage';
import type { Query } from './connection.js';
import { EdgeIndexes } from './edge-indexes.js';
import { insertEdges, insertVertices, putEntries } from './inserts.js';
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

/** A transaction, on a connection that holds the file's write lock. */
export class SqliteWriter extends SqliteReader implements GraphStorageMut {
  readonly #indexes = new EdgeIndexes(this.connection);

  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): void {
    this.guarded(() => {
      const values: unknown[] = [];
      let text = '';
      for (let i = 0; i < ids.length; i++) {
        if (i === 0 || labels[i] !== labels[i - 1]) text = JSON.stringify(labels[i]);
        values.push(ids[i], text, encodeProperties(properties[i]));
      }
      insertVertices(this.connection, values);
      this.#listUnderLabels(ids, labels);
    });
  }

  addEdges({ ids, labels, sources, targets }: EdgeColumns, properties: readonly PropertyRecord[]): void {
    this.guarded(() => {
      this.#indexes.beforeAdding(ids.length);
      const values: unknown[] = [];
      for (let i = 0; i < ids.length; i++) {
        values.push(ids[i], labels[i], sources[i], targets[i], encodeProperties(properties[i]));
      }
      insertEdges(this.connection, values);
    });
  }

  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): void {
    this.guarded(() => {
      this.#unlistUnderLabels(ids);
      const statement = this.connection.prepared(SET_LABELS);
      ids.forEach((id, i) => statement.run(JSON.stringify(labels[i]), id));
      this.#listUnderLabels(ids, labels);
    });
  }

  setProperties(kind: ElementKind, ids: readonly number[], properties: readonly PropertyRecord[]): void {
    this.guarded(() => {
      const statement = this.connection.prepared(SET_PROPERTIES[kind]);
      ids.forEach((id, i) => statement.run(encodeProperties(properties[i]), id));
    });
  }

  removeVertices(ids: readonly number[]): void {
    this.guarded(() => {
      this.#unlistUnderLabels(ids);
      this.connection.prepared(REMOVE_VERTICES).run(JSON.stringify(ids));
    });
  }

  removeEdges({ ids }: EdgeColumns): void {
    this.guarded(() => this.connection.prepared(REMOVE_EDGES).run(JSON.stringify(ids)));
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): void {
    this.guarded(() => {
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

  commit(): void {
    this.guarded(() => {
      this.#indexes.ensure();
      this.connection.commit();
    });
  }

  protected override needEdgeIndexes(): void {
    this.#indexes.ensure();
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
