import { readdirSync } from 'node:fs';
import { open, rm, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { folderSizes, isLogFile, SCRATCH_FILE, sizeOf, syncFile, syncFolder } from './files.js';

/** What opening needs beside room for the logs' content: a new manifest, above all. */
const SPARE_ROOM = 256 * 1024;

/**
 * Follows LevelDB's write-ahead log from write to write, to do what LevelDB leaves out. A synced write of
 * its own syncs neither the log file before the present one nor the name of a new one, and a failed write
 * may stay in the log and take effect at the next opening.
 */
export class LogFiles {
  readonly #folder: string;
  #path: string;
  /** Where the last successful write ended. */
  #size: number;
  #unsyncedWrites = false;
  #unsyncedName = true;

  /** Starts on a LevelDB that has just been opened, which has synced all earlier logs into tables. */
  constructor(folder: string) {
    this.#folder = folder;
    this.#path = this.#newest();
    this.#size = sizeOf(this.#path);
  }

  /** If so, {@link sync} comes before a synced write, so that it cannot outlive the writes that it builds on. */
  get hasUnsyncedWrites(): boolean {
    return this.#unsyncedWrites;
  }

  async sync(): Promise<void> {
    for (const path of this.#all()) await syncFile(path);
    if (this.#unsyncedName) await this.#syncName();
    this.#unsyncedWrites = false;
  }

  /** Comes after each successful write. One that did not make the log longer has begun a new file. */
  wrote(synced: boolean): Promise<void> | undefined {
    let size = sizeOf(this.#path);
    if (size <= this.#size) {
      this.#path = this.#newest();
      this.#unsyncedName = true;
      size = sizeOf(this.#path);
    }
    this.#size = size;
    this.#unsyncedWrites = !synced;
    if (!synced) return undefined;
    // On macOS, LevelDB's `fsync` leaves the data in the drive's cache. Node syncs with `F_FULLFSYNC`.
    if (process.platform === 'darwin') return this.sync();
    return this.#unsyncedName ? this.#syncName() : undefined;
  }

  /** Cuts a failed write off the log, and tells whether it is gone for certain. */
  async retract(): Promise<boolean> {
    if (process.platform === 'win32') return false;
    try {
      const path = this.#newest();
      const size = path === this.#path ? this.#size : 0;
      if (sizeOf(path) > size) {
        await truncate(path, size);
        await syncFile(path);
      }
      return true;
    } catch {
      return false;
    }
  }

  /** Fails unless there is room to turn the logs into tables, as opening does. */
  async requireRoomToReopen(): Promise<void> {
    const { logSize } = await folderSizes(this.#folder);
    const path = join(this.#folder, SCRATCH_FILE);
    try {
      const file = await open(path, 'w');
      await file.writeFile(Buffer.alloc(logSize + SPARE_ROOM)).finally(() => file.close());
    } finally {
      await rm(path, { force: true });
    }
  }

  async #syncName(): Promise<void> {
    await syncFolder(this.#folder);
    this.#unsyncedName = false;
  }

  #newest(): string {
    const paths = this.#all();
    return paths[paths.length - 1];
  }

  #all(): string[] {
    const names = readdirSync(this.#folder).filter(isLogFile);
    return names.sort((a, b) => parseInt(a) - parseInt(b)).map((name) => join(this.#folder, name));
  }
}
