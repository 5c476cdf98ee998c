import {
  type CommitBuffer,
  type Durability,
  type KeySpan,
  type KeyValuePage,
  StorageError,
} from '@edgewise/core/storage';
import { damaged, withStorageErrors } from '../errors.js';
import type { Tables } from '../folder/tables.js';
import { Journaled } from './journaled.js';
import type { LevelHandle, NativeSnapshot } from './level-handle.js';
import type { Source } from './source.js';
import { Transaction } from './transaction.js';

/** A committed state, for one reader. */
export interface Snapshot extends Source {
  close(): Promise<void>;
}

/** A state of LevelDB, with the commits that have gone to the journal since. Their readers share it. */
interface Base {
  readonly handle: LevelHandle;
  readonly native: NativeSnapshot;
  readonly recent: CommitBuffer;
  /** How many versions stand on it. */
  users: number;
}

/** A committed state, which its readers share. A repair moves the latest one to the new connection. */
interface Version {
  base: Base;
  /** How many of the base's recent commits it has. */
  length: number;
  users: number;
}

/** An ordered key-value store with snapshots, and with transactions of any size, one at a time. */
export class Database {
  readonly folder: string;
  readonly #spillSize: number;
  readonly #tables: Tables;
  #store: Journaled;
  /** What new readers get. LevelDB's own latest state may hold part of a transaction. */
  #latest: Version;
  #repairing: Promise<void> | undefined;
  /** A commit has failed in such a way that reopening may bring it to light. */
  #inDoubt = false;
  #closed = false;

  private constructor(folder: string, spillSize: number, tables: Tables, store: Journaled) {
    this.folder = folder;
    this.#spillSize = spillSize;
    this.#tables = tables;
    this.#store = store;
    this.#latest = versionOn(baseOf(store));
  }

  static async open(folder: string, spillSize: number, tables: Tables, create: boolean): Promise<Database> {
    return new Database(folder, spillSize, tables, await Journaled.open(folder, create));
  }

  /** Whether a write has failed, so that the next transaction begins by reopening LevelDB. */
  get needsRepair(): boolean {
    return this.#store.handle.failure !== undefined && !this.#closed;
  }

  snapshot(): Snapshot {
    const version = this.#latest;
    version.users++;
    return {
      ready: () => this.#ready(),
      get: (key) => this.#get(version, key),
      page: (span, limit) => this.#page(version, span, limit),
      close: async () => release(version),
    };
  }

  async begin(durability: Durability): Promise<Transaction> {
    if (this.needsRepair) await this.#repair();
    return new Transaction(this.#store, {
      durability,
      spillSize: this.#spillSize,
      publish: () => this.#publish(),
      onDoubt: () => (this.#inDoubt = true),
    });
  }

  /** Describes the damaged tables. If one is not in quarantine, LevelDB is left alone until it has been reopened. */
  async tableDamage(signal?: AbortSignal): Promise<StorageError[]> {
    const faults = await withStorageErrors(this.folder, () => this.#tables.faults(signal));
    const fresh = faults.find((fault) => !this.#tables.quarantined.includes(fault));
    if (fresh) this.#store.handle.halt(damaged(`${fresh}. Open the graph again to read the rest`));
    return faults.map(damaged);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#repairing?.catch(() => undefined);
    await this.#store.close();
  }

  #publish(): Promise<void> | undefined {
    const earlier = this.#latest;
    this.#latest = versionOn(earlier.base.recent === this.#store.recent ? earlier.base : baseOf(this.#store));
    return release(earlier);
  }

  #ready(): Promise<void> | undefined {
    return this.#repairing ?? (this.needsRepair && !this.#store.handle.isOpen ? this.#repair() : undefined);
  }

  #get({ base, length }: Version, key: string): Uint8Array | undefined {
    const handle = this.#connectionOf(base);
    const value = base.recent.get(key, length);
    return value === undefined ? handle.get(key, base.native) : (value ?? undefined);
  }

  async #page(version: Version, span: KeySpan, limit: number): Promise<KeyValuePage> {
    for (let wait = this.#ready(); wait; wait = this.#ready()) await wait;
    const { base, length } = version;
    const stored = await this.#connectionOf(base).page(span, limit, base.native);
    return base.recent.overlay(stored, span, limit, length);
  }

  #connectionOf({ handle }: Base): LevelHandle {
    if (handle.isOpen) return handle;
    throw new StorageError(
      'CLOSED',
      `This snapshot of the graph in ${this.folder} has ended: LevelDB was closed, or reopened after a failed write`,
    );
  }

  async #repair(): Promise<void> {
    // While the disk is still full, reopening would fail and take the readers' connection with it.
    if (this.#store.handle.isOpen) {
      await withStorageErrors(this.folder, () => this.#store.handle.requireRoomToReopen());
    }
    this.#repairing ??= withStorageErrors(this.folder, () => this.#reopen()).finally(() => {
      this.#repairing = undefined;
    });
    await this.#repairing;
  }

  async #reopen(): Promise<void> {
    await this.#store.close();
    if (this.#store.handle.isHalted) await this.#tables.quarantine();
    this.#store = await Journaled.open(this.folder, false);
    if (this.#inDoubt) await this.#publish();
    else Object.assign(this.#latest, { ...versionOn(baseOf(this.#store)), users: this.#latest.users });
    this.#inDoubt = false;
  }
}

function baseOf({ handle, recent }: Journaled): Base {
  return { handle, native: handle.snapshot(), recent, users: 0 };
}

function versionOn(base: Base): Version {
  base.users++;
  return { base, length: base.recent.length, users: 1 };
}

function release(version: Version): Promise<void> | undefined {
  const { base } = version;
  return --version.users === 0 && --base.users === 0 ? base.native.close() : undefined;
}
