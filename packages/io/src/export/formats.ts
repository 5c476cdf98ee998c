import { invalidArgument } from '@edgewise/core/internal';
import type { Output } from './output-files.js';
import type { Selection } from './selection.js';

/** A format that {@link exportGraph} writes. */
export type ExportFormat = 'backup' | 'graphml' | 'graphson' | 'graphology' | 'csv' | 'cypher';

interface Format {
  /** How the names of its files end, without `.gz`. */
  readonly endings: readonly string[];
  readonly holdsSchema: boolean;
  /** Nothing is read until the text of an output is. */
  outputs(selection: Selection, path: string): Promise<Output[]>;
}

function oneFile(load: () => Promise<(selection: Selection) => AsyncIterable<string>>): Format['outputs'] {
  return async (selection, path) => [{ path, text: (await load())(selection) }];
}

/**
 * The first format whose ending fits is taken.
 * @internal
 */
export const EXPORT_FORMATS: Readonly<Record<ExportFormat, Format>> = {
  backup: {
    endings: ['.jsonl', '.ndjson'],
    holdsSchema: true,
    outputs: oneFile(async () => (await import('../backup/write-backup.js')).writeBackup),
  },
  graphml: {
    endings: ['.graphml', '.xml'],
    holdsSchema: false,
    outputs: oneFile(async () => (await import('../graphml/write-graphml.js')).writeGraphMl),
  },
  graphology: {
    endings: ['.graphology.json', '.graphology'],
    holdsSchema: false,
    outputs: oneFile(async () => (await import('../graphology/write-graphology.js')).writeGraphology),
  },
  graphson: {
    endings: ['.graphson', '.json'],
    holdsSchema: false,
    outputs: oneFile(async () => (await import('../graphson/write-graphson.js')).writeGraphSon),
  },
  csv: {
    endings: ['.csv'],
    holdsSchema: false,
    outputs: async (selection, path) =>
      (await import('../csv-export/write-csv.js')).csvOutputs(selection, path),
  },
  cypher: {
    endings: ['.cypher', '.cql'],
    holdsSchema: true,
    outputs: oneFile(async () => (await import('../cypher-script/write-script.js')).writeScript),
  },
};

export function exportFormatOf(path: string): ExportFormat {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  const names = Object.keys(EXPORT_FORMATS) as ExportFormat[];
  const found = names.find((format) =>
    EXPORT_FORMATS[format].endings.some((ending) => name.endsWith(ending)),
  );
  if (found) return found;
  const known = names.map((format) => `${EXPORT_FORMATS[format].endings[0]} (${format})`).join(', ');
  throw invalidArgument(
    `The name ${path} tells no format. Give the option format, or one of the endings ${known}`,
  );
}
