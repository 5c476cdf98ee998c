import type { TransactionScope } from '../transactions/transaction-scope.js';
import type { Context } from './context.js';
import { WritableGraph } from './writable-graph.js';

/**
 * Writes that take effect together or not at all. It sees its own writes, and nobody else does until it
 * commits. Its calls run in turn; one that fails leaves nothing behind, and the transaction goes on.
 *
 * @example
 * ```ts
 * await using tx = await db.begin();
 * await tx.addVertex('Person', { name: 'Ada' });
 * await tx.commit();
 * ```
 */
export class Transaction extends WritableGraph {
  readonly #scope: TransactionScope;

  /** @internal */
  constructor(context: Context<TransactionScope>) {
    super(context);
    this.#scope = context.scope;
  }

  /** Makes the writes visible and durable, once the calls before it have run. It ends the transaction, even if it fails. */
  commit(): Promise<void> {
    return this.#scope.commit();
  }

  /** Undoes the writes, and ends the transaction. If it has ended already, this does nothing. */
  rollback(): Promise<void> {
    return this.#scope.close();
  }
}
