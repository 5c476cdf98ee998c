import type { Cursor } from './contract.js';
import { allBatches, cursorOf } from './cursors.js';
import type { View } from './view.js';

/**
 * Keeps track of a transaction's open cursors. Before each write they are read to their ends, so a cursor
 * sees nothing that is written after it was opened, and no backend has a write under a cursor.
 */
export class OpenCursors {
  readonly #open = new Set<{ detach(): Promise<void> }>();

  /** The same view, with its cursors tracked. */
  track(view: View): View {
    return {
      scan: (kind, label) => this.#hold(view.scan(kind, label)),
      neighbors: (ids, direction, labels) => this.#hold(view.neighbors(ids, direction, labels)),
      scanEntries: (ranges, reverse) => this.#hold(view.scanEntries(ranges, reverse)),
      vertexLabels: (ids) => view.vertexLabels(ids),
      edgeEnds: (ids) => view.edgeEnds(ids),
      properties: (kind, ids) => view.properties(kind, ids),
      property: (kind, ids, key) => view.property(kind, ids, key),
      degrees: (ids, direction, labels) => view.degrees(ids, direction, labels),
      entries: (keys) => view.entries(keys),
      close: () => view.close(),
    };
  }

  /** Moves what is left of each open cursor into memory. */
  async detachAll(): Promise<void> {
    for (const cursor of this.#open) await cursor.detach();
  }

  get any(): boolean {
    return this.#open.size > 0;
  }

  #hold<Batch>(cursor: Cursor<Batch>): Cursor<Batch> {
    const held = {
      next: () => cursor.next(),
      close: () => {
        this.#open.delete(held);
        return cursor.close();
      },
      detach: async () => {
        this.#open.delete(held);
        cursor = cursorOf((await allBatches(cursor)).values());
      },
    };
    this.#open.add(held);
    return held;
  }
}
