import { type AnyConnection, Connection } from './connection.js';
import { DatabaseThread } from './database-thread.js';
import type { Settings } from './options.js';

/** The idle connections of a store. The one used last is given out first, as its pages are the warmest. */
export class Pool {
  readonly #settings: Settings;
  readonly #readOnly: boolean;
  readonly #idle: Connection[] = [];
  #closed = false;

  constructor(settings: Settings, readOnly: boolean) {
    this.#settings = settings;
    this.#readOnly = readOnly;
  }

  take(): Connection {
    for (let connection; (connection = this.#idle.pop());) if (connection.isAlive()) return connection;
    return this.connect(this.#readOnly);
  }

  /** For a caller that will itself ask whether the connection is alive. */
  takeUnchecked(): Connection {
    return this.#idle.pop() ?? this.connect(this.#readOnly);
  }

  /** Takes a connection back, and ends its transaction. */
  give(connection: AnyConnection): void {
    if (!connection.database.open) return;
    try {
      connection.rollback();
    } catch {
      // Closing rolls back too.
      connection.close();
      return;
    }
    if (!this.#closed && this.#idle.length < this.#settings.poolSize && isLocal(connection))
      this.#idle.push(connection);
    else connection.close();
  }

  /** Opens a connection that is not idle. */
  connect(readOnly: boolean): Connection {
    return configured(Connection.open(this.#settings), readOnly);
  }

  /** Opens a connection on a thread of its own, if a thread can be had. It is never kept idle. */
  async connectOnThread(): Promise<Connection<DatabaseThread> | undefined> {
    const connection = await Connection.onThread(this.#settings);
    return connection && configured(connection, this.#readOnly);
  }

  close(): void {
    this.#closed = true;
    for (const connection of this.#idle.splice(0)) connection.close();
  }
}

function isLocal(connection: AnyConnection): connection is Connection {
  return !(connection.database instanceof DatabaseThread);
}

function configured<Kind extends AnyConnection>(connection: Kind, readOnly: boolean): Kind {
  try {
    // This attaches it to the log, which is watched from then on.
    connection.within('read', () => undefined);
    connection.configure(readOnly);
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}
