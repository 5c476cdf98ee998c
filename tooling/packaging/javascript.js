import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from './dist.js';
import { COMMAND, ENTRIES } from './entries.js';
import { manifestOf, ROOT } from './workspace.js';

/** Dependencies that core needs at once, and of which it uses little. Loading them whole would slow each start. */
const INLINED = ['@noble/hashes'];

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
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter(
      (name) => !INLINED.includes(name),
    ),
    logLevel: 'warning',
    write: false,
  });
  const rank = ({ path }) => (path.slice(DIST.length + 1).startsWith('chunks') ? 0 : 1);
  const code = outputFiles.toSorted((a, b) => rank(a) - rank(b)).map(({ path, text }) => [path, text]);
  return new Map([...code, [join(DIST, 'THIRD-PARTY-LICENSES'), INLINED.map(licenceOf).join('\n')]]);
}

function licenceOf(name) {
  return `${name}\n\n${readFileSync(join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8')}`;
}
