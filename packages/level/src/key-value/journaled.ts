import { CommitBuffer, type Durability } from '@edgewise/core/storage';
import { crc32 } from 'node:zlib';
import { mayBeStored, storageError, withStorageErrors } from '../errors.js';
import { Journal } from '../folder/journal.js';
import { ByteReader, ByteWriter } from '../layout/bytes.js';
import { TABLES } from '../layout/keys.js';
import { LevelHandle } from './level-handle.js';
import type { Change } from './source.js';
import { undo } from './undo-log.js';

/**
 * Whether writes to LevelDB are synced. It skips a damaged part of its log and reads on, so a power cut could
 * otherwise keep a write without an earlier one that it builds on. The journal ends at its first damage.
 */
export function syncsLog(durability: Durability): boolean {
  return durability !== 'off';
}

/**
 * LevelDB, and the small commits that so far only the journal has. Each commit that goes to LevelDB takes
 * those along, and a new epoch for the journal, all in one batch.
 */
export class Journaled {
  readonly handle: LevelHandle;
  /** What the journal holds. It is replaced, not emptied, as readers may still use it. */
  recent = new CommitBuffer();
  readonly #folder: string;
  readonly #journal: Journal;
  readonly #record = new ByteWriter();
  /** The journal's epoch, as LevelDB has it. */
  #epoch: Uint8Array | undefined;
  /** Whether the journal holds durable commits. They must stay so when LevelDB takes them over. */
  #isDurable = false;

  private constructor(folder: string, handle: LevelHandle) {
    this.handle = handle;
    this.#folder = folder;
    this.#journal = new Journal(folder);
  }

  /** Opens LevelDB, rolls back a transaction that was left unfinished, and reads what the journal was left with. */
  static async open(folder: string, create: boolean): Promise<Journaled> {
    const opened = new Journaled(folder, await LevelHandle.open(folder, create));
    try {
      await undo(opened.handle, 0, true);
      await withStorageErrors(folder, () => opened.#replay());
      return opened;
    } catch (error) {
      await opened.handle.close();
      throw error;
    }
  }

  /** Commits to the journal if that can take it, and otherwise to LevelDB. */
  async append(changes: readonly Change[], durability: Durability): Promise<void> {
    if (this.handle.failure) throw this.handle.failure;
    const sync = durability === 'full';
    if (sync && this.handle.hasUnsyncedWrites) await this.handle.sync();
    if (!this.#journal.append(encode(changes, this.#record)))
      return this.write(changes, syncsLog(durability));
    try {
      if (sync) await this.#journal.sync();
    } catch {
      return this.#supersede(changes);
    }
    this.#isDurable ||= sync;
    this.recent.add(changes);
  }

  /** Commits to LevelDB. */
  async write(changes: readonly Change[], sync: boolean): Promise<void> {
    const epoch = epochAfter(this.#epoch);
    const all: Change[] = [...this.recent.changes(), ...changes, [TABLES.journal, epoch]];
    await this.handle.write(all, sync || this.#isDurable);
    this.recent = new CommitBuffer();
    this.#isDurable = false;
    this.#epoch = epoch;
    this.#journal.restart(epoch);
  }

  /** Moves the journal's commits to LevelDB. */
  async checkpoint(): Promise<void> {
    if (this.recent.length > 0) await this.write([], false);
  }

  /** Where LevelDB cannot take the journal's commits now, the file stays for the next opening. */
  async close(): Promise<void> {
    const { handle } = this;
    if (!handle.isOpen) return;
    try {
      await this.checkpoint().catch(() => undefined);
      this.#journal.close();
      if (this.recent.length === 0 && !handle.failure) await this.#journal.remove();
    } finally {
      await handle.close();
    }
  }

  async #replay(): Promise<void> {
    const epoch = (this.#epoch = this.handle.get(TABLES.journal));
    for (const record of epoch ? await this.#journal.read(epoch) : []) this.recent.add(decode(record));
    this.#isDurable = this.recent.length > 0;
  }

  /** The journal has the commit, but perhaps not durably. Only a new epoch settles what becomes of it. */
  async #supersede(changes: readonly Change[]): Promise<void> {
    try {
      await this.write(changes, true);
    } catch (error) {
      throw mayBeStored(storageError(error, this.#folder));
    }
  }
}

/**
 * An epoch that came twice would bring old records back. The last one alone could lead to the same again after
 * a power cut took an unsynced write, and chance and the clocks alone where a program has fixed them.
 */
function epochAfter(last: Uint8Array | undefined): Uint8Array {
  const epoch = new ByteWriter().number(last ? crc32(last) : 0);
  return epoch.double(Math.random()).double(Date.now()).double(performance.now()).take();
}

function encode(changes: readonly Change[], record: ByteWriter): Uint8Array {
  record.length = 0;
  for (let i = 0; i < changes.length; i++) {
    const value = changes[i][1];
    record.text(changes[i][0]).number(value ? value.length + 1 : 0);
    if (value) record.copy(value, 0, value.length);
  }
  return record.view;
}

function decode(bytes: Uint8Array): Change[] {
  const changes: Change[] = [];
  for (const record = new ByteReader(bytes); !record.done;) {
    const key = record.text();
    const tag = record.number();
    changes.push([key, tag === 0 ? null : new Uint8Array(record.next(tag - 1))]);
  }
  return changes;
}
