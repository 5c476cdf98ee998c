import { existsSync, mkdirSync, rmdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/**
 * Opening a LevelDB graph makes the folders above its own, and dropping it removes its own even if that was
 * there before. Notes what is there now, and gives a function that restores this after a drop.
 */
export function noteLevelFolder(url: string): () => void {
  const path = /^level:(?:\/\/)?(.+)/is.exec(url)?.[1];
  if (path === undefined) return () => undefined;
  const missing: string[] = [];
  for (
    let folder = resolve(path);
    !existsSync(folder) && folder !== dirname(folder);
    folder = dirname(folder)
  ) {
    missing.push(folder);
  }
  return () => {
    try {
      if (missing.length === 0) mkdirSync(path);
      for (const folder of missing.slice(1)) rmdirSync(folder);
    } catch {
      // Somebody else is using the folder, so it stays as it is.
    }
  };
}
