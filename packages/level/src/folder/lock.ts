// A process loses its POSIX lock on a file when it closes any descriptor of that file, and LevelDB does just
// that when it refuses a second opener in the same process. So such an opener must never reach the graph's
// LevelDB. A list stops those of this thread. An empty LevelDB in a subfolder stops those of other threads,
// and keeps other processes out while the graph's LevelDB is closed for a repair.
import { StorageError } from '@edgewise/core/storage';
import { Level } from 'level';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { storageError } from '../errors.js';
import { removeLevelFiles } from './files.js';
import { hasDamagedCurrent } from './manifest.js';

export const GUARD_FOLDER = 'guard';

/** All copies of this package in a thread share the list. */
const HELD = Symbol.for('edgewise.level.held');

/** The sole right to use a folder. */
export interface FolderLock {
  release(): Promise<void>;
}

/**
 * Locks a folder, which is given by its real path.
 * @throws StorageError `LOCKED`, at once, if it is in use.
 */
export async function lockFolder(folder: string): Promise<FolderLock> {
  const held = ((globalThis as { [HELD]?: Set<string> })[HELD] ??= new Set());
  const { dev, ino } = await stat(folder, { bigint: true });
  const identity = `${dev}:${ino}:${folder}`;
  if (held.has(identity)) {
    throw new StorageError('LOCKED', `The graph in ${folder} is already open in this process`);
  }
  held.add(identity);
  try {
    const guard = await openGuard(folder);
    return { release: () => guard.close().finally(() => held.delete(identity)) };
  } catch (error) {
    held.delete(identity);
    throw error;
  }
}

/** As {@link lockFolder}, but on a full disk, where the guard cannot open, it only sees that nobody has the lock. */
export function lockFolderIfRoom(folder: string): Promise<FolderLock | undefined> {
  return lockFolder(folder).catch((error: unknown) => {
    // LevelDB takes its lock before it writes.
    if (storageError(error, folder).code === 'OUT_OF_SPACE') return undefined;
    throw error;
  });
}

async function openGuard(folder: string): Promise<Level> {
  const guard = new Level(join(folder, GUARD_FOLDER));
  try {
    await guard.open();
  } catch (error) {
    const { code } = storageError(error, folder);
    // LevelDB takes whatever is in `CURRENT` for a name, and reports what the system makes of that.
    if (code !== 'CORRUPTED' && (code !== 'IO' || !hasDamagedCurrent(guard.location))) throw error;
    await removeLevelFiles(guard.location);
    await guard.open();
  }
  return guard;
}
