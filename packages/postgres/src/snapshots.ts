import { compareBytes, type GraphStorage, type MaybePromise } from '@edgewise/core/storage';
import type { Connections } from './connections.js';
import { bytesFromHex } from './paging.js';
import { PostgresReader } from './reader.js';
import type { NullableRow, Session } from './session.js';

interface Snapshot {
  readonly session: Session;
  /** How many transactions the graph had committed. */
  readonly commits: string | null;
  /** The entry that was read along with beginning it. */
  ahead: { readonly key: Uint8Array; readonly value: Uint8Array | undefined };
  views: number;
}

interface Waiter {
  resolve(view: GraphStorage): void;
  reject(error: unknown): void;
}

/**
 * The repeatable-read transactions of a store. Views of the same commit share one, and all who ask while one
 * is being begun share the next, so a thousand concurrent queries take a few connections.
 */
export class Snapshots {
  /**
   * The key that a view last began by reading, alone. Core begins each query with the same one, so it is read
   * ahead, in the round trip that begins the snapshot.
   */
  likelyKey: Uint8Array = new Uint8Array();
  readonly #connections: Connections;
  readonly #planner: string;
  #newest: Snapshot | undefined;
  #waiters: Waiter[] = [];
  #serving = false;

  constructor(connections: Connections, planner: string) {
    this.#connections = connections;
    this.#planner = planner;
  }

  view(): Promise<GraphStorage> {
    return new Promise((resolve, reject) => {
      this.#waiters.push({ resolve, reject });
      if (!this.#serving) void this.#serve();
    });
  }

  leave(snapshot: Snapshot): void {
    if (--snapshot.views > 0) return;
    if (this.#newest === snapshot) this.#newest = undefined;
    void snapshot.session.rollBack();
  }

  async #serve(): Promise<void> {
    this.#serving = true;
    while (this.#waiters.length > 0) {
      let waiters: Waiter[] | undefined;
      try {
        const session = await this.#connections.take('read');
        // Whoever asks from here on may know of a commit that this snapshot will miss.
        waiters = this.#waiters.splice(0);
        const snapshot = this.#share(await this.#begin(session));
        snapshot.views += waiters.length;
        for (const waiter of waiters) waiter.resolve(new SnapshotReader(snapshot, this));
      } catch (error) {
        for (const waiter of waiters ?? this.#waiters.splice(0)) waiter.reject(error);
      }
    }
    this.#serving = false;
  }

  async #begin(session: Session): Promise<Snapshot> {
    const { state, entries } = session.settings.tables;
    const key = this.likelyKey;
    try {
      const [[commits, value]]: NullableRow[] = await session.rows(`
        BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY; ${this.#planner}
        SELECT (SELECT commits FROM ${state} WHERE id = 1), (SELECT encode(value, 'hex') FROM ${entries}
          WHERE key = decode('${Buffer.from(key).toString('hex')}', 'hex'))`);
      return {
        session,
        commits,
        ahead: { key, value: value === null ? undefined : bytesFromHex(value) },
        views: 0,
      };
    } catch (error) {
      await session.rollBack();
      throw error;
    }
  }

  #share(begun: Snapshot): Snapshot {
    const newest = this.#newest;
    if (newest?.commits === begun.commits && newest.session.isSound) {
      void begun.session.rollBack();
      newest.ahead = begun.ahead;
      return newest;
    }
    this.#newest = begun;
    return begun;
  }
}

class SnapshotReader extends PostgresReader {
  readonly #snapshot: Snapshot;
  readonly #snapshots: Snapshots;
  #hasReadEntries = false;
  #closed = false;

  constructor(snapshot: Snapshot, snapshots: Snapshots) {
    super(snapshot.session);
    this.#snapshot = snapshot;
    this.#snapshots = snapshots;
  }

  override entries(keys: readonly Uint8Array[]): MaybePromise<(Uint8Array | undefined)[]> {
    const isFirst = !this.#hasReadEntries;
    this.#hasReadEntries = true;
    if (keys.length !== 1) return super.entries(keys);
    if (isFirst) this.#snapshots.likelyKey = keys[0];
    const { key, value } = this.#snapshot.ahead;
    return compareBytes(keys[0], key) === 0 ? [value] : super.entries(keys);
  }

  close(): void {
    if (!this.#closed) this.#snapshots.leave(this.#snapshot);
    this.#closed = true;
  }
}
