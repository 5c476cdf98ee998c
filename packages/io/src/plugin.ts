import { checkOptions, OBJECT, type Plugin, STRING } from '@edgewise/core/internal';
import { resolve } from 'node:path';
import { loadCsv } from './csv/load-csv.js';
import type { ImportLimits } from './files/limits.js';
import { checkLimits } from './import/options.js';

/** The options of {@link ioPlugin}. */
export interface IoPluginOptions {
  /** The folder from which `LOAD CSV` may read. Without it, it reads nothing. */
  readonly importFolder?: string;
  /** Bounds on what a file may ask for. */
  readonly limits?: Partial<ImportLimits>;
}

/**
 * The plug-in that runs `LOAD CSV`. `open` adds it by itself.
 *
 * @example
 * ```ts
 * const db = await Graph.open(memory(), { plugins: [ioPlugin({ importFolder: './import' })] });
 * ```
 */
export function ioPlugin(options?: IoPluginOptions): Plugin {
  const { importFolder, limits } = checkOptions(
    options,
    { importFolder: STRING, limits: OBJECT },
    'ioPlugin',
  );
  // An empty string, as from a variable that is not set, must not allow the working directory.
  const folder = importFolder ? resolve(importFolder) : undefined;
  return { name: 'io', procedures: [loadCsv(folder, checkLimits(limits))] };
}
