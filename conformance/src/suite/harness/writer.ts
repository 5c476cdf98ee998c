import {
  type EdgeColumns,
  type ElementKind,
  type GraphStorageMut,
  inBatches,
  type PropertyRecord,
} from '@edgewise/core/storage';
import assert from 'node:assert/strict';
import { type EdgeRow, type Mentioned, Model, type VertexRow } from './model.js';
import { Reader } from './reader.js';
import { bytes, frozen } from './rows.js';

/** Writes to a transaction and to its model alike. It calls the backend as core does, with frozen arguments. */
export class Writer extends Reader<GraphStorageMut> {
  readonly #publish: (model: Model) => void;
  #saved: Model | undefined;

  constructor(view: GraphStorageMut, model: Model, mentioned: Mentioned, publish: (model: Model) => void) {
    super(view, new Model(model), mentioned);
    this.#publish = publish;
  }

  async add(vertices: readonly VertexRow[], edges: readonly EdgeRow[] = []): Promise<void> {
    for (const batch of inBatches(vertices)) {
      for (const row of batch) this.#put(row);
      await this.view.addVertices(column(batch, 'id'), column(batch, 'labels'), column(batch, 'properties'));
    }
    for (const batch of inBatches(edges)) {
      for (const row of batch) this.#put(row);
      await this.view.addEdges(edgeColumns(batch), column(batch, 'properties'));
    }
  }

  async setLabels(changes: readonly (readonly [id: number, labels: readonly string[]])[]): Promise<void> {
    for (const batch of inBatches(changes)) {
      for (const [id, labels] of batch) this.#put({ ...rowOf(this.model.vertices, id), labels });
      await this.view.setLabels(column(batch, 0), column(batch, 1));
    }
  }

  async setProperties(
    kind: ElementKind,
    changes: readonly (readonly [id: number, properties: PropertyRecord])[],
  ): Promise<void> {
    for (const batch of inBatches(changes)) {
      for (const [id, properties] of batch)
        this.#put({ ...rowOf(this.model.elements(kind), id), properties });
      await this.view.setProperties(kind, column(batch, 0), column(batch, 1));
    }
  }

  async removeEdges(ids: readonly number[]): Promise<void> {
    for (const batch of inBatches(ids)) {
      await this.view.removeEdges(edgeColumns(batch.map((id) => rowOf(this.model.edges, id))));
      for (const id of batch) this.model.edges.delete(id);
    }
  }

  /** Removes their edges first. */
  async removeVertices(ids: readonly number[]): Promise<void> {
    const doomed = new Set(ids);
    const edges = [...this.model.edges.values()];
    await this.removeEdges(
      edges.filter(({ source, target }) => doomed.has(source) || doomed.has(target)).map(({ id }) => id),
    );
    for (const batch of inBatches(ids)) {
      await this.view.removeVertices(frozen(batch));
      for (const id of batch) this.model.vertices.delete(id);
    }
  }

  /** Keys and values are binary strings. */
  async setEntries(entries: readonly (readonly [key: string, value: string | null])[]): Promise<void> {
    for (const batch of inBatches(entries)) {
      for (const [key, value] of batch) {
        this.mentioned.entryKeys.add(key);
        if (value === null) this.model.entries.delete(key);
        else this.model.entries.set(key, bytes(value));
      }
      await this.view.setEntries(
        frozen(batch.map(([key]) => windowOn(key))),
        frozen(batch.map(([, value]) => (value === null ? null : windowOn(value)))),
      );
    }
  }

  async savepoint(): Promise<void> {
    this.#saved = new Model(this.model);
    await this.view.savepoint();
  }

  async releaseSavepoint(): Promise<void> {
    this.#saved = undefined;
    await this.view.releaseSavepoint();
  }

  async rollbackToSavepoint(): Promise<void> {
    assert.ok(this.#saved);
    this.model = this.#saved;
    this.#saved = undefined;
    await this.view.rollbackToSavepoint();
  }

  /** Commits, and closes. */
  async commit(): Promise<void> {
    await this.view.commit();
    this.#publish(this.model);
    await this.close();
  }

  #put(row: VertexRow | EdgeRow): void {
    const kind = 'label' in row ? 'edge' : 'vertex';
    if ('label' in row) this.model.edges.set(row.id, row);
    else this.model.vertices.set(row.id, row);
    this.mentioned.ids[kind].add(row.id);
    for (const label of 'label' in row ? [row.label] : row.labels) this.mentioned.labels[kind].add(label);
    for (const key of row.properties.keys) this.mentioned.propertyKeys[kind].add(key);
  }
}

function column<Row, Key extends keyof Row>(rows: readonly Row[], key: Key): readonly Row[Key][] {
  return frozen(rows.map((row) => row[key]));
}

function edgeColumns(rows: readonly EdgeRow[]): EdgeColumns {
  return frozen({
    ids: column(rows, 'id'),
    labels: column(rows, 'label'),
    sources: column(rows, 'source'),
    targets: column(rows, 'target'),
  });
}

function rowOf<Row>(rows: ReadonlyMap<number, Row>, id: number): Row {
  const row = rows.get(id);
  assert.ok(row, `The case names the element ${id}, which is not there`);
  return row;
}

/** Bytes in the middle of a larger buffer, which catches a backend that stores `.buffer`. */
function windowOn(text: string): Uint8Array {
  return bytes(`<${text}>`).subarray(1, -1);
}
