import { compareBytes, type GraphStorage, type MaybePromise } from '@edgewise/core/storage';
import type { Connection } from './connection.js';
import type { Connections } from './connections.js';
import { setDeadline } from './deadline.js';
import { PostgresReader } from './reader.js';
import { type Share, Snapshot, STALL_MS } from './snapshot.js';

interface Waiter {
  /** The first attempt that began a transaction after it had asked. It fails if that does. */
  attempt?: Attempt;
  serve(snapshot: Snapshot): void;
  fail(error: Error): void;
}

/** The taking of a connection, and the beginning of a snapshot on it. */
interface Attempt {
  readonly taking: AbortController;
  connection?: Connection;
  /** Those who had asked when it began its transaction. Whoever asks later may know of a commit that it misses. */
  waiters?: readonly Waiter[];
}

/**
 * The snapshots of a store. Views of the same commit share one, and all who ask while one is being begun share the
 * next, so a thousand concurrent queries take a few connections. If beginning one stalls, another connection is
 * tried beside it, after ever longer pauses, and the first to answer serves all.
 */
export class Snapshots {
  /**
   * The key that a view last began by reading, alone. Core begins each query with the same one, so it is read
   * ahead, in the round trip that begins the snapshot.
   */
  likelyKey: Uint8Array = new Uint8Array();
  readonly #connections: Connections;
  readonly #planner: string;
  readonly #waiters = new Set<Waiter>();
  readonly #attempts = new Set<Attempt>();
  /** The last attempt, until it ends or stalls. */
  #leading: Attempt | undefined;
  #newest: Snapshot | undefined;

  constructor(connections: Connections, planner: string) {
    this.#connections = connections;
    this.#planner = planner;
  }

  view(signal: AbortSignal | undefined): Promise<GraphStorage> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const leave = (): void => {
        this.#waiters.delete(waiter);
        signal?.removeEventListener('abort', onAbort);
      };
      const waiter: Waiter = {
        serve: (snapshot) => {
          leave();
          resolve(new SnapshotReader(snapshot.join(signal), this));
        },
        fail: (error) => {
          leave();
          reject(error);
        },
      };
      const onAbort = (): void => {
        waiter.fail(signal?.reason as Error);
        this.#regroup();
      };
      signal?.addEventListener('abort', onAbort);
      this.#waiters.add(waiter);
      if (!this.#leading) void this.#attempt();
    });
  }

  async #attempt(): Promise<void> {
    const attempt: Attempt = (this.#leading = { taking: new AbortController() });
    const clear = setDeadline(STALL_MS * 2 ** this.#attempts.size, () => {
      if (this.#leading === attempt) void this.#attempt();
    });
    this.#attempts.add(attempt);
    try {
      const connection = await this.#connections.take('read', attempt.taking.signal);
      attempt.connection = connection;
      attempt.waiters = [...this.#waiters];
      for (const waiter of attempt.waiters) waiter.attempt ??= attempt;
      const begun = await Snapshot.begin(connection, this.#planner, this.likelyKey);
      this.#serve(begun, attempt.waiters);
    } catch (error) {
      const own = attempt.waiters && attempt;
      if (own || this.#attempts.has(attempt))
        for (const waiter of this.#waiters) if (waiter.attempt === own) waiter.fail(error as Error);
    }
    clear();
    this.#forget(attempt);
    this.#regroup();
  }

  #serve(begun: Snapshot, waiters: readonly Waiter[]): void {
    const left = waiters.filter((waiter) => this.#waiters.has(waiter));
    const newest = this.#newest;
    const snapshot = newest?.commits === begun.commits && newest.isShareable ? newest : begun;
    if (snapshot !== begun || left.length === 0) void begun.connection.rollBack();
    snapshot.ahead = begun.ahead;
    this.#newest = snapshot;
    for (const waiter of left) waiter.serve(snapshot);
  }

  /** Ends the attempts that nobody waits for, and makes one for those who have none. */
  #regroup(): void {
    for (const attempt of this.#attempts) {
      const { waiters, connection, taking } = attempt;
      if (waiters ? waiters.some((waiter) => this.#waiters.has(waiter)) : this.#waiters.size > 0) continue;
      this.#forget(attempt);
      taking.abort();
      connection?.abort(new Error('nobody waits for the snapshot'));
    }
    if (!this.#leading && [...this.#waiters].some(({ attempt }) => !attempt)) void this.#attempt();
  }

  #forget(attempt: Attempt): void {
    this.#attempts.delete(attempt);
    if (this.#leading === attempt) this.#leading = undefined;
  }
}

class SnapshotReader extends PostgresReader {
  readonly #share: Share;
  readonly #snapshots: Snapshots;
  #hasReadEntries = false;

  constructor(share: Share, snapshots: Snapshots) {
    super(share);
    this.#share = share;
    this.#snapshots = snapshots;
  }

  override entries(keys: readonly Uint8Array[]): MaybePromise<(Uint8Array | undefined)[]> {
    const isFirst = !this.#hasReadEntries;
    this.#hasReadEntries = true;
    if (keys.length !== 1) return super.entries(keys);
    if (isFirst) this.#snapshots.likelyKey = keys[0];
    const { key, value } = this.#share.snapshot.ahead;
    return compareBytes(keys[0], key) === 0 ? [value] : super.entries(keys);
  }

  close(): void {
    this.#share.leave();
  }
}
