// LevelDB takes each write on another thread, and appends it to a log that grows, so that each sync must also
// record the log's size. Small commits go to this file instead, which is written in place and has one size.
import { closeSync, fdatasync, fdatasyncSync, openSync, writeSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { systemCode } from '../errors.js';
import { JOURNAL, syncFolder } from './files.js';

const JOURNAL_SIZE = 512 * 1024;

/** A record is its content between a length and a checksum of this size. */
const FIELD_SIZE = 4;

/** While syncs take no longer than this on average, they are not worth a trip to another thread. */
const QUICK_SYNC_MS = 1;

/**
 * A file of records. Each checksum goes on from the one before, and the first from an epoch, so records
 * count only in unbroken order, and a new epoch ends all of them without a write.
 */
export class Journal {
  readonly #folder: string;
  readonly #path: string;
  #file: number | undefined;
  /** Where the next record goes. Without an epoch of our own, there is no room for one. */
  #end = JOURNAL_SIZE;
  #checksum = 0;
  #isNameSynced = false;
  /** A running mean, so that one late wake-up does not pass for a slow disk. */
  #syncMs: number | undefined;

  constructor(folder: string) {
    this.#folder = folder;
    this.#path = join(folder, JOURNAL);
  }

  /** The content of the records that an earlier opening has left in an epoch. */
  async read(epoch: Uint8Array): Promise<Buffer[]> {
    const bytes = await readFile(this.#path).catch((error: unknown) => {
      if (systemCode(error) === 'ENOENT') return Buffer.alloc(0);
      throw error;
    });
    const contents: Buffer[] = [];
    let checksum = crc32(epoch);
    for (let start = 0; start + FIELD_SIZE <= bytes.length;) {
      const end = start + FIELD_SIZE + bytes.readUInt32LE(start);
      if (end + FIELD_SIZE > bytes.length) break;
      checksum = crc32(bytes.subarray(start, end), checksum);
      if (checksum !== bytes.readUInt32LE(end)) break;
      contents.push(bytes.subarray(start + FIELD_SIZE, end));
      start = end + FIELD_SIZE;
    }
    return contents;
  }

  /** Begins again at the start of the file. */
  restart(epoch: Uint8Array): void {
    this.#end = 0;
    this.#checksum = crc32(epoch);
  }

  /** Appends a record, and tells whether it has. Once it has not, for whatever reason, it needs a restart. */
  append(content: Uint8Array): boolean {
    const start = this.#end;
    const end = FIELD_SIZE + content.length;
    this.#end = JOURNAL_SIZE;
    if (start + end + FIELD_SIZE > JOURNAL_SIZE) return false;
    const record = Buffer.allocUnsafe(end + FIELD_SIZE);
    record.writeUInt32LE(content.length, 0);
    record.set(content, FIELD_SIZE);
    this.#checksum = crc32(record.subarray(0, end), this.#checksum);
    record.writeUInt32LE(this.#checksum, end);
    try {
      if (writeSync(this.#file ?? this.#create(), record, 0, record.length, start) < record.length)
        return false;
    } catch {
      return false;
    }
    this.#end = start + record.length;
    return true;
  }

  /** Makes the records durable. After a failure nobody knows which are, so it needs a restart. */
  async sync(): Promise<void> {
    if (this.#file === undefined) return;
    const started = performance.now();
    if ((this.#syncMs ?? Infinity) <= QUICK_SYNC_MS) fdatasyncSync(this.#file);
    else await promisify(fdatasync)(this.#file);
    const took = performance.now() - started;
    this.#syncMs = 0.9 * (this.#syncMs ?? took) + 0.1 * took;
    if (!this.#isNameSynced) await syncFolder(this.#folder);
    this.#isNameSynced = true;
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    this.#end = JOURNAL_SIZE;
    if (file !== undefined) closeSync(file);
  }

  /** Deletes the closed file, once its epoch has ended. */
  remove(): Promise<void> {
    return rm(this.#path, { force: true });
  }

  #create(): number {
    const file = (this.#file = openSync(this.#path, 'w'));
    writeSync(file, Buffer.alloc(JOURNAL_SIZE));
    return file;
  }
}
