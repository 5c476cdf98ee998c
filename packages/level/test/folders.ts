import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Gives a maker of paths at which there is nothing yet. All go when the test file ends. */
export function temporaryFolders() {
  const root = mkdtempSync(join(tmpdir(), 'edgewise-level-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  let count = 0;
  return () => join(root, `graph-${count++}`);
}

/** The name and content of everything in a folder. */
export function contentOf(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isFile() && readFileSync(join(entry.parentPath, entry.name), 'hex'),
  ]);
}
