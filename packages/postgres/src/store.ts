import type {
  GraphStorage,
  GraphStorageMut,
  ReadOptions,
  Store,
  StoreInfo,
  WriteOptions,
} from '@edgewise/core/storage';
import type { Connections } from './connections.js';
import { stateOf } from './errors.js';
import { tableNames } from './layout.js';
import type { Session } from './session.js';
import { Snapshots } from './snapshots.js';
import { beginWrite } from './write-lock.js';
import { PostgresWriter } from './writer.js';

/** Not every compatible server can tell the size of a table. */
const UNDEFINED_FUNCTION = '42883';

/** What a store has learnt on opening. */
export interface Opened {
  /** Statements for the start of each transaction. */
  readonly planner: string;
  readonly format: number;
  readonly lockTimeout: number;
}

/**
 * Each of our statements is meant to walk an index in order and stop early. On a table that has just been
 * loaded, and has no statistics yet, the planner would rather read it all. These settings prevent that, where
 * the server has them.
 */
export async function plannerSettings(session: Session): Promise<string> {
  const rows = await session.rows(
    `SELECT name FROM pg_catalog.pg_settings
     WHERE name IN ('enable_seqscan', 'enable_bitmapscan', 'enable_hashjoin', 'enable_mergejoin', 'jit')`,
  );
  return rows.map(([name]) => `SET LOCAL ${name} = off;`).join(' ');
}

export class PostgresStore implements Store {
  readonly #connections: Connections;
  readonly #opened: Opened;
  readonly #snapshots: Snapshots;

  constructor(connections: Connections, opened: Opened) {
    this.#connections = connections;
    this.#opened = opened;
    this.#snapshots = new Snapshots(connections, opened.planner);
  }

  read(options?: ReadOptions): Promise<GraphStorage> {
    return this.#snapshots.view(options?.signal);
  }

  async write(options: WriteOptions): Promise<GraphStorageMut> {
    return new PostgresWriter(await beginWrite(this.#connections, { ...this.#opened, ...options }));
  }

  async info(): Promise<StoreInfo> {
    const { location, tables } = this.#connections.settings;
    const names = tableNames(tables);
    const sizes = names.map((_, i) => `pg_total_relation_size($${i + 1})`);
    const fileSize = await this.#connections.briefly(async (session) => {
      try {
        return Number((await session.rows(`SELECT ${sizes.join(' + ')}`, names))[0][0]);
      } catch (error) {
        if (stateOf(error) === UNDEFINED_FUNCTION) return undefined;
        throw error;
      }
    });
    return { location, formatVersion: this.#opened.format, fileSize };
  }

  beginClose(): void {
    this.#connections.beginClose();
  }

  close(): Promise<void> {
    return this.#connections.close();
  }
}
