import {
  type EdgeColumns,
  type ElementKind,
  encodeProperties,
  type GraphStorageMut,
  type PropertyRecord,
} from '@edgewise/core/storage';
import type { Connection } from './connection.js';
import { isRefusal, translate } from './errors.js';
import { keyOfLabel, longLabel } from './labels.js';
import { toBuffer } from './paging.js';
import { PostgresReader } from './reader.js';
import { type Cell, splitBatch } from './split-batch.js';

type Labels = readonly (readonly string[])[];

const IN_DOUBT = 'may or may not hold the transaction, as no sure answer to its commit came back';

/** A transaction, on a connection that holds the graph's row lock. The columns of a write travel as arrays. */
export class PostgresWriter extends PostgresReader implements GraphStorageMut {
  readonly #connection: Connection;
  #committed = false;

  constructor(connection: Connection) {
    super(connection);
    this.#connection = connection;
  }

  async addVertices(
    ids: readonly number[],
    labels: Labels,
    properties: readonly PropertyRecord[],
  ): Promise<void> {
    await this.#withLabels(
      `INSERT INTO ${this.tables.vertices} SELECT * FROM unnest($3::bigint[], $4::text[], $5::text[])`,
      { ids, labels },
      (i) => [encodeProperties(properties[i])],
    );
  }

  async addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): Promise<void> {
    const { ids, labels, sources, targets } = edges;
    await this.#write(
      `INSERT INTO ${this.tables.edges}
       SELECT * FROM unnest($1::bigint[], $2::bytea[], $3::bytea[], $4::bigint[], $5::bigint[], $6::text[])`,
      ids.length,
      (i) => [
        ids[i],
        keyOfLabel(labels[i]),
        longLabel(labels[i]),
        sources[i],
        targets[i],
        encodeProperties(properties[i]),
      ],
    );
  }

  async setLabels(ids: readonly number[], labels: Labels): Promise<void> {
    await this.#remove(this.tables.labels, 'vertex', ids);
    await this.#withLabels(
      `UPDATE ${this.tables.vertices} SET labels = given
       FROM unnest($3::bigint[], $4::text[]) AS changes (changed, given) WHERE id = changed`,
      { ids, labels },
    );
  }

  async setProperties(
    kind: ElementKind,
    ids: readonly number[],
    properties: readonly PropertyRecord[],
  ): Promise<void> {
    await this.#write(
      `UPDATE ${this.tableOf(kind)} SET properties = given
       FROM unnest($1::bigint[], $2::text[]) AS changes (changed, given) WHERE id = changed`,
      ids.length,
      (i) => [ids[i], encodeProperties(properties[i])],
    );
  }

  async removeVertices(ids: readonly number[]): Promise<void> {
    await this.#remove(this.tables.labels, 'vertex', ids);
    await this.#remove(this.tables.vertices, 'id', ids);
  }

  removeEdges({ ids }: EdgeColumns): Promise<void> {
    return this.#remove(this.tables.edges, 'id', ids);
  }

  async setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): Promise<void> {
    const kept = values.filter((value) => value !== null).map(toBuffer);
    const keysWhere = (removed: boolean): Buffer[] =>
      keys.filter((_, i) => (values[i] === null) === removed).map(toBuffer);
    if (kept.length < keys.length) await this.#remove(this.tables.entries, 'key', keysWhere(true));
    const keptKeys = keysWhere(false);
    await this.#write(
      `INSERT INTO ${this.tables.entries} SELECT * FROM unnest($1::bytea[], $2::bytea[])
       ON CONFLICT (key) DO UPDATE SET value = excluded.value`,
      kept.length,
      (i) => [keptKeys[i], kept[i]],
    );
  }

  async savepoint(): Promise<void> {
    await this.#connection.run('SAVEPOINT mark');
  }

  async releaseSavepoint(): Promise<void> {
    await this.#connection.run('RELEASE SAVEPOINT mark');
  }

  async rollbackToSavepoint(): Promise<void> {
    await this.#connection.run('ROLLBACK TO SAVEPOINT mark; RELEASE SAVEPOINT mark');
  }

  async commit(): Promise<void> {
    const { settings, isLost } = this.#connection;
    const { command } = await this.#connection.run('COMMIT').catch((error: Error) => {
      // Nothing is sent on a connection that is known to be lost.
      const { isAborted } = this.#connection;
      if (isLost || (!isAborted && isRefusal(error))) throw error;
      throw translate(isAborted ? error.message : error.cause, settings, ['COMMIT_UNKNOWN', IN_DOUBT]);
    });
    // The server answers so, and with no error, if a statement of the transaction has failed.
    if (command === 'ROLLBACK') throw translate('an earlier error ended the transaction', settings);
    this.#committed = true;
  }

  abort(reason: Error): void {
    this.#connection.abort(reason);
  }

  async close(): Promise<void> {
    if (this.#committed) this.#connection.release();
    else await this.#connection.rollBack();
  }

  /** Runs a statement that takes ids as $3 and their labels as $4, and lists the vertices under their labels. */
  async #withLabels(
    statement: string,
    { ids, labels }: { ids: readonly number[]; labels: Labels },
    moreAt: (position: number) => Cell[] = () => [],
  ): Promise<void> {
    const text = `WITH listed AS (
      INSERT INTO ${this.tables.labels} SELECT * FROM unnest($1::bytea[], $2::bigint[]) RETURNING vertex
    ) ${statement}`;
    let start = 0;
    for (const columns of splitBatch(ids.length, (i) => [ids[i], JSON.stringify(labels[i]), ...moreAt(i)])) {
      const part = labels.slice(start, start + columns[0].length);
      const vertices = part.flatMap((own, i) => own.map(() => ids[start + i]));
      await this.#connection.run(text, [part.flat().map(keyOfLabel), vertices, ...columns]);
      start += part.length;
    }
  }

  /** Runs a statement that takes an array for each column, as often as the size of the rows demands. */
  async #write(text: string, length: number, rowAt: (position: number) => Cell[]): Promise<void> {
    for (const columns of splitBatch(length, rowAt)) await this.#connection.run(text, columns);
  }

  #remove(table: string, column: string, values: readonly Cell[]): Promise<void> {
    return this.#write(`DELETE FROM ${table} WHERE ${column} = ANY ($1)`, values.length, (i) => [values[i]]);
  }
}
