import type { ReadableGraph } from '@edgewise/core';
import { BOOLEAN, checkOptions, hostOf, oneOf } from '@edgewise/core/internal';
import { EXPORT_FORMATS, type ExportFormat, exportFormatOf } from './formats.js';
import { SELECTION_RULES, type SelectionOptions } from './options.js';
import { pathOf, writeOutputs } from './output-files.js';
import { Selection } from './selection.js';

/** The options of {@link exportGraph}. */
export interface ExportOptions extends SelectionOptions {
  /** Default: what the file's name says. */
  readonly format?: ExportFormat;
  /** Replace a file that is there, once the new one is complete. Default: such a file is an error. */
  readonly overwrite?: boolean;
}

/** What an export has done. */
export interface ExportResult {
  /** The vertices that were written. */
  readonly vertices: number;
  /** The edges that were written. */
  readonly edges: number;
  /** The paths of the files. CSV has two, and every other format one. */
  readonly files: string[];
  /** What the format could not hold. */
  readonly warnings: string[];
}

/**
 * Writes one state of a graph to a file, gzipped if its name ends in `.gz`. A backup (`.jsonl`) loses nothing,
 * and `importFiles` restores it.
 * @throws EdgewiseError `FILE_EXISTS` if the file is there, and `overwrite` is not set.
 *
 * @example
 * ```ts
 * await exportGraph(db, 'backup.jsonl.gz');
 * const { warnings } = await exportGraph(db, 'people.graphml', { vertexLabel: 'Person' });
 * ```
 */
export async function exportGraph(
  db: ReadableGraph,
  file: string | URL,
  options?: ExportOptions,
): Promise<ExportResult> {
  const { scope } = hostOf(db);
  const path = pathOf(file, 'exportGraph');
  const rules = { ...SELECTION_RULES, format: oneOf(...Object.keys(EXPORT_FORMATS)), overwrite: BOOLEAN };
  const settings = checkOptions(options, rules, 'exportGraph');
  const format = EXPORT_FORMATS[settings.format ?? exportFormatOf(path)];
  return await scope.read(async (reader, cancellation) => {
    const selection = await Selection.of(reader, cancellation, settings);
    if (!format.holdsSchema && !(reader.catalog.isEmpty && reader.catalog.data.types.length === 0))
      selection.warn(
        'This format has no indexes, constraints or declared types. A backup (.jsonl) keeps them',
      );
    const outputs = await format.outputs(selection, path);
    await writeOutputs(outputs, settings.overwrite ?? false);
    return {
      ...selection.taken,
      files: outputs.map((output) => output.path),
      warnings: [...selection.warnings],
    };
  }, settings);
}
