import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { DIST } from './dist.js';
import { ENTRIES } from './entries.js';
import { ROOT } from './workspace.js';

const TYPES = join(DIST, 'types');

/** The declarations of the root package by path: one for each entry, and those that these reach. */
export function declarationFiles() {
  const { emitted, aliases } = emit();
  const files = new Map();

  /** Includes a declaration, and gives the specifier by which the file `from` imports it. */
  const include = (path, from) => {
    if (!emitted.has(path)) throw new Error(`${from} imports ${path}, which tsc did not write`);
    if (!files.has(path)) {
      files.set(path, '');
      files.set(path, withRelativeImports(path));
    }
    const specifier = relative(dirname(from), path)
      .replaceAll(sep, '/')
      .replace(/\.d\.ts$/, '.js');
    return specifier.startsWith('.') ? specifier : `./${specifier}`;
  };

  const targetOf = (specifier, from) => {
    if (Object.hasOwn(aliases, specifier)) return declarationOf(aliases[specifier][0]);
    if (specifier.startsWith('.')) return resolve(dirname(from), specifier.replace(/\.js$/, '.d.ts'));
    return undefined;
  };

  const withRelativeImports = (path) => {
    let text = emitted.get(path);
    for (const { fileName, pos } of ts.preProcessFile(text).importedFiles.toReversed()) {
      const target = targetOf(fileName, path);
      const start = text.indexOf(fileName, pos);
      if (target) text = text.slice(0, start) + include(target, path) + text.slice(start + fileName.length);
    }
    return text;
  };

  for (const [name, source] of Object.entries(ENTRIES)) {
    const entry = join(DIST, `${name}.d.ts`);
    files.set(entry, `export * from '${include(declarationOf(source), entry)}';\n`);
  }
  return files;
}

function declarationOf(source) {
  return join(TYPES, source.replace(/\.ts$/, '.d.ts'));
}

/** Checking types is left to `npm run typecheck`, as everyone who installs from git waits for this. */
function emit() {
  const overrides = { noEmit: false, emitDeclarationOnly: true, noCheck: true, rootDir: ROOT, outDir: TYPES };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (diagnostic) => fail([diagnostic]) };
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'tsconfig.json'), overrides, host);
  const sources = Object.values(ENTRIES).map((source) => join(ROOT, source));
  const emitted = new Map();
  const { diagnostics } = ts
    .createProgram(sources, options)
    .emit(undefined, (path, text) => emitted.set(resolve(path), text));
  if (diagnostics.length > 0) fail(diagnostics);
  return { emitted, aliases: options.paths };
}

function fail(diagnostics) {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
