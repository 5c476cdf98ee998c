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
  readonly stored: StoreTransaction;
  readonly writer: GraphWriter;
  /** Set once a savepoint has failed. Nobody knows what the transaction holds then, so it must be rolled back. */
  failure: { readonly cause: unknown } | undefined;

  constructor(stored: StoreTransaction, writer: GraphWriter) {
    this.stored = stored;
    this.writer = writer;
  }

  /**
   * Runs a statement that, if it fails, leaves the transaction as it was.
   * @param call - That of the whole call, whose caller may be told that it has failed before it ends.
   */
  async runInSavepoint<T>(
    work: WriteWork<T>,
    cancellation: CancellationToken,
    call: CancellationToken,
  ): Promise<T> {
    const { writes } = this.stored;
    const restore = this.writer.save();
    await this.#orBreak(() => writes.savepoint());
    let result: T;
    try {
      result = await this.writer.runStatement(work, cancellation);
      if (call.abandonedWith) throw call.abandonedWith;
    } catch (error) {
      restore();
      await this.#orBreak(() => writes.rollbackToSavepoint(), error);
      throw error;
    }
    await this.#orBreak(() => writes.releaseSavepoint());
    if (!call.abandonedWith) return result;
    // It is too late to undo the statement alone.
    this.failure = { cause: call.abandonedWith };
    throw this.failure.cause;
  }

  close(): MaybePromise<void> {
    return closeQuietly(this.stored.view);
  }

  async #orBreak(step: () => MaybePromise<void>, firstError?: unknown): Promise<void> {
    try {
      await step();
    } catch (error) {
      const cause: unknown = firstError ?? error;
      this.failure ??= { cause };
      throw cause;
    }
  }
}
