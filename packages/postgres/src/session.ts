import { translate, translateWrite } from './errors.js';
import type { PostgresClient, Settings } from './options.js';

/** A row as the server sends it. Only the columns of an outer join or a subquery are ever null. */
export type Row = readonly string[];
export type NullableRow = readonly (string | null)[];

interface Result {
  readonly command: string;
  readonly rows: Row[];
}

/** An application may have changed how `pg` parses each type, so we take the text and parse it ourselves. */
const AS_TEXT = { rowMode: 'array', types: { getTypeParser: () => (text: string) => text } };

/** A connection that is taken from a pool. Its statements run in turn. */
export class Session {
  readonly settings: Settings;
  readonly #client: PostgresClient;
  readonly #onEnd: () => void;
  #last: Promise<unknown> = Promise.resolve();
  #lost: Error | undefined;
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
    return !this.#failed && !this.#lost;
  }

  /** Whether the connection is known to be gone, so that nothing more is sent. */
  get isLost(): boolean {
    return this.#lost !== undefined;
  }

  /** Makes one round trip. Without values the text may hold several statements, and the last one's result is given. */
  run(text: string, values?: unknown[]): Promise<Result> {
    const result = this.#last.then(() => this.#send(text, values));
    this.#last = result.catch(() => (this.#failed = true));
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

  /** Rolls back, and gives the connection back. It never fails. */
  async rollBack(): Promise<void> {
    try {
      await this.run('ROLLBACK');
      this.release();
    } catch {
      this.destroy();
    }
  }

  /** Gives back a connection that is in no transaction. */
  release(): void {
    if (this.isLost) return this.destroy();
    if (this.#ended) return;
    this.#client.off('error', this.#onError);
    this.#end(false);
  }

  /** Closes the connection, even in the middle of a statement. The listener stays, for its last errors. */
  destroy(): void {
    if (!this.#ended) this.#end(true);
  }

  #end(destroy: boolean): void {
    this.#ended = true;
    this.#client.release(destroy);
    this.#onEnd();
  }

  async #send(text: string, values?: unknown[]): Promise<Result> {
    try {
      if (this.#lost) throw this.#lost;
      if (this.#ended) throw new Error('the view is closed');
      const results = (await this.#client.query({ text, values, ...AS_TEXT })) as Result | Result[];
      return Array.isArray(results) ? results[results.length - 1] : results;
    } catch (error) {
      throw (this.#writes ? translateWrite : translate)(error, this.settings);
    }
  }

  readonly #onError = (error: Error): void => {
    this.#lost ??= error;
  };
}
