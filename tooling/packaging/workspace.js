import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** The package.json in a folder, which is relative to the root. */
export function manifestOf(folder) {
  return JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
}

/** The folders of the packages that are published beside the root, and ship inside it. */
export function publishedFolders() {
  const within = (parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`);
  return [...within('packages'), ...within('apps'), 'conformance'].filter(
    (folder) => existsSync(join(ROOT, folder, 'package.json')) && !manifestOf(folder).private,
  );
}
