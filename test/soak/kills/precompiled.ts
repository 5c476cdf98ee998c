// A writer that lives for a few transactions spends most of its time finding and compiling code. So it gets
// dist/ and the drivers as one script, with V8's code cache from a process that has run the same.
import type { Graph, GraphOptions } from '@edgewise/core';
import { build, type Plugin } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { ROOT } from '../../command.js';

export type Open = (location: string, options?: GraphOptions) => Promise<Graph>;

/** The script finds packages as dist/ does. */
const BASE = join(ROOT, 'dist/index.js');

/** This file finds LevelDB's addon by its own path, so it stays where it is. */
const keepBinding: Plugin = {
  name: 'keep-binding',
  setup: (builder) =>
    builder.onResolve({ filter: /^\.\/binding$/ }, ({ resolveDir }) => ({
      path: join(resolveDir, 'binding.js'),
      external: true,
    })),
};

/** Gives `open` of graphs.js for this process, and `module`, which writes a module that exports it for others. */
export async function precompile(folder: string) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('graphs.js', import.meta.url))],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    charset: 'ascii',
    minifyWhitespace: true,
    tsconfigRaw: {},
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(BASE)) },
    external: ['pg-native'],
    plugins: [keepBinding],
    logLevel: 'error',
  });
  const paths = { source: join(folder, 'graphs.js'), cache: join(folder, 'graphs.cache') };
  writeFileSync(paths.source, `(module, require) => {${outputFiles[0].text}\nreturn module.exports}`);
  const script = new Script(readFileSync(paths.source, 'latin1'));
  const { open } = script.runInThisContext()({}, createRequire(BASE)) as { open: Open };

  /** The cache holds the functions that this process has run so far. */
  function module(): string {
    writeFileSync(paths.cache, script.createCachedData());
    const path = join(folder, 'open.mjs');
    writeFileSync(
      path,
      `const [{ readFileSync }, { createRequire }, { Script }] = ['fs', 'module', 'vm'].map(process.getBuiltinModule);
       const { source, cache } = ${JSON.stringify(paths)};
       const script = new Script(readFileSync(source, 'latin1'), { cachedData: readFileSync(cache) });
       export const { open } = script.runInThisContext()({}, createRequire(${JSON.stringify(BASE)}));`,
    );
    return String(pathToFileURL(path));
  }

  return { open, module };
}
