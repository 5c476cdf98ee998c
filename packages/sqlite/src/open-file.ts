// POSIX locks belong to a process, and it loses all that it has on a file when it closes any descriptor of that
// file. SQLite guards against this only among the connections of one copy of its code, and never looks again.
// Once the locks are gone, whoever closes the file takes itself for the last, and removes the log that we write to.
import { StorageError } from '@edgewise/core/storage';
import { realpathSync, statSync } from 'node:fs';
import { attempt } from './attempt.js';
import type { Database } from './connection.js';
import { type FileId, fileIdOf } from './descriptors.js';
import { openDatabase } from './driver.js';
import { LogWatch } from './log-watch.js';

// A look costs some microseconds, so statements share one for a while.
/** Less than it takes another copy of SQLite to open the file and rebuild the index. */
const INDEX_POLL_MS = 0.1;
const FULL_POLL_MS = 5;
/** An idle thread has to let go too, before any other can recover. */
const IDLE_POLL_MS = 400;

const files = new Map<FileId, OpenFile>();
let timer: NodeJS.Timeout | undefined;

/** Closes the connections to each file whose locks or log are gone. */
export function verifyOpenFiles(): void {
  for (const file of files.values()) attempt(() => file.verify());
}

/** All connections of this thread to one file. They lose their locks together, and are then closed together. */
export class OpenFile {
  readonly #id: FileId;
  readonly #path: string;
  /** They are weak, so that a graph that is forgotten is still closed by the garbage collector. */
  #members: WeakRef<Database>[] = [];
  #watch: LogWatch | undefined;
  #indexSeenAt = 0;
  #verifiedAt = 0;

  private constructor(id: FileId, path: string) {
    this.#id = id;
    // SQLite keeps the log beside the target of a link.
    this.#path = realpathSync.native(path);
  }

  /** Adds a connection that has not read yet, and so has not joined a log. It is closed if that fails. */
  static join(path: string, database: Database): OpenFile {
    try {
      const id = fileIdOf(statSync(path, { bigint: true }));
      files.get(id)?.verify();
      const file = files.get(id) ?? new OpenFile(id, path).#register();
      file.#members = [...file.#databases(), database].map((member) => new WeakRef(member));
      return file;
    } catch (error) {
      database.close();
      throw error;
    }
  }

  /** Call it whenever a transaction has begun. */
  watchLog(database: Database): void {
    if (this.#watch) return;
    const watch = (this.#watch = LogWatch.start(this.#path, database));
    const advice = "Close the process's other connections to it";
    if (watch?.isStale) {
      this.#abandon();
      throw new StorageError('LOCKED', `The log of ${this.#path} was removed while it was in use. ${advice}`);
    }
    if (watch?.lacksLocks) {
      const message = `The process has lost its locks on ${this.#path}, so another can remove the log. ${advice}`;
      process.emitWarning(`${message}, and open the graph again`, { code: 'EDGEWISE_LOCKS_LOST' });
    }
  }

  /** Closes all connections if the locks or the log are gone. */
  verify(): void {
    this.#verifiedAt = performance.now();
    if (this.#databases().length === 0) this.#unregister();
    if (this.#watch?.hasLog() === false) this.#abandon();
    this.verifyLocks();
  }

  /** As {@link verify}, but cheap enough for each statement. */
  poll(): void {
    if (!this.#watch) return;
    const now = performance.now();
    if (now - this.#verifiedAt > FULL_POLL_MS) this.verify();
    else if (now - this.#indexSeenAt > INDEX_POLL_MS) this.#verifyIndex();
  }

  /** As {@link verify}, but it misses a log that was removed by hand. */
  verifyLocks(): void {
    if (this.verifyCommit()) this.#verifyIndex();
  }

  /** Tells whether what has been committed is safe, and closes all connections if not. */
  verifyCommit(): boolean {
    if (this.#watch?.protectsLog() ?? true) return true;
    this.#abandon();
    return false;
  }

  /** Closes a connection. */
  leave(database: Database): void {
    const isLast = this.#databases().length === 1;
    // Another copy of SQLite would go on with the removed log, and on closing remove the next one.
    if (isLast && this.#watch?.isShared()) return this.#abandon();
    database.close();
    // Any others may have been opened before the file had a log, and so not have kept it.
    this.verify();
  }

  #verifyIndex(): void {
    this.#indexSeenAt = performance.now();
    if (this.#watch?.hasIndex() === false) this.#abandon();
  }

  #databases(): Database[] {
    return this.#members.flatMap((member) => member.deref() ?? []).filter(({ open }) => open);
  }

  /** Closes all connections, without touching a log that is not theirs. */
  #abandon(): void {
    const databases = this.#databases();
    for (const database of databases) attempt(() => database.inTransaction && database.exec('ROLLBACK'));
    // Whoever removed the log has mostly moved its commits into the file, and then this does nothing.
    if (attempt(() => this.#watch?.isOrphaned())) {
      for (const database of databases)
        attempt(() => database.exec('PRAGMA synchronous = FULL; PRAGMA wal_checkpoint'));
    }
    this.#unregister();
    if (databases.length === 0) return;
    // The last to close would checkpoint its log, and remove whichever has that name by now. One that is opened
    // read-only cannot get the lock for that.
    const last = attempt(() => openDatabase(this.#path, { readonly: true, timeout: 0 }));
    attempt(() => last?.exec('BEGIN; PRAGMA data_version'));
    for (const database of databases) database.close();
    last?.close();
  }

  #register(): this {
    if (files.size === 0) {
      timer = setInterval(verifyOpenFiles, IDLE_POLL_MS).unref();
      // The driver closes what is still open when the thread ends.
      process.on('exit', verifyOpenFiles);
    }
    files.set(this.#id, this);
    return this;
  }

  #unregister(): void {
    if (files.get(this.#id) !== this) return;
    this.#watch?.close();
    this.#watch = undefined;
    files.delete(this.#id);
    if (files.size > 0) return;
    clearInterval(timer);
    process.off('exit', verifyOpenFiles);
  }
}
