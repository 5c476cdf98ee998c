// LevelDB writes to any folder that it opens, so a marker file says first whether the folder is ours.
// Its draft alone marks a folder of ours that holds no graph: one that is being created or dropped.
import { StorageError } from '@edgewise/core/storage';
import { appendFile, mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { systemCode } from '../errors.js';
import { replaceFile, syncFolder } from './files.js';

const MARKER = 'EDGEWISE';
const DRAFT = 'EDGEWISE.draft';

/** What systems put into a folder that its owner thinks of as empty. */
const CLUTTER = new Set(['lost+found', '.DS_Store']);

/** What is at a path. */
export type Finding =
  | { readonly kind: 'nothing' }
  | { readonly kind: 'graph'; readonly format: number }
  | { readonly kind: 'foreign'; readonly reason: string };

/** Looks at a path without changing it. */
export async function inspect(folder: string): Promise<Finding> {
  let names: string[];
  try {
    names = await readdir(folder);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return { kind: 'nothing' };
    if (systemCode(error) === 'ENOTDIR') return { kind: 'foreign', reason: 'it is a file, or lies in one' };
    throw error;
  }
  if (names.includes(MARKER)) return readMarker(folder);
  if (names.includes(DRAFT) || names.every((name) => CLUTTER.has(name))) return { kind: 'nothing' };
  return { kind: 'foreign', reason: `the folder holds other files, and no ${MARKER} file` };
}

/**
 * The format of the graph in a folder, or `undefined` if one could be created there.
 * @throws StorageError `INVALID_FORMAT` if something else is there, or a format after `latest`.
 */
export async function formatIn(folder: string, latest: number): Promise<number | undefined> {
  const found = await inspect(folder);
  if (found.kind === 'nothing') return undefined;
  if (found.kind === 'foreign') {
    throw new StorageError('INVALID_FORMAT', `${folder} is not an Edgewise graph: ${found.reason}`);
  }
  if (found.format > latest) {
    throw new StorageError(
      'INVALID_FORMAT',
      `The graph in ${folder} has format ${found.format}, which is newer than this release's ${latest}. Upgrade Edgewise`,
    );
  }
  return found.format;
}

/** Makes the folder if need be, and marks it as ours before anything else goes into it. */
export async function claimFolder(folder: string): Promise<void> {
  const outermost = await mkdir(folder, { recursive: true });
  await appendFile(join(folder, DRAFT), '');
  await syncFolder(folder);
  for (let made = folder; made.length >= (outermost ?? folder).length; made = dirname(made)) {
    // A folder that we may enter but not read cannot be opened, and so not be synced.
    await syncFolder(dirname(made)).catch((error: unknown) => {
      if (systemCode(error) !== 'EACCES' && systemCode(error) !== 'EPERM') throw error;
    });
    if (made === dirname(made)) break;
  }
}

/** Declares, in one atomic step, that the folder holds a graph of this format. */
export function writeMarker(folder: string, format: number): Promise<void> {
  return replaceFile(folder, MARKER, DRAFT, `Edgewise graph on LevelDB, format ${format}\n`);
}

/** Declares, in one atomic step, that the folder holds no graph any more. */
export async function revokeMarker(folder: string): Promise<void> {
  await rename(join(folder, MARKER), join(folder, DRAFT));
  await syncFolder(folder);
}

/** Removes the draft, beside a marker or from a folder that holds nothing else of ours. */
export async function removeDraft(folder: string): Promise<void> {
  await rm(join(folder, DRAFT), { force: true });
}

async function readMarker(folder: string): Promise<Finding> {
  const text = await readFile(join(folder, MARKER), 'utf8').catch((error: unknown) => {
    if (systemCode(error) === 'EISDIR') return '';
    throw error;
  });
  const match = /^Edgewise graph on LevelDB, format ([1-9]\d*)\r?\n/.exec(text);
  if (!match) return { kind: 'foreign', reason: `its ${MARKER} file is damaged, or is not ours` };
  return { kind: 'graph', format: Number(match[1]) };
}
