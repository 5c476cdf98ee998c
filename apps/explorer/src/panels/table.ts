import { grouped } from '../../../cli/src/amounts.js';
import type { Answer, Cell, ElementId } from '../../../cli/src/explore/protocol.js';
import { button, element, fill, part, valueElement } from '../dom.js';

/** Rows join the page so many at a time, as their turn to be seen comes near. */
const ROWS_AT_A_TIME = 100;

export function showTable({ columns, rows, changes }: Answer, select: (element: ElementId) => void): void {
  const panel = part('table');
  panel.scrollTo(0, 0);
  panel.onscroll = null;
  if (rows.length === 0) return fill(panel, element('p', 'empty', changes ? `${changes}.` : 'No rows.'));

  const alignments = columns.map((_, column) => (isNumeric(rows.map((row) => row[column])) ? 'numeric' : ''));
  const cellElement = (cell: Cell, column: number): HTMLElement => {
    const { element: id } = cell;
    const content = id ? button('link', () => select(id), valueElement(cell)) : valueElement(cell);
    return element('td', alignments[column], content);
  };
  const body = element('tbody', '');
  const addRows = (): void => {
    const start = body.rows.length;
    for (const [index, row] of rows.slice(start, start + ROWS_AT_A_TIME).entries()) {
      const number = element('td', 'ordinal', grouped(start + index + 1));
      body.append(element('tr', '', number, ...row.map(cellElement), element('td', 'filler')));
    }
  };
  const headings = columns.map((name, column) => element('th', alignments[column], name));
  const head = element(
    'thead',
    '',
    element('tr', '', element('td', ''), ...headings, element('td', 'filler')),
  );
  addRows();
  fill(panel, element('table', '', head, body));
  panel.onscroll = () => {
    if (panel.scrollTop + 2 * panel.clientHeight > panel.scrollHeight) addRows();
  };
}

function isNumeric(cells: readonly Cell[]): boolean {
  const present = cells.filter(({ type }) => type !== 'null');
  return present.length > 0 && present.every(({ type }) => type === 'integer' || type === 'float');
}
