import { inBatches, type KeySpan, type KeyValuePage, spanAfter, yieldIfDue } from '@edgewise/core/storage';
import { type BatchOperation, Level } from 'level';
import { mayBeStored, storageError } from '../errors.js';
import { LogFiles } from '../folder/log-files.js';
import { seal, unseal } from './checksum.js';
import type { Change } from './source.js';

/** Writes a batch that has been made ready. */
type WriteBatch = (sync: boolean) => Promise<void>;

type Native = Level<string, Buffer>;
export type NativeSnapshot = ReturnType<Native['snapshot']>;

const CHANGES_AT_ONCE = 2048;
const PAGE_BYTES = 256 * 1024;
const AFTER_ALL_KEYS = '\u0101';

/** Keys go to LevelDB as UTF-8, which keeps their order and needs no buffer for each. */
const ENCODINGS = { keyEncoding: 'utf8', valueEncoding: 'buffer' };

/** LevelDB maps each open table into memory, so their number bounds what it takes. */
const TUNING = { writeBufferSize: 8 * 1024 * 1024, maxOpenFiles: 128 };

/** LevelDB from one opening to its closing, with checksums on its values and our errors. */
export class LevelHandle {
  readonly #db: Native;
  readonly #logs: LogFiles;
  readonly #reading = new Set<Promise<unknown>>();
  #written = false;
  #retracted = false;
  #damage: Error | undefined;

  /** After a failed write, LevelDB's log is in no state to take another. Reads go on working. */
  failure: Error | undefined;

  private constructor(db: Native) {
    this.#db = db;
    this.#logs = new LogFiles(db.location);
    // `level` copies keys to a buffer that it grows too late for characters of two bytes. Make it large now.
    db.getSync('\0'.repeat(4096));
  }

  static async open(folder: string, createIfMissing: boolean): Promise<LevelHandle> {
    const db: Native = new Level(folder, { ...ENCODINGS, ...TUNING, createIfMissing });
    try {
      await db.open();
      return new LevelHandle(db);
    } catch (error) {
      await db.close();
      throw storageError(error, folder);
    }
  }

  /** Fails with `LOCKED` if LevelDB is in use. LevelDB takes its lock first, and then finds that it must not go on. */
  static async requireUnused(folder: string): Promise<void> {
    const db = new Level(folder, { createIfMissing: false, errorIfExists: true });
    try {
      await db.open();
    } catch (cause) {
      const error = storageError(cause, folder);
      if (error.code === 'LOCKED') throw error;
    } finally {
      await db.close();
    }
  }

  /** Whether damage has been found that LevelDB could abort on. Nothing is read or written any more. */
  get isHalted(): boolean {
    return this.#damage !== undefined;
  }

  halt(damage: Error): void {
    this.failure = this.#damage = damage;
  }

  get isOpen(): boolean {
    return this.#db.status === 'open';
  }

  get hasUnsyncedWrites(): boolean {
    return this.#logs.hasUnsyncedWrites;
  }

  snapshot(): NativeSnapshot {
    return this.#db.snapshot();
  }

