import type { CypherTemplate, Params, QueryOptions, ReadableGraph, Row } from '@edgewise/core';
import {
  columnsOf,
  ANYTHING,
  BOOLEAN,
  checkOptions,
  fromJs,
  hostOf,
  OBJECT,
  toJs,
} from '@edgewise/core/internal';
import { csvLine } from '../csv-export/spreadsheet-cells.js';
import { pathOf, writeOutputs } from './output-files.js';

/** The options of {@link exportQuery}. */
export interface ExportQueryOptions extends Pick<QueryOptions, 'language' | 'timeout' | 'signal'> {
  /** The values of the query's parameters. */
  readonly params?: Params;
  /** Replace a file that is there, once the new one is complete. Default: such a file is an error. */
  readonly overwrite?: boolean;
}

const RULES = { params: OBJECT, overwrite: BOOLEAN, language: ANYTHING, timeout: ANYTHING, signal: ANYTHING };

/**
 * Writes the rows of a query to a CSV file as they come, gzipped if its name ends in `.gz`. Text that a
 * spreadsheet would run as a formula gets an apostrophe before it.
 * @returns How many rows were written.
 *
 * @example
 * ```ts
 * await exportQuery(db, 'MATCH (p:Person) RETURN p.name AS name, p.age AS age', 'people.csv');
 * ```
 */
export async function exportQuery(
  db: ReadableGraph,
  query: string | CypherTemplate,
  file: string | URL,
  options?: ExportQueryOptions,
): Promise<{ rows: number }> {
  const { integers } = hostOf(db).settings;
  const path = pathOf(file, 'exportQuery');
  const { params, overwrite = false, ...given } = checkOptions(options, RULES, 'exportQuery');
  const text = typeof query === 'string' ? query : query.text;
  // Rows are read with bigints, so that 2 and 2.0 stay apart. The parameters must then be so too.
  const exact = { ...given, integers: 'bigint' } as const;
  const values = Object.entries({ ...params, ...(typeof query === 'string' ? {} : query.params) });
  const bound = Object.fromEntries(
    values.map(([name, value]) => [name, toJs(fromJs(value, integers, `parameter $${name}`), 'bigint')]),
  );

  const result = { rows: 0 };
  async function* lines(): AsyncGenerator<string, void> {
    // A stream does not name its columns, and may have no row.
    const rows = db.stream<Row>(text, bound, exact);
    try {
      let next = await rows.next();
      const columns = await columnsOf(db, text, exact);
      yield `${csvLine(columns)}\n`;
      for (; !next.done; next = await rows.next()) {
        const row = next.value;
        yield `${csvLine(columns.map((column) => row[column]))}\n`;
        result.rows++;
      }
    } finally {
      await rows.return?.();
    }
  }
  await writeOutputs([{ path, text: lines() }], overwrite);
  return result;
}
