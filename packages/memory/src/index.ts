/**
 * The backend that keeps a graph in memory.
 * @module
 */
import type { Backend, Store } from '@edgewise/core/storage';
import { MemoryTransaction } from './memory-transaction.js';
import { MemoryView } from './memory-view.js';
import { Tables } from './tables.js';

/**
 * Keeps a graph in memory until it is closed. Each opening gives a new, empty graph. A transaction copies
 * the pages that it writes, so a snapshot costs nothing to take.
 *
 * @example
 * ```ts
 * const db = await Graph.open(memory());
 * ```
 */
export function memory(): Backend {
  return { name: 'memory', capabilities: { persistent: false, shared: false }, open: openStore };
}

function openStore(): Store {
  let committed = new Tables();
  return {
    read: () => new MemoryView(committed),
    write: () => new MemoryTransaction(committed, (tables) => (committed = tables)),
    close() {
      committed = new Tables();
    },
  };
}
