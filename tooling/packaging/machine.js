import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from './workspace.js';

/** Debian keeps PostgreSQL's programs off the `PATH`, in a folder for each release. */
export const DEBIAN_POSTGRES = '/usr/lib/postgresql';

export const testDataFolder = (env) => env.EDGEWISE_TEST_DATA ?? join(ROOT, '../shared/data');

/**
 * A hash of what tests take from outside the repository, and skip without: the names of all programs, and of the
 * files of public test data. Turbo caches tests under it, so a run that skipped some never stands in for a full one.
 */
export function machineFingerprint(env) {
  const programFolders = env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const found = [
    [process.version, process.platform, process.arch],
    programFolders.map((folder) => namesIn(folder)),
    namesIn(DEBIAN_POSTGRES, { recursive: true }),
    namesIn(testDataFolder(env), { recursive: true }),
  ];
  return createHash('sha256').update(JSON.stringify(found)).digest('hex');
}

/** Gives nothing for a folder that is missing or closed to us, where tests find nothing either. */
function namesIn(folder, options) {
  try {
    return readdirSync(folder, options).sort();
  } catch {
    return undefined;
  }
}
