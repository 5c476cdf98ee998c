import {
  type Durability,
  type KeySpan,
  type KeyValuePage,
  StorageError,
  WriteBuffer,
} from '@edgewise/core/storage';
import { type Journaled, syncsLog } from './journaled.js';
import type { LevelHandle } from './level-handle.js';
import type { Change, Target } from './source.js';
import { spill, undo, undoKey } from './undo-log.js';

/** Up to this size of its buffer, a commit goes to the journal. */
const SMALL_COMMIT = 64 * 1024;

interface TransactionOptions {
  readonly durability: Durability;
  readonly spillSize: number;
  /** Is called after a commit, and only then: a repair keeps just the readers of what was published last. */
  readonly publish: () => Promise<void> | undefined;
  readonly onDoubt: () => void;
}

/** A write buffer over the latest commit. It spills into LevelDB when it grows too large. */
export class Transaction implements Target {
  readonly #store: Journaled;
  readonly #handle: LevelHandle;
  readonly #options: TransactionOptions;
  readonly #buffer = new WriteBuffer();
  /** How many chunks have been spilled. */
  #chunks = 0;
  /** The savepoint is in the buffer until a spill puts it after a number of chunks. */
  #savepoint: 'buffered' | number | undefined;

  constructor(store: Journaled, options: TransactionOptions) {
    this.#store = store;
    this.#handle = store.handle;
    this.#options = options;
  }

  ready(): undefined {
    return undefined;
  }

  get(key: string): Uint8Array | undefined {
    const { recent } = this.#store;
    let value = this.#buffer.get(key);
    if (value === undefined) value = recent.get(key, recent.length);
    return value === undefined ? this.#handle.get(key) : (value ?? undefined);
  }

  async page(span: KeySpan, limit: number): Promise<KeyValuePage> {
    for (;;) {
      const chunks = this.#chunks;
      const { recent } = this.#store;
      const stored = recent.overlay(await this.#handle.page(span, limit), span, limit, recent.length);
      // A spill in between has moved changes to where this page did not see them.
      if (chunks === this.#chunks) return this.#buffer.overlay(stored, span, limit);
    }
  }

  set(key: string, value: Uint8Array | null): void {
    this.#buffer.set(key, value);
  }

  /** Keeps memory bounded. Nothing may be set until it has finished. */
  spillIfFull(): Promise<void> | undefined {
    return this.#buffer.size > this.#options.spillSize ? this.#spill() : undefined;
  }

  savepoint(): void {
    this.#buffer.savepoint();
    this.#savepoint = 'buffered';
  }

  releaseSavepoint(): void {
    this.#buffer.releaseSavepoint();
    this.#savepoint = undefined;
  }

  async rollbackToSavepoint(): Promise<void> {
    if (this.#handle.failure) throw this.#handle.failure;
    const savepoint = this.#savepoint;
    this.#buffer.rollbackToSavepoint();
    this.#savepoint = undefined;
    if (typeof savepoint === 'number') await this.#undo(savepoint);
  }

  async commit(): Promise<void> {
    // One batch is copied several times on its way, so one that has spilled anyway ends on a small one.
    if (this.#chunks > 0) await this.#spill();
    const changes: Change[] = this.#buffer.changes();
    for (let position = 0; position < this.#chunks; position++) changes.push([undoKey(position), null]);
    if (changes.length === 0) return;
    const { durability } = this.#options;
    const isSmall = this.#chunks === 0 && this.#buffer.size <= SMALL_COMMIT;
    try {
      await (isSmall ? this.#store.append(changes, durability) : this.#store.write(changes, this.#syncs));
    } catch (error) {
      if (error instanceof StorageError && error.code === 'COMMIT_UNKNOWN') this.#options.onDoubt();
      throw error;
    }
    this.#chunks = 0;
    await this.#options.publish();
  }

  /** Rolls back, unless committed. What cannot be undone now stays hidden, and is undone by the repair. */
  async close(): Promise<void> {
    this.#buffer.clear();
    if (this.#chunks > 0 && !this.#handle.failure) await this.#undo(0).catch(() => undefined);
  }

  async #spill(): Promise<void> {
    // The journal's commits would hide what is spilled, and undo records know only LevelDB's values.
    await this.#orFail(this.#store.checkpoint());
    const { before, since } = this.#buffer.changesAroundSavepoint();
    const chunks = await this.#orFail(spill(this.#handle, before, this.#chunks, this.#syncs));
    if (this.#savepoint === 'buffered') this.#savepoint = chunks;
    this.#chunks = await this.#orFail(spill(this.#handle, since, chunks, this.#syncs));
    this.#buffer.clear();
  }

  async #undo(keep: number): Promise<void> {
    await this.#orFail(undo(this.#handle, keep, this.#syncs));
    this.#chunks = keep;
  }

  get #syncs(): boolean {
    return syncsLog(this.#options.durability);
  }

  /** Once a spill or an undoing has stopped halfway, for whatever reason, only a repair may write again. */
  async #orFail<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      this.#handle.failure ??= error as Error;
      throw this.#handle.failure;
    }
  }
}
