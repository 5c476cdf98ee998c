import { csvLine } from '@edgewise/io';
import type { Table } from './format.js';

export function* csvLines({ columns, rows }: Table): Iterable<string> {
  yield csvLine(columns);
  for (const row of rows) yield csvLine(columns.map((column) => row[column]));
}
