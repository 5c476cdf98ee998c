import type { GraphReader, Watch } from '@edgewise/core/plugin';
import { prepareTable } from '../csv/prepare-table.js';
import type { InputFile } from '../files/input-file.js';
import type { Loader } from './loader.js';
import type { FileOptions } from './options.js';

/** A format that {@link importFiles} reads. */
export type ImportFormat = 'csv' | 'tsv';

/**
 * What a format has while it looks at a file. Nothing has been written yet.
 * @internal
 */
export interface Preparation {
  readonly file: InputFile;
  readonly options: FileOptions;
  /** The graph, for its schema. It must not be kept. */
  readonly reader: GraphReader;
  readonly watch: Watch;
  /** Whether the format may go by the start of the file, and throw a `WrongGuess` if the rest differs. */
  readonly mayGuess: boolean;
}

/**
 * A file that is ready to be loaded.
 * @internal
 */
export interface PreparedFile {
  /** It has no vertices of its own, and so is loaded after the files that have. */
  readonly onlyEdges: boolean;
  /** Reads the file into queues of the loader. */
  readonly load: (loader: Loader) => Promise<void>;
}

interface Format {
  /** How the names of its files end, without a dot or `.gz`. */
  readonly extensions: readonly string[];
  prepare(preparation: Preparation): Promise<PreparedFile>;
}

/** @internal */
export const FORMATS: Readonly<Record<ImportFormat, Format>> = {
  csv: { extensions: ['csv'], prepare: (preparation) => prepareTable(preparation, ',') },
  tsv: { extensions: ['tsv', 'tab'], prepare: (preparation) => prepareTable(preparation, '\t') },
};

export function formatOf(path: string): ImportFormat {
  const extension = /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
  const names = Object.keys(FORMATS) as ImportFormat[];
  return names.find((name) => FORMATS[name].extensions.includes(extension)) ?? 'csv';
}
