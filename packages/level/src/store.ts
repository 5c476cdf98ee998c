import type { GraphStorage, GraphStorageMut, Store, StoreInfo, WriteOptions } from '@edgewise/core/storage';
import { checkLayout } from './check.js';
import { withStorageErrors } from './errors.js';
import { folderSizes } from './folder/files.js';
import type { FolderLock } from './folder/lock.js';
import type { Tables } from './folder/tables.js';
import type { Database } from './key-value/database.js';
import type { Labels } from './layout/labels.js';
import { LevelReader } from './reader.js';
import { LevelWriter } from './writer.js';

/** New edges may take this many times `spillSize` before they are merged, as each merge rewrites the last. */
const QUEUE_FACTOR = 8;

interface StoreParts {
  readonly database: Database;
  /** They are verified on closing, unless the opener has said not to. */
  readonly tables: Tables | undefined;
  readonly labels: Labels;
  readonly lock: FolderLock;
  readonly formatVersion: number;
  readonly spillSize: number;
}

/** An open graph on LevelDB. */
export class LevelStore implements Store {
  readonly #parts: StoreParts;
  /** A commit that was in doubt may bring labels with it when LevelDB is reopened. */
  #labelsBehind = false;

  constructor(parts: StoreParts) {
    this.#parts = parts;
  }

  read(): GraphStorage {
    return new LevelReader(this.#parts.database.snapshot(), this.#parts.labels);
  }

  async write({ durability }: WriteOptions): Promise<GraphStorageMut> {
    const { database, labels, spillSize } = this.#parts;
    this.#labelsBehind ||= database.needsRepair;
    const transaction = await database.begin(durability);
    if (this.#labelsBehind) await labels.load(transaction);
    this.#labelsBehind = false;
    return new LevelWriter(transaction, labels, QUEUE_FACTOR * spillSize);
  }

  async info(): Promise<StoreInfo> {
    const { database, formatVersion } = this.#parts;
    const location = database.folder;
    return { location, formatVersion, ...(await withStorageErrors(location, () => folderSizes(location))) };
  }

  async check(signal?: AbortSignal): Promise<string[]> {
    const { database } = this.#parts;
    const damage = await database.tableDamage(signal);
    const snapshot = database.snapshot();
    const problems = await checkLayout(snapshot, signal).finally(() => snapshot.close());
    return [...damage.map(({ message }) => message), ...problems];
  }

  close(): Promise<void> {
    const { database, tables, lock } = this.#parts;
    return withStorageErrors(database.folder, async () => {
      try {
        await database.close();
        // If that fails, the next opening does the work.
        await tables?.record().catch(() => undefined);
      } finally {
        await lock.release();
      }
    });
  }
}
