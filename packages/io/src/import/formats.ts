import type { GraphReader, CancellationToken } from '@edgewise/core/internal';
import { prepareTable } from '../csv/prepare-table.js';
import type { InputFile } from '../files/input-file.js';
import type { ItemReader } from '../json/prepare-json.js';
import type { Loader } from './loader.js';
import type { FileOptions } from './options.js';

/** A format that {@link importFiles} reads. */
export type ImportFormat =
  'csv' | 'tsv' | 'csv-export' | 'backup' | 'graphml' | 'graphson' | 'graphology' | 'apoc' | 'arcadedb';

/**
 * What a format has while it looks at a file. Nothing has been written yet.
 * @internal
 */
export interface Preparation {
  readonly file: InputFile;
  readonly options: FileOptions;
  /** The graph, for its schema. It must not be kept. */
  readonly reader: GraphReader;
  readonly cancellation: CancellationToken;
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
  /** It has a schema, which takes the place of the graph's if that is cleared. */
  readonly bringsSchema?: boolean;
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
  'csv-export': {
    extensions: [],
    prepare: async (preparation) =>
      (await import('../csv-export/read-csv-export.js')).prepareCsvExport(preparation),
  },
  backup: {
    extensions: [],
    prepare: async (preparation) => (await import('../backup/read-backup.js')).prepareBackup(preparation),
  },
  graphml: {
    extensions: ['graphml', 'graphmlz', 'xml'],
    prepare: async (preparation) => (await import('../graphml/read-graphml.js')).prepareGraphMl(preparation),
  },
  graphson: jsonFormat(async () => (await import('../graphson/read-graphson.js')).readGraphSon),
  graphology: jsonFormat(async () => (await import('../graphology/read-graphology.js')).readGraphology),
  apoc: jsonFormat(async () => (await import('../apoc/read-apoc.js')).readApoc),
  arcadedb: jsonFormat(async () => (await import('../arcadedb/read-arcadedb.js')).readArcadeDb),
};

/** The formats that are JSON share their extensions, and are told apart by their content. */
function jsonFormat(loadReader: () => Promise<ItemReader>): Format {
  return {
    extensions: [],
    prepare: async (preparation) =>
      (await import('../json/prepare-json.js')).prepareJson(preparation, await loadReader()),
  };
}

export function formatOf(path: string): ImportFormat | undefined {
  const extension = /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
  const names = Object.keys(FORMATS) as ImportFormat[];
  return names.find((name) => FORMATS[name].extensions.includes(extension));
}
