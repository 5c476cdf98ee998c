// With its exports, this is all that only a program that writes needs.
import type { GraphWriter } from '../kernel/writer.js';
import type { CancellationToken } from '../runtime/cancellation.js';
import { closeQuietly, type MaybePromise } from '../runtime/maybe-promise.js';
import type { StoreTransaction } from '../storage/store-transaction.js';
import type { WriteWork } from './scope.js';

export { runSchemaCommand } from '../kernel/catalog/run-command.js';
export { GraphWriter } from '../kernel/writer.js';
export { StoreTransaction } from '../storage/store-transaction.js';

/** A transaction in the commit pipeline: the store's transaction, and the writer on it. */
export class WriteTransaction {
  readonly writer: GraphWriter;
  /** Set once a savepoint has failed. Nobody knows what the transaction holds then, so it must be rolled back. */
  failure: { readonly cause: unknown } | undefined;
  readonly #stored: StoreTransaction;

  constructor(stored: StoreTransaction, writer: GraphWriter) {
    this.#stored = stored;
    this.writer = writer;
  }

  /** Runs a statement that, if it fails, leaves the transaction as it was. */
  async runInSavepoint<T>(work: WriteWork<T>, cancellation: CancellationToken): Promise<T> {
    const { writes } = this.#stored;
    const restore = this.writer.save();
    await this.#orBreak(() => writes.savepoint());
    let result: T;
    try {
      result = await this.writer.runStatement(work, cancellation);
    } catch (error) {
      restore();
      await this.#orBreak(() => writes.rollbackToSavepoint(), error);
      throw error;
    }
    await this.#orBreak(() => writes.releaseSavepoint());
    return result;
  }

  close(): MaybePromise<void> {
    return closeQuietly(this.#stored.view);
  }

  async #orBreak(step: () => MaybePromise<void>, firstError?: unknown): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.failure = { cause: firstError ?? error };
      throw this.failure.cause;
    }
  }
}
