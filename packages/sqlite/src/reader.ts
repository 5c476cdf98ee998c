import {
  type Cursor,
  decodeProperties,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  type GraphStorage,
  type KeyRange,
  type MaybePromise,
  type NeighborBatch,
  type PropertyRecord,
  StorageError,
  type Value,
} from '@edgewise/core/storage';
import { degreesOf, neighborPages } from './adjacency.js';
import type { AnyConnection, Query } from './connection.js';
import { translate } from './errors.js';
import { extractProperty } from './property.js';
import { bytesOf, ENTRY, forEachId, entryPages, idPages, type SelectedBytes } from './paging.js';

const LABELS: Query = ({ vertices }) => `SELECT labels FROM ${forEachId(vertices)}`;
const ENDS: Query = ({ edges }) =>
  `SELECT json_group_array(label), json_group_array(source), json_group_array(target) FROM ${forEachId(edges)}`;
const PROPERTIES: Record<ElementKind, Query> = {
  vertex: ({ vertices }) => `SELECT properties FROM ${forEachId(vertices)}`,
  edge: ({ edges }) => `SELECT properties FROM ${forEachId(edges)}`,
};

/** A view of the graph, on a connection that is in a transaction. */
export class SqliteReader implements GraphStorage {
  protected readonly connection: AnyConnection;
  #release: (() => void) | undefined;

  constructor(connection: AnyConnection, release: () => void) {
    this.connection = connection;
    this.#release = release;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    return this.#cursor(idPages(this.connection, kind, label));
  }

  vertexLabels(ids: readonly number[]): (readonly string[] | undefined)[] {
    return this.guarded(() => {
      const parsed = new Map<string, readonly string[]>();
      return this.#texts(LABELS, ids).map((text) => {
        if (text === null) return undefined;
        if (!parsed.has(text)) parsed.set(text, JSON.parse(text) as string[]);
        return parsed.get(text);
      });
    });
  }

  edgeEnds(ids: readonly number[]): (EdgeEnds | undefined)[] {
    return this.guarded(() => {
      const row = this.connection.prepared(ENDS).get(JSON.stringify(ids)) as string[];
      const columns = row.map((column): unknown => JSON.parse(column));
      const [labels, sources, targets] = columns as [(string | null)[], number[], number[]];
      return labels.map((label, i) =>
        label === null ? undefined : { label, source: sources[i], target: targets[i] },
      );
    });
  }

  properties(kind: ElementKind, ids: readonly number[]): (PropertyRecord | undefined)[] {
    return this.guarded(() =>
      this.#texts(PROPERTIES[kind], ids).map((text) => (text === null ? undefined : decodeProperties(text))),
    );
  }

  property(kind: ElementKind, ids: readonly number[], key: string): readonly Value[] {
    return (
      this.guarded(() => extractProperty(this.connection, kind, ids, key)) ??
      this.properties(kind, ids).map((record) => record?.values[record.keys.indexOf(key)] ?? null)
    );
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    this.guarded(() => this.needEdgeIndexes());
    return this.#cursor(neighborPages(this.connection, ids, direction, labels));
  }

  degrees(ids: readonly number[], direction: EdgeDirection, labels?: readonly string[]): number[] {
    return this.guarded(() => {
      this.needEdgeIndexes();
      return degreesOf(this.connection, ids, direction, labels);
    });
  }

  entries(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] {
    return this.guarded(() => {
      const statement = this.connection.prepared(ENTRY);
      return keys.map((key) => {
        const value = statement.get(key) as SelectedBytes | undefined;
        return value === undefined ? undefined : bytesOf(value);
      });
    });
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return this.#cursor(entryPages(this.connection, ranges, reverse));
  }

  close(): MaybePromise<void> {
    this.#release?.();
    this.#release = undefined;
  }

  /** Called before the adjacency indexes are read. */
  protected needEdgeIndexes(): void {}

  /** Runs some statements in the view's transaction, and translates their errors. */
  protected guarded<T>(work: () => T): T {
    try {
      if (!this.#release) throw new StorageError('CLOSED', 'The view is closed');
      this.connection.checkTransaction();
      return work();
    } catch (error) {
      throw translate(error, this.connection.settings.path);
    }
  }

  #texts(query: Query, ids: readonly number[]): (string | null)[] {
    return this.connection.prepared(query).all(JSON.stringify(ids)) as (string | null)[];
  }

  #cursor<Batch>(pages: Generator<Batch, void>): Cursor<Batch> {
    return {
      next: () => this.guarded(() => pages.next().value ?? undefined),
      close: () => void pages.return(),
    };
  }
}
