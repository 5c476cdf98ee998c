import { toJson } from '@edgewise/core';
import { floatText } from '../export/typed-text.js';

/** Text that a spreadsheet would run, or that it might once it has trimmed it. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Spreadsheets in many countries split at a semicolon. */
const NEEDS_QUOTES = /^$|[",;\t\r\n]|^\s|\s$/;

/** A cell of text. An apostrophe goes before what would be a formula. */
export function textCell(text: string): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Takes off the apostrophe of {@link textCell}. */
export function withoutApostrophe(text: string): string {
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}

/**
 * Writes values as one line of CSV, with no line break. Text that a spreadsheet would run as a formula gets an
 * apostrophe before it, and lists, maps and elements are JSON. A `bigint` is an integer, and a `number` a float.
 * @experimental
 *
 * @example
 * ```ts
 * csvLine(['=1+1', 2n, 2, null]); // '=1+1,2,2.0,
 * ```
 * @experimental
 */
export function csvLine(values: readonly unknown[]): string {
  return values.map(valueCell).join(',');
}

function valueCell(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return textCell(value);
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && Number.isFinite(value)) return floatText(value);
  const json = toJson(value);
  return textCell(json.startsWith('"') ? (JSON.parse(json) as string) : json);
}
