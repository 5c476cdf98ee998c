import type { QueryResult } from '@edgewise/node';

/** Rows that were read with `integers: 'bigint'`, so that every `number` is a float. */
export type Table = Pick<QueryResult, 'columns' | 'rows'>;

/** Gives the lines that show the results of a script. All of them have columns. */
export type Format = (tables: readonly Table[]) => Iterable<string>;

export const FORMATS = {
  table: async () => oneAfterAnother((await import('./table.js')).tableLines),
  json: async () => (await import('./json.js')).jsonLines,
  csv: async () => oneAfterAnother((await import('./csv.js')).csvLines),
} satisfies Record<string, () => Promise<Format>>;

function oneAfterAnother(linesOf: (table: Table) => Iterable<string>): Format {
  return function* (tables) {
    for (const [index, table] of tables.entries()) {
      if (index > 0) yield '';
      yield* linesOf(table);
    }
  };
}
