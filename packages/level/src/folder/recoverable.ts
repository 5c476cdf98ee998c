// LevelDB verifies the checksums of its manifest and logs, but not that it has all their records, each once.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { damaged } from '../errors.js';
import { isLogFile, sizeOf } from './files.js';
import { repeatsWrite } from './log-format.js';
import { type Manifest, readManifest, requireCurrent } from './manifest.js';

/**
 * Gives the manifest that LevelDB will open with.
 * @throws StorageError `CORRUPTED` on damage that would make it abort, or delete a table that is in use.
 */
export async function recoverableManifest(folder: string): Promise<Manifest> {
  const current = requireCurrent(folder);
  const manifest = readManifest(folder, current);
  const names = readdirSync(folder);
  if (manifest.hasGap) throw damaged(`its ${current} has a gap`);
  const forgotten = forgottenTables(manifest, names);
  if (forgotten.length > 0)
    throw damaged(`its ${current} has lost its end, which listed ${forgotten.join(', ')}`);
  for (const name of names.filter(isLogFile)) {
    const path = join(folder, name);
    if (sizeOf(path) > 0 && repeatsWrite(await readFile(path)))
      throw damaged(`its log ${name} holds a write twice`);
  }
  return manifest;
}

/**
 * LevelDB takes damage near the end of a manifest for a write that was cut short. But it deletes a log only once
 * the manifest has the table that replaces it.
 */
function forgottenTables({ log, tables }: Manifest, names: readonly string[]): string[] {
  if (log === undefined || names.includes(log)) return [];
  const later = names.filter((name) => parseInt(name) > parseInt(log));
  return later.some(isLogFile) ? later.filter((name) => name.endsWith('.ldb') && !tables.has(name)) : [];
}
