import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rolldown } from 'rolldown';
import { DIST } from './dist.js';
import { COMMAND, ENTRIES } from './entries.js';
import { namesWithoutSuffixes, withPrivateNames } from './real-names.js';
import { manifestOf, ROOT } from './workspace.js';

/** Dependencies that core needs at once, and of which it uses little. Loading them whole would slow each start. */
const INLINED = ['@noble/hashes'];

/** These, and all that they import statically, are what the main entry needs of core. */
const CORE_AT_START = [ENTRIES.core, 'packages/core/src/graph/across/query-across.ts'].map((path) =>
  join(ROOT, path),
);

/** Less text compiles sooner. Functions, methods and classes keep their names, for stack traces and `console.log`,
 * and statements keep their lines. */
const MINIFY = {
  compress: { keepNames: { function: true, class: true } },
  mangle: { keepNames: true },
  codegen: { removeWhitespace: false },
};

const OUTPUT = {
  format: 'esm',
  chunkFileNames: 'chunks/[name]-[hash].js',
  codeSplitting: { groups: [{ name: 'core', test: (id) => CORE_AT_START.includes(id) }] },
  comments: false,
  // With one character beyond Latin-1, V8 holds a whole file at two bytes for each.
  charset: 'ascii',
  paths: { '@edgewise/node': 'edgewise' },
  plugins: [namesWithoutSuffixes],
};

/**
 * The JavaScript of the root package by path, with chunks before the entries that import them. All entries
 * share one copy of core. What core needs at once is one chunk, as each file adds to the start.
 */
export async function javaScriptFiles() {
  const { dependencies, optionalDependencies } = manifestOf('.');
  const packages = Object.keys({ ...dependencies, ...optionalDependencies });
  const external = packages.filter((name) => !INLINED.includes(name));
  const bundle = await rolldown({
    cwd: ROOT,
    input: { ...ENTRIES, ...COMMAND },
    tsconfig: 'tsconfig.json',
    platform: 'node',
    transform: { target: 'node20.19' },
    external: (id) =>
      id === '@edgewise/node' || external.some((name) => id === name || id.startsWith(`${name}/`)),
  });
  const generate = (mangle) => bundle.generate({ ...OUTPUT, minify: { ...MINIFY, mangle } });
  const { output: mangled } = await generate(MINIFY.mangle);
  const { output: unmangled } = await generate(false);
  await bundle.close();
  const originals = new Map(unmangled.map((chunk) => [keyOf(chunk), chunk.code]));
  const code = mangled
    .toSorted((a, b) => Number(a.isEntry) - Number(b.isEntry))
    .map((chunk) => [join(DIST, chunk.fileName), withPrivateNames(chunk.code, originals.get(keyOf(chunk)))]);
  return new Map([...code, [join(DIST, 'THIRD-PARTY-LICENSES'), INLINED.map(licenceOf).join('\n')]]);
}

/** What a chunk is known by in both outputs, where its file has different hashes. */
function keyOf({ name, facadeModuleId, moduleIds }) {
  return [name, facadeModuleId, ...moduleIds].join();
}

function licenceOf(name) {
  return `${name}\n\n${readFileSync(join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8')}`;
}
