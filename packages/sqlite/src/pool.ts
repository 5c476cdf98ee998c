import { Connection } from './connection.js';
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
  give(connection: Connection): void {
    if (!connection.database.open) return;
    try {
      connection.rollback();
    } catch {
      // Closing rolls back too.
      connection.close();
      return;
    }
    if (!this.#closed && this.#idle.length < this.#settings.poolSize) this.#idle.push(connection);
    else connection.close();
  }

  /** Opens a connection that is not idle. */
  connect(readOnly: boolean): Connection {
    const connection = new Connection(this.#settings);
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

  close(): void {
    this.#closed = true;
    for (const connection of this.#idle.splice(0)) connection.close();
  }
}
