import type { Connection } from './connection.js';
import { bytesFromHex } from './paging.js';
import type { NullableRow, Row, Session } from './session.js';

/** A connection that has owed an answer for this long is taken to be stuck, and later reads go past it. */
export const STALL_MS = 500;

/** A repeatable-read transaction, which the views of one commit share. */
export class Snapshot {
  readonly connection: Connection;
  /** How many transactions the graph had committed. */
  readonly commits: string | null;
  /** The entry that was read along with beginning it. */
  ahead: { readonly key: Uint8Array; readonly value: Uint8Array | undefined };
  #views = 0;
  /** When the last statement was sent that a view has given up waiting for. */
  #suspect: number | undefined;

  private constructor(connection: Connection, commits: string | null, ahead: Snapshot['ahead']) {
    this.connection = connection;
    this.commits = commits;
    this.ahead = ahead;
  }

  /** If it fails, the connection is given back. */
  static async begin(connection: Connection, planner: string, key: Uint8Array): Promise<Snapshot> {
    const { state, entries } = connection.settings.tables;
    try {
      const [[commits, value]]: NullableRow[] = await connection.rows(`
        BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY; ${planner}
        SELECT (SELECT commits FROM ${state} WHERE id = 1), (SELECT encode(value, 'hex') FROM ${entries}
          WHERE key = decode('${Buffer.from(key).toString('hex')}', 'hex'))`);
      return new Snapshot(connection, commits, {
        key,
        value: value === null ? undefined : bytesFromHex(value),
      });
    } catch (error) {
      await connection.rollBack();
      throw error;
    }
  }

  /** Whether a new view can count on it. */
  get isShareable(): boolean {
    const { isSound, busySince } = this.connection;
    if (this.#views === 0 || !isSound) return false;
    return (
      busySince === undefined || (busySince !== this.#suspect && performance.now() - busySince < STALL_MS)
    );
  }

  join(signal: AbortSignal | undefined): Share {
    this.#views++;
    return new Share(this, signal);
  }

  /** @param reason - There if the view has been given up. A statement is stopped only if no other view is left. */
  leave(reason: Error | undefined): void {
    const { connection } = this;
    if (reason) this.#suspect = connection.busySince;
    if (--this.#views > 0) return;
    const isStuck = connection.busySince !== undefined && connection.busySince === this.#suspect;
    if (isStuck) connection.abort(reason ?? new Error('the view is closed'));
    else void connection.rollBack();
  }
}

/** One view's use of a snapshot. When its signal fires, its calls fail at once, and it leaves. */
export class Share implements Session {
  readonly snapshot: Snapshot;
  readonly #signal: AbortSignal | undefined;
  readonly #waiting = new Set<(reason: Error) => void>();
  #hasLeft = false;

  constructor(snapshot: Snapshot, signal: AbortSignal | undefined) {
    this.snapshot = snapshot;
    this.#signal = signal;
    signal?.addEventListener('abort', this.#onAbort);
  }

  get settings(): Session['settings'] {
    return this.snapshot.connection.settings;
  }

  rows(text: string, values?: unknown[]): Promise<Row[]> {
    return new Promise((resolve, reject) => {
      this.#signal?.throwIfAborted();
      this.#waiting.add(reject);
      this.snapshot.connection
        .run(text, values, this.#signal)
        .finally(() => this.#waiting.delete(reject))
        .then(({ rows }) => resolve(rows), reject);
    });
  }

  leave(reason?: Error): void {
    if (this.#hasLeft) return;
    this.#hasLeft = true;
    this.#signal?.removeEventListener('abort', this.#onAbort);
    this.snapshot.leave(reason);
  }

  readonly #onAbort = (): void => {
    const reason = this.#signal?.reason as Error;
    for (const reject of this.#waiting) reject(reason);
    this.leave(this.#waiting.size > 0 ? reason : undefined);
  };
}
