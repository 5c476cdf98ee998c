import { quoteIdentifier } from '@edgewise/core';
import { DEFAULT_LIMITS, recordToMap } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { freeName } from '../elements/records.js';
import { inPieces } from '../export/pieces.js';
import type { Selection } from '../export/selection.js';
import { literalOf } from './literals.js';
import { schemaStatements } from './schema-statements.js';

/** Writes a script that makes the graph again. */
export async function* writeScript(selection: Selection): AsyncGenerator<string, void> {
  let length = 0;
  for await (const text of statementsOf(selection)) {
    length += text.length;
    yield text;
  }
  if (length > DEFAULT_LIMITS.queryLength)
    selection.warn(
      `The script has ${length} characters. For db.execute, open the graph with limits.queryLength above that`,
    );
}

/**
 * Each statement makes a batch of elements. Until the end, the vertices have one more label and their old id
 * under an index, so that an edge finds its ends without a scan.
 */
async function* statementsOf(selection: Selection): AsyncGenerator<string, void> {
  const { reader, warn } = selection;
  const { indexes, constraints } = reader.catalog.data;
  const taken = new Set([
    ...(await reader.counts.all('vertex')).keys(),
    ...(await reader.counts.all('key')).keys(),
    ...[...indexes, ...constraints].map(({ name }) => name),
  ]);
  const mark = freeName('_exported', taken);
  const mapOf = (record: PropertyRecord): string => literalOf(recordToMap(record), warn);

  yield `CREATE INDEX ${mark} FOR (n:${mark}) ON (n.${mark});\n`;
  for await (const { ids, labels, properties } of selection.vertices()) {
    for (const [pattern, rows] of rowsByLabels(labels)) {
      yield* unwinding(rows, (i) => `[${ids[i]}, ${mapOf(properties[i])}]`);
      yield `CREATE (n${pattern}:${mark} {${mark}: row[0]}) SET n += row[1];\n`;
    }
  }
  for await (const { labels, sources, targets, properties } of selection.edges()) {
    for (const [pattern, rows] of rowsByLabels(labels.map((label) => [label]))) {
      yield* unwinding(rows, (i) => `[${sources[i]}, ${targets[i]}, ${mapOf(properties[i])}]`);
      yield `MATCH (a:${mark} {${mark}: row[0]}), (b:${mark} {${mark}: row[1]})\n`;
      yield `CREATE (a)-[r${pattern}]->(b) SET r += row[2];\n`;
    }
  }
  yield `DROP INDEX ${mark};\nMATCH (n:${mark}) REMOVE n:${mark}, n.${mark};\n`;
  for (const statement of schemaStatements(reader, warn)) yield `${statement};\n`;
}

/** The positions of the elements that have the same labels, by how a pattern writes those. */
function rowsByLabels(labels: readonly (readonly string[])[]): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  labels.forEach((list, position) => {
    const pattern = list.map((label) => `:${quoteIdentifier(label)}`).join('');
    const rows = groups.get(pattern) ?? [];
    rows.push(position);
    groups.set(pattern, rows);
  });
  return groups;
}

function* unwinding(rows: readonly number[], textOf: (row: number) => string): Generator<string, void> {
  yield* inPieces(rows, (row, i) => `${i === 0 ? 'UNWIND [' : ','}\n  ${textOf(row)}`);
  yield '\n] AS row\n';
}
