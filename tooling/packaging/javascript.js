import { build } from 'esbuild';
import { DIST } from './dist.js';
import { COMMAND, ENTRIES } from './entries.js';
import { manifestOf, ROOT } from './workspace.js';

/**
 * The JavaScript of the root package by path, with chunks before the entries that import them. All entries
 * share one copy of core, and a few large files load faster than hundreds of small ones.
 */
export async function javaScriptFiles() {
  const { dependencies, optionalDependencies } = manifestOf('.');
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: { ...ENTRIES, ...COMMAND },
    outdir: DIST,
    chunkNames: 'chunks/[name]-[hash]',
    tsconfig: 'tsconfig.json',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external: Object.keys({ ...dependencies, ...optionalDependencies }),
    logLevel: 'warning',
    write: false,
  });
  const rank = ({ path }) => (path.slice(DIST.length + 1).startsWith('chunks') ? 0 : 1);
  return new Map(outputFiles.toSorted((a, b) => rank(a) - rank(b)).map(({ path, text }) => [path, text]));
}
