// Opening, LevelDB moves its logs into tables, writes a new manifest, renames a file to `CURRENT` to point to
// that, and deletes the old manifest and logs, without syncing the folder in between. A power cut may keep the
// deletions and lose the renaming. LevelDB would then fail, or silently open without the logs' commits.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile, SCRATCH_FILE, sizeOf, syncFile, syncFolder } from './files.js';
import { currentManifest, readManifest } from './manifest.js';

/** A new manifest lists the tables that were there, and then what its opening has changed. */
const EDITS_OF_AN_OPENING = 2;

/** Points `CURRENT` to the manifest of an opening that was cut short, if all that it names is there. */
export async function repairCurrent(folder: string): Promise<void> {
  const current = currentManifest(folder);
  if (current === undefined) return;
  const names = readdirSync(folder);
  const newer = names.filter((name) => /^MANIFEST-\d+$/.test(name) && numberOf(name) > numberOf(current));
  if (newer.length === 0) return;

  const { log, successor } = readManifest(folder, current);
  const hasLostFiles = log === undefined || !names.includes(log);
  const latest = newer
    .sort((a, b) => numberOf(b) - numberOf(a))
    .find((name) => {
      const { edits, tables } = readManifest(folder, name);
      // The old manifest names only the first of its logs, so its successor counts even if nothing seems lost.
      // Any other is left from later times, as when a copy of the folder has been restored over it.
      const follows = hasLostFiles || (name === successor && edits === EDITS_OF_AN_OPENING);
      const isWhole = [...tables].every(([table, size]) => sizeOf(join(folder, table)) === size);
      return follows && isWhole && edits >= EDITS_OF_AN_OPENING;
    });
  if (latest === undefined) return;
  // If its writer was killed, the manifest may not be on the disk yet.
  await syncFile(join(folder, latest));
  await syncFolder(folder);
  await replaceFile(folder, 'CURRENT', SCRATCH_FILE, `${latest}\n`);
}

function numberOf(manifest: string): number {
  return Number(manifest.slice('MANIFEST-'.length));
}
