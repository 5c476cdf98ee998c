import type { Graph, ReadableGraph, Transaction } from '@edgewise/core';
import {
  BOOLEAN,
  checkOptions,
  exportSchema,
  hostOf,
  isLargeGraph,
  invalidArgument,
} from '@edgewise/core/internal';
import { SELECTION_RULES, type SelectionOptions } from '../export/options.js';
import { Selection } from '../export/selection.js';
import { clearGraph, Replica } from './replica.js';

/** The options of {@link copyGraph}. */
export interface CopyOptions extends SelectionOptions {
  /** First remove the target's vertices, edges and schema, in the same transaction. */
  readonly clear?: boolean;
}

/** What a copy has done. */
export interface CopyResult {
  /** The vertices that were copied. */
  readonly vertices: number;
  /** The edges that were copied. */
  readonly edges: number;
  /** What may not be as expected, such as that ids have changed. */
  readonly warnings: string[];
}

/**
 * Copies one state of a graph into another, on any backend, with its schema and indexes. It is all or nothing.
 * An empty target gets the same ids; in one that is not empty, the copies get new ones.
 *
 * @example
 * ```ts
 * await using from = await open('sqlite:./social.db', { readOnly: true });
 * await using to = await open('level:./social');
 * await copyGraph(from, to);
 * ```
 */
export async function copyGraph(
  from: ReadableGraph,
  to: Graph | Transaction,
  options?: CopyOptions,
): Promise<CopyResult> {
  const [source, target] = [hostOf(from), hostOf(to)];
  const settings = checkOptions(options, { ...SELECTION_RULES, clear: BOOLEAN }, 'copyGraph');
  if (source.registry === target.registry) throw invalidArgument('A graph cannot be copied into itself');
  return await source.scope.read(async (reader, cancellation) => {
    const selection = await Selection.of(reader, cancellation, settings);
    await target.scope.write(
      async (writer) => {
        if (settings.clear) await clearGraph(writer, true);
        const replica = new Replica(writer, selection.warn);
        for await (const batch of selection.vertices()) await replica.addVertices(writer, batch);
        for await (const batch of selection.edges()) await replica.addEdges(writer, batch);
        await replica.finish(writer, { ...reader.header, schema: exportSchema(reader) });
      },
      { ...settings, large: await isLargeGraph(reader.view, reader.header) },
    );
    return { ...selection.taken, warnings: [...selection.warnings] };
  }, settings);
}
