import type { Graph, Transaction } from '@edgewise/core';
import { hostOf, invalidArgument, type ExecutionScope } from '@edgewise/core/internal';
import { fileURLToPath } from 'node:url';
import { filesFor } from '../csv-export/csv-paths.js';
import { InputFile } from '../files/input-file.js';
import { FORMATS, type PreparedFile } from './formats.js';
import { Loader } from './loader.js';
import {
  checkImportOptions,
  checkLimits,
  checkSource,
  type FileOptions,
  type ImportOptions,
  type ImportResult,
  type ImportSource,
} from './options.js';
import { recognise } from './recognise.js';
import { WrongGuess } from './wrong-guess.js';

type Source = string | URL | ImportSource;

interface Input {
  readonly file: InputFile;
  readonly options: FileOptions;
}

/**
 * Reads files into a graph, vertices first. By default it is all or nothing.
 * @throws ImportError with the file, line and column of the first bad row.
 *
 * @example
 * ```ts
 * await importFiles(db, ['nodes.csv', 'edges.csv']); // their headers say what is what
 * await importFiles(db, [
 *   { path: 'people.csv', label: 'Person', key: 'uid' },
 *   { path: 'knows.csv', label: 'KNOWS', source: 'src', target: 'dst' },
 * ]);
 * ```
 */
export async function importFiles(
  db: Graph | Transaction,
  sources: string | URL | ImportSource | readonly (string | URL | ImportSource)[],
  options?: ImportOptions,
): Promise<ImportResult> {
  const { scope } = hostOf(db);
  const settings = checkImportOptions(options);
  const warnings = new Set<string>();
  const inputs = await openAll([sources].flat(), settings, (warning) => warnings.add(warning));
  if (inputs.length === 0) return { vertices: 0, edges: 0, errors: [], warnings: [] };

  // A guess saves a pass over each file, but needs all to be undone if it is wrong.
  const loader = await loadAll(scope, inputs, settings, settings.commitEvery === undefined).catch(
    (error: unknown) => {
      if (!(error instanceof WrongGuess)) throw error;
      warnings.clear();
      return loadAll(scope, inputs, settings, false);
    },
  );
  return { ...loader.written, errors: loader.errors, warnings: [...warnings] };
}

async function loadAll(
  scope: ExecutionScope,
  inputs: readonly Input[],
  settings: ImportOptions,
  mayGuess: boolean,
): Promise<Loader> {
  const files = inputs.map(({ file }) => file);
  const loader = new Loader(scope, files, settings);
  try {
    const prepared: (PreparedFile & { file: InputFile })[] = [];
    for (const { file, options } of inputs) {
      const format = FORMATS[options.format ?? (await recognise(file))];
      const ready = await scope.read(
        (reader, cancellation) => format.prepare({ file, options, reader, cancellation, mayGuess }),
        { signal: settings.signal },
      );
      prepared.push({ file, ...ready });
    }
    if (settings.clear) await loader.clear(prepared.some(({ bringsSchema }) => bringsSchema));
    prepared.sort((a, b) => Number(a.onlyEdges) - Number(b.onlyEdges));
    for (const { file, load } of prepared) await loader.load(file, load);
    await loader.finish();
    return loader;
  } catch (error) {
    await loader.abandon(error);
    throw error;
  }
}

async function openAll(
  sources: readonly Source[],
  settings: ImportOptions,
  warn: (warning: string) => void,
): Promise<Input[]> {
  const limits = checkLimits(settings.limits);
  const inputs = [];
  for (const source of sources) {
    const { path, ...options } = checkSource(source, settings);
    if (path === undefined) throw invalidArgument('Each file to import needs a path');
    for (const location of await filesFor(typeof path === 'string' ? path : fileURLToPath(path))) {
      const file = await InputFile.open(location, { encoding: options.encoding, limits, warn });
      inputs.push({ file, options });
    }
  }
  return inputs;
}
