import { toJson } from '@edgewise/node';
import { printable } from '../terminal/printable.js';
import type { Table } from './format.js';

/** One array of all rows, with a row on each line. */
export function* jsonLines(tables: readonly Table[]): Iterable<string> {
  const rows = tables.flatMap((table) => table.rows);
  if (rows.length === 0) {
    yield '[]';
    return;
  }
  yield '[';
  for (const [index, row] of rows.entries()) {
    yield `  ${printable(toJson(row))}${index < rows.length - 1 ? ',' : ''}`;
  }
  yield ']';
}
