import {
  type Cursor,
  cursorOf,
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
} from '@edgewise/core/storage';
import { countEdges, neighborPages } from './adjacency.js';
import { labelFromHex, WHOLE_LABEL } from './labels.js';
import type { Tables } from './layout.js';
import { bytesFromHex, entryPages, idPages, toBuffer } from './paging.js';
import type { Row, Session } from './session.js';

const KEY_TYPES = { id: 'bigint', key: 'bytea' };

/** What to read for each of some ids or keys. */
interface Lookup<T> {
  readonly table: string;
  readonly by: keyof typeof KEY_TYPES;
  readonly columns: string;
  parse(row: Row): T;
}

/** A view of the graph, on a connection that is in a transaction. Each call is one round trip. */
export abstract class PostgresReader implements GraphStorage {
  protected readonly session: Session;
  protected readonly tables: Tables;

  constructor(session: Session) {
    this.session = session;
    this.tables = session.settings.tables;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    return cursorOf(idPages(this.session, kind, label));
  }

  vertexLabels(ids: readonly number[]): Promise<(readonly string[] | undefined)[]> {
    const parse = ([labels]: Row): string[] => JSON.parse(labels) as string[];
    return this.#lookUp(ids, { table: this.tables.vertices, by: 'id', columns: 'labels', parse });
  }

  edgeEnds(ids: readonly number[]): Promise<(EdgeEnds | undefined)[]> {
    return this.#lookUp(ids, {
      table: this.tables.edges,
      by: 'id',
      columns: `${WHOLE_LABEL}, source, target`,
      parse: ([hex, source, target]) => ({
        label: labelFromHex(hex),
        source: Number(source),
        target: Number(target),
      }),
    });
  }

  properties(kind: ElementKind, ids: readonly number[]): Promise<(PropertyRecord | undefined)[]> {
    const parse = ([text]: Row): PropertyRecord => decodeProperties(text);
    return this.#lookUp(ids, { table: this.tableOf(kind), by: 'id', columns: 'properties', parse });
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    return cursorOf(neighborPages({ session: this.session, ids, direction }, labels));
  }

  degrees(ids: readonly number[], direction: EdgeDirection, labels?: readonly string[]): Promise<number[]> {
    return countEdges({ session: this.session, ids, direction }, labels);
  }

  entries(keys: readonly Uint8Array[]): MaybePromise<(Uint8Array | undefined)[]> {
    return this.#lookUp(keys.map(toBuffer), {
      table: this.tables.entries,
      by: 'key',
      columns: "encode(value, 'hex')",
      parse: ([hex]) => bytesFromHex(hex),
    });
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cursorOf(entryPages(this.session, ranges, reverse));
  }

  abstract close(): MaybePromise<void>;

  protected tableOf(kind: ElementKind): string {
    return kind === 'vertex' ? this.tables.vertices : this.tables.edges;
  }

  async #lookUp<T>(keys: readonly unknown[], lookup: Lookup<T>): Promise<(T | undefined)[]> {
    const results = new Array<T | undefined>(keys.length).fill(undefined);
    if (keys.length === 0) return results;
    const { table, by, columns } = lookup;
    const rows = await this.session.rows(
      `SELECT ${columns}, n FROM unnest($1::${KEY_TYPES[by]}[]) WITH ORDINALITY AS asked (wanted, n)
       JOIN ${table} ON ${by} = wanted`,
      [keys],
    );
    for (const row of rows) results[Number(row.at(-1)) - 1] = lookup.parse(row);
    return results;
  }
}
