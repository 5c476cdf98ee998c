import { cancelStatement } from './cancel.js';
import { ignore } from './client.js';
import { setDeadline } from './deadline.js';
import { silence, translate, translateWrite } from './errors.js';
import type { PostgresClient, Settings } from './options.js';
import type { Row, Session } from './session.js';

interface Result {
  readonly command: string;
  readonly rows: Row[];
}

/** An application may have changed how `pg` parses each type, so we take the text and parse it ourselves. */
const AS_TEXT = { rowMode: 'array', types: { getTypeParser: () => (text: string) => text } };

/** Closing the connection rolls back as well, so there is no reason to wait long. */
const ROLLBACK_WAIT_MS = 1000;

/** A connection that is taken from a pool. Its statements run in turn. */
export class Connection implements Session {
  readonly settings: Settings;
  /** If it is set, a statement without an answer after so many milliseconds fails, and ends the connection. */
  timeLimit: number | undefined;
  readonly #client: PostgresClient;
  readonly #onEnd: () => void;
  #last: Promise<unknown> = Promise.resolve();
  /** The statement that has been sent and not answered. */
  #pending: { readonly since: number; fail(reason: Error): void } | undefined;
  #lost: Error | undefined;
  #aborted: Error | undefined;
  #failed = false;
  #ended = false;
  #writes = false;

  constructor(client: PostgresClient, settings: Settings, onEnd: () => void) {
    this.settings = settings;
    this.#client = client;
    this.#onEnd = onEnd;
    client.on('error', this.#onError);
  }

  /** Whether nothing has failed. A failed statement spoils its transaction. */
  get isSound(): boolean {
    return !this.#failed && !this.isLost;
  }

  /** Whether the connection is known to be gone or given up, so that nothing more is sent. */
  get isLost(): boolean {
    return this.#lost !== undefined || this.#aborted !== undefined;
  }

  get isAborted(): boolean {
    return this.#aborted !== undefined;
  }

  /** When the statement was sent that the server has yet to answer, if there is one. */
  get busySince(): number | undefined {
    return this.#pending?.since;
  }

  /**
   * Makes one round trip. Without values the text may hold several statements, and the last one's result is given.
   * @param signal - If it fires while this waits for its turn, nothing is sent.
   */
  run(text: string, values?: unknown[], signal?: AbortSignal): Promise<Result> {
    const result = this.#last.then(() => {
      signal?.throwIfAborted();
      return this.#send(text, values);
    });
    this.#last = result.catch(ignore);
    return result;
  }

  async rows(text: string, values?: unknown[]): Promise<Row[]> {
    return (await this.run(text, values)).rows;
  }

  /** Begins a transaction that writes, and runs its first statements in the same round trip. */
  beginWriting(statements: string): Promise<Row[]> {
    this.#writes = true;
    return this.rows(`BEGIN ISOLATION LEVEL READ COMMITTED; ${statements}`);
  }

  /** Rolls back, and gives the connection back. It never fails, and never waits for long. */
  async rollBack(): Promise<void> {
    if (this.#ended) return;
    const clear = setDeadline(ROLLBACK_WAIT_MS, () => this.abort(silence(this.settings, ROLLBACK_WAIT_MS)));
    try {
      await this.run('ROLLBACK');
      this.release();
    } catch {
      this.#destroy();
    } finally {
      clear();
    }
  }

  /** Gives back a connection that is in no transaction. */
  release(): void {
    if (this.isLost) return this.#destroy();
    if (this.#ended) return;
    this.#ended = true;
    this.#client.off('error', this.#onError);
    this.#giveBack(false);
  }

  /** Fails the present statement and all later ones with a reason, stops it on the server, and closes the connection. */
  abort(reason: Error): void {
    if (this.#ended) return;
    this.#aborted = reason;
    const pending = this.#pending;
    if (!pending) return this.#destroy();
    this.#ended = true;
    pending.fail(reason);
    void cancelStatement(this.#client).then(() => this.#giveBack(true));
  }

  /** The listener stays, for the connection's last errors. */
  #destroy(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#giveBack(true);
  }

  #giveBack(destroy: boolean): void {
    this.#client.release(destroy);
    this.#onEnd();
  }

  async #send(text: string, values?: unknown[]): Promise<Result> {
    const { timeLimit, settings } = this;
    const clear = timeLimit && setDeadline(timeLimit, () => this.abort(silence(settings, timeLimit)));
    try {
      const failure = this.#aborted ?? this.#lost;
      if (failure) throw failure;
      if (this.#ended) throw new Error('the view is closed');
      const results = (await new Promise<unknown>((resolve, fail) => {
        this.#pending = { since: performance.now(), fail };
        this.#client.query({ text, values, ...AS_TEXT }).then(resolve, fail);
      })) as Result | Result[];
      return Array.isArray(results) ? results[results.length - 1] : results;
    } catch (error) {
      this.#failed = true;
      throw this.#aborted ?? (this.#writes ? translateWrite : translate)(error, settings);
    } finally {
      this.#pending = undefined;
      if (clear) clear();
    }
  }

  readonly #onError = (error: Error): void => {
    this.#lost ??= error;
  };
}
