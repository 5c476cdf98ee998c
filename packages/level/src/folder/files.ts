import { statSync } from 'node:fs';
import { open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { systemCode } from '../errors.js';

export const JOURNAL = 'JOURNAL';

/** LevelDB takes this name for a temporary file of its own, and clears it away if we are killed. */
export const SCRATCH_FILE = '0.dbtmp';

/** LevelDB's files, and the journal. */
const DATA_FILE = /^(JOURNAL|CURRENT|LOG|LOG\.old|MANIFEST-\d+|\d+\.(log|ldb|sst|dbtmp))$/;

export function isLogFile(name: string): boolean {
  return /^\d+\.log$/.test(name);
}

/** The bytes in a file, and 0 if LevelDB has deleted it meanwhile. */
export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** The bytes in the write-ahead logs and the journal, and in LevelDB's other files. */
export async function folderSizes(folder: string): Promise<{ fileSize: number; logSize: number }> {
  const sizes = { fileSize: 0, logSize: 0 };
  for (const name of await readdir(folder)) {
    if (DATA_FILE.test(name))
      sizes[isLogFile(name) || name === JOURNAL ? 'logSize' : 'fileSize'] += sizeOf(join(folder, name));
  }
  return sizes;
}

/** Deletes a closed LevelDB and its journal, all but its `LOCK` file. */
export async function removeLevelFiles(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (DATA_FILE.test(name)) await rm(join(folder, name), { force: true });
  }
}

/** Makes a file's content durable, if the file is still there. */
export async function syncFile(path: string, flags = 'r+'): Promise<void> {
  try {
    const file = await open(path, flags);
    await file.sync().finally(() => file.close());
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
  }
}

/** Makes a folder's list of names durable. Windows has no such call. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform !== 'win32') await syncFile(folder, 'r');
}

/** Gives a file new content in one atomic and durable step, by way of a draft beside it. */
export async function replaceFile(folder: string, name: string, draft: string, text: string): Promise<void> {
  const path = join(folder, draft);
  await writeFile(path, text);
  await syncFile(path);
  await rename(path, join(folder, name));
  await syncFolder(folder);
}
