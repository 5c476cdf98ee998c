import { StorageError, type StoreOptions } from '@edgewise/core/storage';
import { damaged } from './errors.js';
import type { Database } from './key-value/database.js';
import type { Transaction } from './key-value/transaction.js';
import { ByteReader, ByteWriter } from './layout/bytes.js';
import { TABLES } from './layout/keys.js';

/** Rewrites a store of one format as one of the next. */
export type Migration = (transaction: Transaction) => void | Promise<void>;

/** The first leads from format 1 to 2, and so on. To add one is to declare a new format. */
export const MIGRATIONS: readonly Migration[] = [];

export function latestFormat(migrations: readonly Migration[]): number {
  return migrations.length + 1;
}

/** The format that the data has. The marker file is ahead of it while migrations run. */
export async function storedFormat(database: Database): Promise<number> {
  const snapshot = database.snapshot();
  try {
    const value = snapshot.get(TABLES.format);
    if (!value) throw damaged(`the data in ${database.folder} has lost its format version`);
    return new ByteReader(value).number();
  } finally {
    await snapshot.close();
  }
}

/** Records a format, in one transaction with the migration that leads to it. */
export async function enterFormat(database: Database, format: number, migration?: Migration): Promise<void> {
  const transaction = await database.begin('full');
  try {
    await migration?.(transaction);
    transaction.set(TABLES.format, new ByteWriter().number(format).take());
    await transaction.commit();
  } finally {
    await transaction.close();
  }
}

/** Refuses an older format, unless the options let it be migrated. */
export function requireUsable(folder: string, format: number, latest: number, options: StoreOptions): void {
  if (format >= latest || (options.migrate && !options.readOnly)) return;
  throw new StorageError(
    'MIGRATION_NEEDED',
    `The graph in ${folder} has format ${format}. Open it for writing, with migration allowed, to bring it to format ${latest}`,
  );
}
