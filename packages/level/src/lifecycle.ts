import { type Store, StorageError, type StoreOptions } from '@edgewise/core/storage';
import { realpath, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { damaged, systemCode } from './errors.js';
import { repairCurrent } from './folder/current.js';
import { removeLevelFiles, syncFolder } from './folder/files.js';
import { settleLastEdit } from './folder/last-edit.js';
import { GUARD_FOLDER, lockFolder, lockFolderIfRoom } from './folder/lock.js';
import { claimFolder, formatIn, removeDraft, revokeMarker, writeMarker } from './folder/marker.js';
import { recoverableManifest } from './folder/recoverable.js';
import { Tables } from './folder/tables.js';
import { Database } from './key-value/database.js';
import { LevelHandle } from './key-value/level-handle.js';
import { entryKey } from './layout/keyspace.js';
import { Labels } from './layout/labels.js';
import { enterFormat, latestFormat, type Migration, requireUsable, storedFormat } from './migrations.js';
import { LevelStore } from './store.js';

/** What a backend was made with. */
export interface Settings {
  readonly folder: string;
  readonly spillSize: number;
  readonly verifyTables: boolean;
  readonly migrations: readonly Migration[];
}

export async function openStore(settings: Settings, options: StoreOptions): Promise<Store> {
  const { spillSize, verifyTables, migrations } = settings;
  const formatVersion = latestFormat(migrations);
  if ((await admit(settings, options)) === undefined) await claimFolder(settings.folder);
  const folder = await realpath(settings.folder);
  const lock = await lockFolder(folder);
  let database: Database | undefined;
  let tables: Tables | undefined;
  try {
    // Another process may have created, migrated or dropped the graph before we had the lock.
    const marked = await admit(settings, options);
    await (marked === undefined ? removeLevelFiles(folder) : repairCurrent(folder));
    tables = new Tables(folder);
    if (marked !== undefined) {
      await settleLastEdit(folder);
      const manifest = await recoverableManifest(folder);
      if (verifyTables) await tables.quarantine(manifest.tables);
    }
    database = await Database.open(folder, spillSize, tables, marked === undefined);
    if (marked === undefined) {
      const { firstEntry } = options;
      await enterFormat(database, formatVersion, (transaction) => {
        if (firstEntry) transaction.set(entryKey(firstEntry.key), firstEntry.value);
      });
    }
    const format = await storedFormat(database);
    requireUsable(folder, format, formatVersion, options);
    // The marker goes first, so that an older release never opens data that is already migrated.
    await (marked === formatVersion ? removeDraft(folder) : writeMarker(folder, formatVersion));
    for (let from = format; from < formatVersion; from++) {
      await enterFormat(database, from + 1, migrations[from - 1]);
    }
    const labels = new Labels();
    const snapshot = database.snapshot();
    await labels.load(snapshot).finally(() => snapshot.close());
    return new LevelStore({
      database,
      tables: verifyTables ? tables : undefined,
      labels,
      lock,
      formatVersion,
      spillSize,
    });
  } catch (error) {
    await database?.close().catch(() => undefined);
    await lock.release();
    // LevelDB's own message does not say which file it is.
    const faults = systemCode(error) === 'CORRUPTED' ? tables?.quarantined : undefined;
    throw faults?.length ? damaged(faults.join(', and ')) : error;
  }
}

/** Deletes the graph's files, and the folder if nothing else is in it. */
export async function dropStore({ folder: path, migrations }: Settings): Promise<void> {
  if ((await formatIn(path, latestFormat(migrations))) === undefined) throw notFound(path);
  const folder = await realpath(path);
  const lock = await lockFolderIfRoom(folder);
  try {
    // LevelDB's own lock outlasts the guard's.
    await LevelHandle.requireUnused(folder);
    await revokeMarker(folder);
    await removeLevelFiles(folder);
    await rm(join(folder, 'LOCK'), { force: true });
  } finally {
    await lock?.release();
  }
  await rm(join(folder, GUARD_FOLDER), { recursive: true, force: true });
  // Files that a power cut brought back without the draft would pass for somebody else's.
  await syncFolder(folder);
  await removeDraft(folder);
  // The graph is gone either way. The folder may hold other files, or be a link or a mount point.
  await rmdir(path).catch(() => undefined);
}

/** Decides by the marker alone whether to go on. Gives the format, or `undefined` if the graph is to be created. */
async function admit({ folder, migrations }: Settings, options: StoreOptions): Promise<number | undefined> {
  const latest = latestFormat(migrations);
  const format = await formatIn(folder, latest);
  if (format !== undefined) requireUsable(folder, format, latest, options);
  else if (!options.create) throw notFound(folder);
  return format;
}

function notFound(folder: string): StorageError {
  return new StorageError('GRAPH_NOT_FOUND', `There is no graph in ${folder}`);
}
