import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './workspace.js';

export const DIST = join(ROOT, 'dist');

/**
 * Writes files, in order, so that a process that runs from dist/ meanwhile never sees half of one.
 * @param {Map<string, string>} files - Texts by absolute path.
 */
export function writeFiles(files) {
  for (const [path, text] of files) {
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
    const draft = `${path}.${process.pid}.tmp`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
    renameSync(draft, path);
  }
}

export function removeAllBut(files) {
  for (const name of readdirSync(DIST, { recursive: true })) {
    const path = join(DIST, name);
    const isWanted = [...files.keys()].some((file) => join(file, '/').startsWith(join(path, '/')));
    if (!isWanted) rmSync(path, { recursive: true, force: true });
  }
}
