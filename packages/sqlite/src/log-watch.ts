import { closeSync, existsSync, fstatSync, openSync, statSync } from 'node:fs';
import { attempt } from './attempt.js';
import type { Database } from './connection.js';
import { descriptorsOf, PosixLock, showsLocks } from './descriptors.js';

/** Each connection in WAL mode shares this lock on the file. Who gets it alone removes the log on closing. */
const LAST_SHARED_BYTE = 0x40000000 + 511;

/** Each shares this one on the log's index, the `-shm` file. Who gets it alone empties the index on opening. */
const INDEX_IN_USE_BYTE = 128;

/** The log to which this process's connections to a file are attached, and the locks that protect it. */
export class LogWatch {
  /** The connections have joined an index that had been removed, as SQLite keeps one for each file and process. */
  readonly isStale: boolean;
  /** The system shows locks, and ours had been dropped. SQLite takes them again only after all have closed. */
  readonly lacksLocks: boolean;
  readonly #path: string;
  readonly #logPath: string;
  /** Our own descriptor. SQLite takes no lock on the log, so closing it drops none. */
  readonly #log: number;
  /** SQLite's descriptor. */
  readonly #index: number | undefined;
  #indexSize = 0;
  readonly #fileLock: PosixLock | undefined;
  readonly #indexLock: PosixLock | undefined;

  /** Call it in a transaction. It gives nothing if the file has no log, or on Windows, where locks stay. */
  static start(path: string, database: Database): LogWatch | undefined {
    if (process.platform === 'win32' || !existsSync(`${path}-wal`)) return undefined;
    return database.pragma('journal_mode', { simple: true }) === 'wal' ? new LogWatch(path) : undefined;
  }

  private constructor(path: string) {
    this.#path = path;
    this.#logPath = `${path}-wal`;
    this.#log = openSync(this.#logPath, 'r');
    const [ofFile, ofLog, ofIndex] = descriptorsOf([path, this.#logPath, `${path}-shm`]);
    // Our own descriptor shows whether the list can be trusted.
    this.isStale = ofLog.includes(this.#log) && ofIndex.length === 0;
    this.#index = ofIndex.at(0);
    this.#fileLock = PosixLock.find(ofFile, LAST_SHARED_BYTE);
    this.#indexLock = PosixLock.find(ofIndex, INDEX_IN_USE_BYTE);
    this.lacksLocks = !this.#fileLock && ofIndex.some(showsLocks);
  }

  /** Whether the index is as we left it. Another copy of SQLite in the process rebuilds it, and later removes it. */
  hasIndex(): boolean {
    return this.#indexLock?.isHeld() ?? this.#isIndexWhole();
  }

  /** Whether no SQLite has removed the log, nor, as far as the system shows, may do so. */
  protectsLog(): boolean {
    if (this.#fileLock) return this.#fileLock.isHeld();
    // SQLite removes the index first.
    return this.#index === undefined ? this.hasLog() : this.#isIndexWhole();
  }

  /** Whether the log is still there. No lock keeps it from being removed by hand. */
  hasLog(): boolean {
    // The first is the cheaper. The second allows for a folder that has been renamed.
    return existsSync(this.#logPath) || fstatSync(this.#log).nlink > 0;
  }

  /** Whether the log has been removed, and nobody has started another or written the file since. */
  isOrphaned(): boolean {
    const log = fstatSync(this.#log);
    const file = statSync(this.#path, { throwIfNoEntry: false });
    return log.nlink === 0 && !existsSync(this.#logPath) && file !== undefined && file.mtimeMs <= log.ctimeMs;
  }

  /** Whether another copy of SQLite in this process uses the log. Each copy has one descriptor of the index. */
  isShared(): boolean {
    return descriptorsOf([`${this.#path}-shm`])[0].length > 1;
  }

  close(): void {
    this.#fileLock?.close();
    this.#indexLock?.close();
    closeSync(this.#log);
  }

  #isIndexWhole(): boolean {
    const index = this.#index;
    if (index === undefined) return true;
    const stats = attempt(() => fstatSync(index));
    if (!stats || stats.nlink === 0 || stats.size < this.#indexSize) return false;
    this.#indexSize = stats.size;
    return true;
  }
}
