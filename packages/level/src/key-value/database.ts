import { type Durability, type KeySpan, type KeyValuePage, StorageError } from '@edgewise/core/storage';
import { withStorageErrors } from '../errors.js';
import { Connection, type NativeSnapshot } from './connection.js';
import type { Source } from './source.js';
import { Transaction } from './transaction.js';
import { undo } from './undo-log.js';

/** A committed state, for one reader. */
export interface Snapshot extends Source {
  close(): Promise<void>;
}

/** A committed state, which its readers share. A repair moves the latest one to the new connection. */
interface Version {
  connection: Connection;
  native: NativeSnapshot;
  users: number;
}

/** An ordered key-value store with snapshots, and with transactions of any size, one at a time. */
export class Database {
  readonly folder: string;
  readonly #spillSize: number;
  #connection: Connection;
  /** What new readers get. LevelDB's own latest state may hold part of a transaction. */
  #latest: Version;
  #repairing: Promise<void> | undefined;
  /** A commit has failed in such a way that reopening may bring it to light. */
  #inDoubt = false;
  #closed = false;

  private constructor(folder: string, spillSize: number, connection: Connection) {
    this.folder = folder;
    this.#spillSize = spillSize;
    this.#connection = connection;
    this.#latest = { connection, native: connection.snapshot(), users: 1 };
  }

  static async open(folder: string, spillSize: number, create: boolean): Promise<Database> {
    return new Database(folder, spillSize, await recover(folder, create));
  }

  /** Whether a write has failed, so that the next transaction begins by reopening LevelDB. */
  get needsRepair(): boolean {
    return this.#connection.failure !== undefined && !this.#closed;
  }

  snapshot(): Snapshot {
    const version = this.#latest;
    version.users++;
    return {
      ready: () => this.#ready(),
      get: (key) => this.#connectionOf(version).get(key, version.native),
      page: (span, limit) => this.#page(version, span, limit),
      close: () => release(version),
    };
  }

  async begin(durability: Durability): Promise<Transaction> {
    if (this.needsRepair) await this.#repair();
    return new Transaction(this.#connection, {
      durability,
      spillSize: this.#spillSize,
      onCommit: () => this.#publish(),
      onDoubt: () => (this.#inDoubt = true),
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#repairing?.catch(() => undefined);
    await this.#connection.close();
  }

  #publish(): Promise<void> {
    const earlier = this.#latest;
    this.#latest = { connection: this.#connection, native: this.#connection.snapshot(), users: 1 };
    return release(earlier);
  }

  #ready(): Promise<void> | undefined {
    return this.#repairing ?? (this.needsRepair && !this.#connection.isOpen ? this.#repair() : undefined);
  }

  async #page(version: Version, span: KeySpan, limit: number): Promise<KeyValuePage> {
    for (let wait = this.#ready(); wait; wait = this.#ready()) await wait;
    return this.#connectionOf(version).page(span, limit, version.native);
  }

  #connectionOf({ connection }: Version): Connection {
    if (connection.isOpen) return connection;
    throw new StorageError(
      'CLOSED',
      `This snapshot of the graph in ${this.folder} has ended: LevelDB was closed, or reopened after a failed write`,
    );
  }

  async #repair(): Promise<void> {
    // While the disk is still full, reopening would fail and take the readers' connection with it.
    if (this.#connection.isOpen) {
      await withStorageErrors(this.folder, () => this.#connection.requireRoomToReopen());
    }
    this.#repairing ??= withStorageErrors(this.folder, () => this.#reopen()).finally(() => {
      this.#repairing = undefined;
    });
    await this.#repairing;
  }

  async #reopen(): Promise<void> {
    await this.#connection.close();
    const connection = await recover(this.folder, false);
    this.#connection = connection;
    if (this.#inDoubt) await this.#publish();
    else Object.assign(this.#latest, { connection, native: connection.snapshot() });
    this.#inDoubt = false;
  }
}

/** Opens LevelDB, and rolls back a transaction that was left unfinished. */
async function recover(folder: string, create: boolean): Promise<Connection> {
  const connection = await Connection.open(folder, create);
  try {
    await undo(connection, 0, true);
    return connection;
  } catch (error) {
    await connection.close();
    throw error;
  }
}

async function release(version: Version): Promise<void> {
  if (--version.users === 0) await version.native.close();
}
