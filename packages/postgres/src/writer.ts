import {
  type EdgeColumns,
  type ElementKind,
  encodeProperties,
  type GraphStorageMut,
  type PropertyRecord,
} from '@edgewise/core/storage';
import { isRefusal, translate } from './errors.js';
import { keyOfLabel, longLabel } from './labels.js';
import { toBuffer } from './paging.js';
import { PostgresReader } from './reader.js';

type Labels = readonly (readonly string[])[];

const IN_DOUBT = 'may or may not hold the transaction, as no sure answer to its commit came back';

/** A transaction, on a connection that holds the graph's row lock. Each column of a write travels as one array. */
export class PostgresWriter extends PostgresReader implements GraphStorageMut {
  #committed = false;

  async addVertices(
    ids: readonly number[],
    labels: Labels,
    properties: readonly PropertyRecord[],
  ): Promise<void> {
    await this.#withLabels(
      `INSERT INTO ${this.tables.vertices} SELECT * FROM unnest($3::bigint[], $4::text[], $5::text[])`,
      { ids, labels },
      properties.map(encodeProperties),
    );
  }

  async addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): Promise<void> {
    const { ids, labels, sources, targets } = edges;
    await this.session.run(
      `INSERT INTO ${this.tables.edges}
       SELECT * FROM unnest($1::bigint[], $2::bytea[], $3::bytea[], $4::bigint[], $5::bigint[], $6::text[])`,
      [
        ids,
        labels.map(keyOfLabel),
        labels.map(longLabel),
        sources,
        targets,
        properties.map(encodeProperties),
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
    await this.session.run(
      `UPDATE ${this.tableOf(kind)} SET properties = given
       FROM unnest($1::bigint[], $2::text[]) AS changes (changed, given) WHERE id = changed`,
      [ids, properties.map(encodeProperties)],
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
    if (kept.length === 0) return;
    await this.session.run(
      `INSERT INTO ${this.tables.entries} SELECT * FROM unnest($1::bytea[], $2::bytea[])
       ON CONFLICT (key) DO UPDATE SET value = excluded.value`,
      [keysWhere(false), kept],
    );
  }

  async savepoint(): Promise<void> {
    await this.session.run('SAVEPOINT mark');
  }

  async releaseSavepoint(): Promise<void> {
    await this.session.run('RELEASE SAVEPOINT mark');
  }

  async rollbackToSavepoint(): Promise<void> {
    await this.session.run('ROLLBACK TO SAVEPOINT mark; RELEASE SAVEPOINT mark');
  }

  async commit(): Promise<void> {
    const { settings, isLost } = this.session;
    const { command } = await this.session.run('COMMIT').catch((error: Error) => {
      // Nothing is sent on a connection that is known to be lost.
      if (isLost || isRefusal(error)) throw error;
      throw translate(error.cause, settings, ['COMMIT_UNKNOWN', IN_DOUBT]);
    });
    // The server answers so, and with no error, if a statement of the transaction has failed.
    if (command === 'ROLLBACK') throw translate('an earlier error ended the transaction', settings);
    this.#committed = true;
  }

  async close(): Promise<void> {
    if (this.#committed) this.session.release();
    else await this.session.rollBack();
  }

  /** Runs a statement that takes ids as $3 and their labels as $4, and lists the vertices under their labels. */
  async #withLabels(
    statement: string,
    { ids, labels }: { ids: readonly number[]; labels: Labels },
    ...more: unknown[]
  ): Promise<void> {
    const keys = labels.flat().map(keyOfLabel);
    const vertices = labels.flatMap((own, i) => own.map(() => ids[i]));
    await this.session.run(
      `WITH listed AS (
         INSERT INTO ${this.tables.labels} SELECT * FROM unnest($1::bytea[], $2::bigint[]) RETURNING vertex
       ) ${statement}`,
      [keys, vertices, ids, labels.map((own) => JSON.stringify(own)), ...more],
    );
  }

  async #remove(table: string, column: string, values: readonly unknown[]): Promise<void> {
    await this.session.run(`DELETE FROM ${table} WHERE ${column} = ANY ($1)`, [values]);
  }
}
