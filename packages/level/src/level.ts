import { type Backend, EdgewiseError } from '@edgewise/core/storage';
import { resolve } from 'node:path';
import { withStorageErrors } from './errors.js';
import { inspect } from './folder/marker.js';
import { dropStore, openStore } from './lifecycle.js';
import { MIGRATIONS } from './migrations.js';

const DEFAULT_SPILL_SIZE = 32 * 1024 * 1024;

/** The options of {@link level}. */
export interface LevelOptions {
  /**
   * How many bytes of changes a transaction holds in memory before it moves them to disk, where they stay
   * hidden until the commit. The default is 32 MiB.
   */
  readonly spillSize?: number;
  /**
   * Whether opening reads all of LevelDB's tables, to keep LevelDB from their damaged parts. Without that, a very
   * large graph opens sooner, but damage can abort the process. The default is true.
   */
  readonly verifyTables?: boolean;
}

/**
 * A graph in a folder of its own, on LevelDB. One process at a time can have it open.
 *
 * @example
 * ```ts
 * const db = await Graph.open(level('./social'));
 * ```
 */
export function level(folder: string, options: LevelOptions = {}): Backend {
  const { spillSize = DEFAULT_SPILL_SIZE, verifyTables = true } = options;
  if (typeof folder !== 'string' || folder === '' || folder.includes('\0')) {
    throw new EdgewiseError('INVALID_ARGUMENT', "level() needs the path of a folder, such as './graph'");
  }
  if (!Number.isSafeInteger(spillSize) || spillSize < 1) {
    const message = `spillSize must be a whole number of bytes above 0, not ${String(spillSize)}`;
    throw new EdgewiseError('INVALID_ARGUMENT', message);
  }
  if (typeof verifyTables !== 'boolean') {
    throw new EdgewiseError(
      'INVALID_ARGUMENT',
      `verifyTables must be true or false, not ${String(verifyTables)}`,
    );
  }
  const path = resolve(folder);
  const settings = { folder: path, spillSize, verifyTables, migrations: MIGRATIONS };
  return {
    name: 'level',
    capabilities: { persistent: true, shared: false },
    open: (storeOptions) => withStorageErrors(path, () => openStore(settings, storeOptions)),
    exists: () => withStorageErrors(path, async () => (await inspect(path)).kind === 'graph'),
    drop: () => withStorageErrors(path, () => dropStore(settings)),
    at: (other) => level(other, options),
  };
}
