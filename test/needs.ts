import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs that is on the `PATH`, or else in one of the other folders. */
export function findProgram(names: string[], otherFolders: string[] = []): string | undefined {
  return [...(process.env.PATH ?? '').split(delimiter), ...otherFolders]
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
}

/** Says that tests are skipped for want of something, or fails if `EDGEWISE_NO_SKIPS` is set. */
export function lacking(message: string): false {
  if (process.env.EDGEWISE_NO_SKIPS) throw new Error(message);
  console.warn(`${message} The tests that need it are skipped.`);
  return false;
}
