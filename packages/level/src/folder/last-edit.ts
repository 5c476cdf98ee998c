// LevelDB appends an edit to its manifest, then syncs the folder and the manifest, and only then deletes what the
// edit replaces. A power cut in between may tear the edit, or keep it without the names of its new tables. LevelDB
// refuses both as damage, though nothing is lost.
import { readdirSync } from 'node:fs';
import { truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { sizeOf, syncFile, syncFolder } from './files.js';
import { type Manifest, readManifest, requireCurrent } from './manifest.js';

/** Cuts an unfinished edit off the manifest, if all that it was to replace is still there, and syncs the rest. */
export async function settleLastEdit(folder: string): Promise<void> {
  const name = requireCurrent(folder);
  const path = join(folder, name);
  const names = new Set<string | undefined>(readdirSync(folder));
  const hasTables = ({ tables }: Manifest): boolean => [...tables.keys()].every((table) => names.has(table));
  const all = readManifest(folder, name);
  const kept = hasTables(all) ? all : readManifest(folder, name, all.edits - 1);
  if (kept.size < sizeOf(path) && hasTables(kept) && names.has(kept.log)) await truncate(path, kept.size);
  // If its writer was killed, the last edit may not be on the disk yet. Opening deletes what that has replaced.
  await syncFolder(folder);
  await syncFile(path);
}
