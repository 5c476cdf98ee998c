import stringWidth from 'string-width';
import { printable } from '../terminal/printable.js';
import type { Table } from './format.js';
import { valueText } from './value-text.js';

/** A longer cell is shown whole, but does not push the next column out in every other row. */
const MAX_COLUMN_WIDTH = 200;

/** Aligned columns under a header. Columns of numbers are aligned on the right. */
export function* tableLines({ columns, rows }: Table): Iterable<string> {
  const layout = columns.map((name) => {
    const values = rows.map((row) => row[name]);
    const cells = [name, ...values].map(cellText);
    const widths = cells.map((cell) => stringWidth(cell));
    const width = widths.reduce((widest, next) => Math.max(widest, Math.min(next, MAX_COLUMN_WIDTH)), 1);
    return { cells, widths, width, isNumeric: values.some(isNumber) && values.every(isNumberOrNull) };
  });
  const line = (index: number): string =>
    layout
      .map(({ cells, widths, width, isNumeric }, column) => {
        const padding = ' '.repeat(Math.max(0, width - widths[index]));
        if (isNumeric) return padding + cells[index];
        return column === layout.length - 1 ? cells[index] : cells[index] + padding;
      })
      .join(' │ ');

  yield line(0);
  yield layout.map(({ width }) => '─'.repeat(width)).join('─┼─');
  for (let index = 1; index <= rows.length; index++) yield line(index);
}

function cellText(value: unknown): string {
  return printable(typeof value === 'string' ? value : valueText(value));
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint';
}

function isNumberOrNull(value: unknown): boolean {
  return value === null || isNumber(value);
}
