import type { MaybePromise } from '../runtime/maybe-promise.js';
import { yieldIfDue } from '../runtime/yielding.js';
import type { PropertyRecord } from '../values/property-record.js';
import type { Touched } from './cache/touched.js';
import { type EdgeColumns, type ElementKind, type GraphStorageMut, MAX_BATCH_SIZE } from './contract.js';
import { guard } from './failure.js';
import type { Writes } from './view.js';

/** Takes a column, and gives the part of it that one call to the backend is for. */
type Cut = <T>(column: readonly T[]) => readonly T[];

/** Keys lie scattered, so a whole batch of them would keep the thread for long. */
const ENTRIES_AT_ONCE = 2048;

const whole: Cut = (column) => column;

/** Stands directly on a backend's transaction: cuts writes to size, notes what they touch, and wraps failures. */
export class BackendWrites implements Writes {
  readonly #storage: GraphStorageMut;
  readonly #touched: Touched | undefined;
  readonly #beforeWrite: () => MaybePromise<void>;
  /** Whether anything has been written, even if it was undone. */
  dirty = false;
  /** How many writes have begun. */
  count = 0;

  constructor(storage: GraphStorageMut, touched: Touched | undefined, beforeWrite: () => MaybePromise<void>) {
    this.#storage = storage;
    this.#touched = touched;
    this.#beforeWrite = beforeWrite;
  }

  addVertices(
    ids: readonly number[],
    labels: readonly (readonly string[])[],
    properties: readonly PropertyRecord[],
  ): Promise<void> {
    return this.#write(ids.length, (cut) => {
      this.#touched?.vertices(cut(ids), cut(labels));
      return this.#storage.addVertices(cut(ids), cut(labels), cut(properties));
    });
  }

  addEdges(edges: EdgeColumns, properties: readonly PropertyRecord[]): Promise<void> {
    return this.#write(edges.ids.length, (cut) =>
      this.#storage.addEdges(this.#edges(edges, cut), cut(properties)),
    );
  }

  setLabels(ids: readonly number[], labels: readonly (readonly string[])[]): Promise<void> {
    return this.#write(ids.length, (cut) => {
      this.#touched?.vertices(cut(ids));
      return this.#storage.setLabels(cut(ids), cut(labels));
    });
  }

  setProperties(
    kind: ElementKind,
    ids: readonly number[],
    properties: readonly PropertyRecord[],
  ): Promise<void> {
    return this.#write(ids.length, (cut) => {
      this.#touched?.properties(kind, cut(ids));
      return this.#storage.setProperties(kind, cut(ids), cut(properties));
    });
  }

  removeVertices(ids: readonly number[]): Promise<void> {
    return this.#write(ids.length, (cut) => {
      this.#touched?.vertices(cut(ids));
      return this.#storage.removeVertices(cut(ids));
    });
  }

  removeEdges(edges: EdgeColumns): Promise<void> {
    return this.#write(edges.ids.length, (cut) => this.#storage.removeEdges(this.#edges(edges, cut)));
  }

  setEntries(keys: readonly Uint8Array[], values: readonly (Uint8Array | null)[]): Promise<void> {
    return this.#write(
      keys.length,
      (cut) => {
        this.#touched?.entries(cut(keys));
        return this.#storage.setEntries(cut(keys), cut(values));
      },
      ENTRIES_AT_ONCE,
    );
  }

  savepoint(): MaybePromise<void> {
    return guard(() => this.#storage.savepoint());
  }

  releaseSavepoint(): MaybePromise<void> {
    return guard(() => this.#storage.releaseSavepoint());
  }

  rollbackToSavepoint(): MaybePromise<void> {
    return guard(() => this.#storage.rollbackToSavepoint());
  }

  commit(): MaybePromise<void> {
    return guard(() => this.#storage.commit());
  }

  #edges({ ids, labels, sources, targets }: EdgeColumns, cut: Cut): EdgeColumns {
    const part = { ids: cut(ids), labels: cut(labels), sources: cut(sources), targets: cut(targets) };
    this.#touched?.edges(part);
    return part;
  }

  async #write(size: number, write: (cut: Cut) => MaybePromise<void>, most = MAX_BATCH_SIZE): Promise<void> {
    if (size === 0) return;
    const detaching = this.#beforeWrite();
    if (detaching) await detaching;
    this.dirty = true;
    this.count++;
    if (size <= most) return guard(() => write(whole));
    for (let start = 0; start < size; start += most) {
      await guard(() => write((column) => column.slice(start, start + most)));
      await yieldIfDue();
    }
  }
}
