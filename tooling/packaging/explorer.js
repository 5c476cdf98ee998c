import { readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pageFiles } from '../../apps/explorer/page-files.js';
import { DIST, writeFiles } from './dist.js';
import { ROOT } from './workspace.js';

const FOLDER = join(DIST, 'explorer');
const SOURCE_FOLDERS = ['apps/explorer/src', 'apps/cli/src'];
const SOURCE_FILES = ['apps/explorer/page-files.js', 'pnpm-lock.yaml'];

/** The page of `edgewise explore` by path. */
export function explorerFiles() {
  return pageFiles('explorer', FOLDER);
}

/** Writes the page if one of its sources is newer. */
export async function refreshExplorer() {
  const page = join(FOLDER, 'index.html');
  const within = (folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
  const sources = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap(within)];
  const builtAt = changedAt(page);
  if (sources.every((path) => changedAt(join(ROOT, path)) < builtAt)) return;
  const start = new Date();
  writeFiles(await explorerFiles());
  utimesSync(page, start, start);
}

function changedAt(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
