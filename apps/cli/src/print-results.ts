import type { QueryResult } from '@edgewise/node';
import { FORMATS } from './formats/format.js';
import { printLines, printNote } from './terminal/output.js';
import { printableLines } from './terminal/printable.js';

/** Prints the rows, the plans and the warnings of statements. */
export async function printResults(
  results: readonly QueryResult[],
  format: keyof typeof FORMATS,
  signal: AbortSignal,
): Promise<void> {
  const plans = results.flatMap(({ plan }) => (plan ? [printableLines(String(plan))] : []));
  const tables = results.filter(hasTable);
  // Beside rows that a program reads, a plan would only be in the way.
  const arePlansTheResult = format === 'table' || (plans.length > 0 && tables.length === 0);
  if (!arePlansTheResult || tables.length > 0) await printLines((await FORMATS[format]())(tables), signal);
  if (arePlansTheResult) await printLines(plans);
  else plans.forEach(printNote);
  for (const { message } of results.flatMap(({ warnings }) => warnings)) printNote(`warning: ${message}`);
}

/** EXPLAIN gives no rows beside its plan, and Gremlin's `explain()` only one that holds it. */
export function hasTable({ columns, rows, plan }: QueryResult): boolean {
  return columns.length > 0 && (!plan || rows.some(({ value }) => value !== plan));
}
