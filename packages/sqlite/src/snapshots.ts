import { compareBytes } from '@edgewise/core/storage';
import type { Connection } from './connection.js';
import type { Pool } from './pool.js';
import { SqliteReader } from './reader.js';

interface Snapshot {
  readonly connection: Connection;
  /** What the watcher saw just before the snapshot began, if it was asked. */
  readonly watched: number | undefined;
  views: number;
}

/**
 * The read transactions of a store. Views of the same commit share one, so that a thousand concurrent
 * queries do not open a thousand connections.
 */
export class Snapshots {
  readonly #pool: Pool;
  #newest: Snapshot | undefined;
  /** A connection that never writes, so its data version changes with every commit. */
  #watcher: Connection | undefined;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  view(): SqliteReader {
    const snapshot = this.#latest();
    snapshot.views++;
    return new SnapshotReader(snapshot.connection, () => {
      if (--snapshot.views > 0) return;
      if (this.#newest === snapshot) this.#newest = undefined;
      this.#pool.give(snapshot.connection);
    });
  }

  close(): void {
    this.#watcher?.close();
  }

  #latest(): Snapshot {
    let watched: number | undefined;
    if (this.#newest?.connection.isAlive()) {
      const before = this.#watcher;
      if (!this.#watcher?.database.open) this.#watcher = this.#pool.connect(true);
      watched = this.#watcher.dataVersion();
      // The versions of two connections cannot be compared.
      if (this.#watcher === before && watched === this.#newest.watched) return this.#newest;
    }
    const connection = this.#pool.take();
    try {
      connection.beginRead();
    } catch (error) {
      this.#pool.give(connection);
      throw error;
    }
    this.#newest = { connection, watched, views: 0 };
    return this.#newest;
  }
}

class SnapshotReader extends SqliteReader {
  /** Core begins each query by reading the same key, which takes no statement until there is a commit. */
  override entries(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] {
    const known = this.connection.knownEntry;
    if (known && keys.length === 1 && compareBytes(known.key, keys[0]) === 0) return [known.value];
    const values = super.entries(keys);
    if (keys.length === 1) this.connection.knownEntry ??= { key: keys[0], value: values[0] };
    return values;
  }
}