  get(key: string, snapshot?: NativeSnapshot): Uint8Array | undefined {
    if (this.#damage) throw this.#damage;
    try {
      const sealed = snapshot ? this.#db.getSync(key, { ...ENCODINGS, snapshot }) : this.#db.getSync(key);
      return sealed && unseal(key, sealed);
    } catch (error) {
      throw storageError(error, this.#db.location);
    }
  }

  async page(span: KeySpan, limit: number, snapshot?: NativeSnapshot): Promise<KeyValuePage> {
    if (this.#damage) throw this.#damage;
    if (span.from >= span.to) return { entries: [] };
    const reading = this.#readPage(span, limit, snapshot);
    this.#reading.add(reading);
    try {
      return await reading;
    } catch (error) {
      throw storageError(error, this.#db.location);
    } finally {
      this.#reading.delete(reading);
    }
  }

  /** Writes all changes or none. Only after `COMMIT_UNKNOWN` may a failed write show up later. */
  async write(changes: readonly Change[], sync: boolean): Promise<void> {
    if (this.failure) throw this.failure;
    if (changes.length === 0) return;
    const writeBatch =
      changes.length > CHANGES_AT_ONCE ? await this.#longBatch(changes) : this.#batch(changes);
    this.#written = true;
    try {
      if (sync && this.hasUnsyncedWrites) await this.#logs.sync();
      await writeBatch(sync);
    } catch (error) {
      this.#retracted = await this.#logs.retract();
      throw this.#fail(error, this.#retracted);
    }
    try {
      await this.#logs.wrote(sync);
    } catch (error) {
      throw this.#fail(error, false);
    }
  }

  /** Makes all writes so far durable. */
  async sync(): Promise<void> {
    try {
      await this.#logs.sync();
    } catch (error) {
      throw this.#fail(error, true);
    }
  }

  requireRoomToReopen(): Promise<void> {
    return this.#logs.requireRoomToReopen();
  }

  async close(): Promise<void> {
    if (!this.isOpen) return;
    while (this.#reading.size > 0) await Promise.allSettled(this.#reading);
    try {
      if (this.#written && !this.failure) await this.#emptyLog();
    } finally {
      await this.#db.close();
    }
    // Some C libraries try a failed write again when its file is closed.
    if (this.#retracted) await this.#logs.retract();
  }

  #batch(changes: readonly Change[]): WriteBatch {
    const operations = changes.map(([key, value]): BatchOperation<Native, string, Buffer> => {
      return value ? { type: 'put', key, value: seal(key, value) } : { type: 'del', key };
    });
    // `level` copies the enumerable options into each operation, which costs more than the operation.
    return (sync) => this.#db.batch(operations, Object.defineProperty({}, 'sync', { value: sync }));
  }

  /** Hands the changes over one by one, so that the event loop can turn. */
  async #longBatch(changes: readonly Change[]): Promise<WriteBatch> {
    const batch = this.#db.batch();
    for (const part of inBatches(changes, CHANGES_AT_ONCE)) {
      for (const [key, value] of part) {
        if (value) batch.put(key, seal(key, value));
        else batch.del(key);
      }
      await yieldIfDue();
    }
    return (sync) => batch.write({ sync });
  }

  /** Moves the log into a table, where damage is noticed: LevelDB skips a damaged part of its log silently. */
  #emptyLog(): Promise<void> {
    const db = this.#db as Native & { compactRange(from: string, to: string): Promise<void> };
    return db.compactRange('\0', '\0');
  }

  #fail(error: unknown, withoutEffect: boolean): Error {
    const cause = storageError(error, this.#db.location);
    this.failure = cause;
    return withoutEffect ? cause : mayBeStored(cause);
  }

  async #readPage(span: KeySpan, limit: number, snapshot?: NativeSnapshot): Promise<KeyValuePage> {
    const { from: gte, to: lt, reverse } = span;
    const options = { gte, lt, reverse, snapshot, fillCache: true, highWaterMarkBytes: PAGE_BYTES };
    const iterator = this.#db.iterator(options);
    try {
      const found = await iterator.nextv(limit);
      const entries = found.map(([key, sealed]) => [key, unseal(key, sealed)] as const);
      const bytesAtMost = found.reduce((sum, [key, sealed]) => sum + 2 * key.length + sealed.length, 0);
      if (found.length < limit && bytesAtMost < PAGE_BYTES) return { entries };
      // An iterator steps over a block that it cannot read, and says so only when it comes to its end.
      iterator.seek(AFTER_ALL_KEYS);
      await iterator.nextv(1);
      return { entries, rest: spanAfter(span, found[found.length - 1][0]) };
    } finally {
      await iterator.close();
    }
  }
}
