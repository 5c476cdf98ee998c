import type {
  Cursor,
  EdgeColumns,
  EdgeDirection,
  EdgeEnds,
  ElementKind,
  EntryBatch,
  GraphStorageMut,
  KeyRange,
  NeighborBatch,
  PropertyRecord,
  Value,
} from '@edgewise/core/storage';
import type { Connection } from './connection.js';
import type { DatabaseThread } from './database-thread.js';
import { translate } from './errors.js';
import { SqliteWriter } from './writer.js';

type Ids = readonly number[];
type Labels = readonly (readonly string[])[];

/**
 * A large transaction, on a connection that has a thread of its own. Each write runs there while the next is made
 * ready, so its failure comes out of the next call. Sorting the edges and committing keep no thread but that one.
 */
export class ThreadWriter implements GraphStorageMut {
  readonly #connection: Connection<DatabaseThread>;
  readonly #thread: DatabaseThread;
  readonly #writer: SqliteWriter;

  constructor(connection: Connection<DatabaseThread>, release: () => void) {
    this.#connection = connection;
    this.#thread = connection.database;
    this.#writer = new SqliteWriter(connection, release);
  }

  scan(kind: ElementKind, label?: string): Cursor<Ids> {
    return this.#cursor(() => this.#writer.scan(kind, label));
  }

  vertexLabels(ids: Ids): Promise<(readonly string[] | undefined)[]> {
    return this.#read(() => this.#writer.vertexLabels(ids));
  }

  edgeEnds(ids: Ids): Promise<(EdgeEnds | undefined)[]> {
    return this.#read(() => this.#writer.edgeEnds(ids));
  }

  properties(kind: ElementKind, ids: Ids): Promise<(PropertyRecord | undefined)[]> {
    return this.#read(() => this.#writer.properties(kind, ids));
  }

  property(kind: ElementKind, ids: Ids, key: string): Promise<readonly Value[]> {
    return this.#read(() => this.#writer.property(kind, ids, key));
  }

  neighbors(ids: Ids, direction: EdgeDirection, labels?: readonly string[]): Cursor<NeighborBatch> {
    return this.#cursor(async () => {
      await this.#buildEdgeIndexes();
      return this.#read(() => this.#writer.neighbors(ids, direction, labels));
    });
  }

  async degrees(ids: Ids, direction: EdgeDirection, labels?: readonly string[]): Promise<number[]> {
    await this.#buildEdgeIndexes();
    return this.#read(() => this.#writer.degrees(ids, direction, labels));
  }

  entries(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    return this.#read(() => this.#writer.entries(keys));
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return this.#cursor(() => this.#writer.scanEntries(ranges, reverse));
  }

  addVertices(ids: Ids, labels: Labels, properties: readonly PropertyRecord[]): Promise<void> {
    return this.#write(() => this.#writer.addVertices(ids, labels, properties));
  }

  addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): Promise<void> {
    return this.#write(() => this.#writer.addEdges(edges, properties));
  }

  setLabels(ids: Ids, labels: Labels): Promise<void> {
    return this.#write(() => this.#writer.setLabels(ids, labels));
  }

  setProperties(kind: ElementKind, ids: Ids, properties: readonly PropertyRecord[]): Promise<void> {
    return this.#write(() => this.#writer.setProperties(kind, ids, properties));
  }

  removeVertices(ids: Ids): Promise<void> {
    return this.#write(() => this.#writer.removeVertices(ids));
  }

  removeEdges(edges: EdgeColumns): Promise<void> {
    return this.#write(() => this.#writer.removeEdges(edges));
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): Promise<void> {
    return this.#write(() => this.#writer.setEntries(keys, values));
  }

  savepoint(): Promise<void> {
    return this.#read(() => this.#writer.savepoint());
  }

  releaseSavepoint(): Promise<void> {
    return this.#read(() => this.#writer.releaseSavepoint());
  }

  async rollbackToSavepoint(): Promise<void> {
    await this.#thread.giveUp();
    this.#writer.rollbackToSavepoint();
  }

  async commit(): Promise<void> {
    await this.#buildEdgeIndexes();
    await this.#translated(this.#connection.commitOn(this.#thread));
  }

  async close(): Promise<void> {
    await this.#thread.giveUp();
    await this.#writer.close();
  }

  #buildEdgeIndexes(): Promise<void> {
    return this.#write(() => this.#writer.buildEdgeIndexes());
  }

  #write(work: () => void): Promise<void> {
    return this.#translated(this.#thread.send(work));
  }

  async #read<T>(work: () => T): Promise<T> {
    await this.#translated(this.#thread.finish());
    return work();
  }

  #cursor<Batch>(open: () => Cursor<Batch> | Promise<Cursor<Batch>>): Cursor<Batch> {
    let cursor: Cursor<Batch> | undefined;
    return {
      next: async () => {
        const opened = (cursor ??= await open());
        return this.#read(() => opened.next());
      },
      close: () => cursor?.close(),
    };
  }

  #translated<T>(work: Promise<T>): Promise<T> {
    return work.catch((error: unknown) => {
      throw translate(error, this.#connection.settings.path);
    });
  }
}
