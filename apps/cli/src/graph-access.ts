import { drop, exists, type Graph, open, type OpenOptions, StorageError } from '@edgewise/node';
import { noteLevelFolder } from './level-folder.js';

type Work<T> = (db: Graph) => Promise<T>;

/** Works on a graph that is there, and changes nothing. */
export function reading<T>(url: string, work: Work<T>): Promise<T> {
  return withGraph(url, { readOnly: true }, work);
}

/** Works on a graph that is created if need be. If the work fails, a graph that was made for it goes again. */
export async function writing<T>(url: string, work: Work<T>): Promise<T> {
  if (await exists(url)) return withGraph(url, { create: false }, work);
  const restoreFolder = noteLevelFolder(url);
  let isUnused = false;
  try {
    return await withGraph(url, {}, async (db) => {
      try {
        return await work(db);
      } catch (error) {
        // What has been committed stays, be it by an earlier statement or by another process.
        isUnused = await isEmpty(db).catch(() => false);
        throw error;
      }
    });
  } catch (error) {
    // The failure of the work is the one to report.
    if (isUnused) await drop(url).then(restoreFolder, () => undefined);
    throw error;
  }
}

/**
 * For work that may or may not write, and that can be run again as long as it has not. The graph is opened
 * for writing, created or migrated only once the work has tried to write.
 */
export async function writingIfNeeded<T>(url: string, work: Work<T>): Promise<T> {
  try {
    return await reading(url, work);
  } catch (error) {
    const isUnreadable = hasCode(error, 'GRAPH_NOT_FOUND') || hasCode(error, 'MIGRATION_NEEDED');
    if (hasCode(error, 'READ_ONLY') || (isUnreadable && (await triesToWrite(work))))
      return writing(url, work);
    throw error;
  }
}

async function triesToWrite(work: Work<unknown>): Promise<boolean> {
  try {
    await reading('memory:', work);
    return false;
  } catch (error) {
    if (hasCode(error, 'READ_ONLY')) return true;
    throw error;
  }
}

export async function withGraph<T>(url: string, options: OpenOptions, work: Work<T>): Promise<T> {
  // A script that the user has named, such as an export, may be of any length.
  const db = await open(url, { limits: { queryLength: Infinity }, ...options });
  try {
    return await work(db);
  } finally {
    await db.close();
  }
}

async function isEmpty(db: Graph): Promise<boolean> {
  const { vertexCount, indexes } = await db.info();
  return vertexCount === 0 && indexes.length === 0;
}

function hasCode(error: unknown, code: StorageError['code']): boolean {
  return error instanceof StorageError && error.code === code;
}
