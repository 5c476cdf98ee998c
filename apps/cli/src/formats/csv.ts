import { toJson } from '@edgewise/node';
import type { Table } from './format.js';
import { valueText } from './value-text.js';

const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Spreadsheets in many countries split at a semicolon. */
const NEEDS_QUOTES = /^$|[",;\t\r\n]|^\s|\s$/;

export function* csvLines({ columns, rows }: Table): Iterable<string> {
  yield columns.map(textCell).join(',');
  for (const row of rows) yield columns.map((column) => cell(row[column])).join(',');
}

function cell(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return textCell(value);
  if (typeof value === 'bigint' || Number.isFinite(value)) return valueText(value);
  const json = toJson(value);
  return textCell(json.startsWith('"') ? (JSON.parse(json) as string) : json);
}

function textCell(text: string): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
