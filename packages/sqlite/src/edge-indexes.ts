import type { AnyConnection, Query } from './connection.js';
import { createEdgeIndexes, dropEdgeIndexes } from './layout.js';

const MIN_BULK_EDGES = 8192;

/** SQLite sorts runs of the size of its cache. Runs of 2 MB fit the processor's, and keep its threads busy. */
const SORTING_CACHE_SIZE = -2000;

/** No less than the number of edges, and found without counting them. */
const EDGE_BOUND: Query = ({ edges }) => `SELECT coalesce(max(id) + 1, 0) FROM ${edges}`;

/**
 * The two adjacency indexes during one transaction. Sorting all edges once is several times faster than
 * putting each in its place, so a transaction that grows the table by half drops the indexes, and builds
 * them again when they are needed. That growth also keeps the work linear if reads and writes take turns.
 */
export class EdgeIndexes {
  readonly #connection: AnyConnection;
  #dropped = false;
  #addedSinceBuilt = 0;
  #droppedAtSavepoint = false;

  constructor(connection: AnyConnection) {
    this.#connection = connection;
  }

  beforeAdding(count: number): void {
    const earlier = this.#addedSinceBuilt;
    this.#addedSinceBuilt += count;
    if (this.#dropped || this.#addedSinceBuilt < MIN_BULK_EDGES) return;
    const whenBuilt = (this.#connection.prepared(EDGE_BOUND).get() as number) - earlier;
    if (this.#addedSinceBuilt < whenBuilt / 2) return;
    this.#dropped = true;
    this.#connection.database.exec(dropEdgeIndexes(this.#connection.settings.tables));
  }

  ensure(): void {
    if (!this.#dropped) return;
    const { database, settings } = this.#connection;
    const cacheSize = database.pragma('cache_size', { simple: true }) as number;
    try {
      database.exec(`PRAGMA cache_size = ${SORTING_CACHE_SIZE}; ${createEdgeIndexes(settings.tables)}`);
    } finally {
      database.exec(`PRAGMA cache_size = ${cacheSize}`);
    }
    this.#dropped = false;
    this.#addedSinceBuilt = 0;
  }

  savepoint(): void {
    this.#droppedAtSavepoint = this.#dropped;
  }

  rolledBackToSavepoint(): void {
    this.#dropped = this.#droppedAtSavepoint;
    this.#addedSinceBuilt = 0;
  }
}
