import { showValue } from '@edgewise/core/internal';
import type { ElementKind, PropertyRecord } from '@edgewise/core/storage';
import { Columns } from '../export/columns.js';
import type { Output } from '../export/output-files.js';
import { inPieces } from '../export/pieces.js';
import type { Selection } from '../export/selection.js';
import { csvPaths } from './csv-paths.js';
import { cellOf, FIRST_HEADINGS, headingOf, labelsText } from './exported-cells.js';
import { textCell } from './spreadsheet-cells.js';

export async function csvOutputs(selection: Selection, path: string): Promise<Output[]> {
  const [vertices, edges] = await csvPaths(path);
  return [
    { path: vertices, text: vertexLines(selection) },
    { path: edges, text: edgeLines(selection) },
  ];
}

async function* vertexLines(selection: Selection): AsyncGenerator<string, void> {
  const { header, cellsOf } = await tableOf(selection, 'vertex');
  yield header;
  for await (const { ids, labels, properties } of selection.vertices())
    yield* inPieces(ids, (id, i) => `${id},${labelCell(labels[i])}${cellsOf(properties[i])}\n`);
}

async function* edgeLines(selection: Selection): AsyncGenerator<string, void> {
  const { header, cellsOf } = await tableOf(selection, 'edge');
  yield header;
  for await (const { labels, sources, targets, properties } of selection.edges())
    yield* inPieces(
      labels,
      (label, i) => `${sources[i]},${targets[i]},${labelCell([label])}${cellsOf(properties[i])}\n`,
    );
}

function labelCell(labels: readonly string[]): string {
  return labels.length === 0 ? '' : textCell(labelsText(labels));
}

async function tableOf(
  selection: Selection,
  kind: ElementKind,
): Promise<{ header: string; cellsOf: (record: PropertyRecord) => string }> {
  const columns = await Columns.of(selection, kind, cellOf);
  for (const { name, type } of columns.list) {
    if (type === 'json')
      selection.warn(
        `CSV has no type for some values of ${showValue(name)}, so other programs see them as JSON text`,
      );
  }
  const headings = columns.list.map(({ name, type }) => textCell(headingOf(name, type)));
  const cellsOf = ({ keys, values }: PropertyRecord): string => {
    const cells = new Array<string>(headings.length).fill(',');
    keys.forEach((key, i) => {
      const { type, text } = cellOf(values[i]);
      const isNumber = (type === 'long' || type === 'double') && text !== '-Infinity';
      const cell = isNumber ? text : textCell(text);
      if (!text.startsWith("'") && /^"?'/.test(cell))
        selection.warn(
          `Text in ${showValue(key)} that a spreadsheet would run has an apostrophe before it, which importFiles takes off`,
        );
      cells[columns.positionOf(key, type)] = `,${cell}`;
    });
    return cells.join('');
  };
  return { header: `${[...FIRST_HEADINGS[kind], ...headings].join()}\n`, cellsOf };
}
