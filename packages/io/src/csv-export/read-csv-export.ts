import { showValue, type Value } from '@edgewise/core/internal';
import { QUOTED } from '../csv/cells.js';
import { findLayout } from '../csv/layout.js';
import { Table } from '../csv/table.js';
import { BadElement, elementsOrFault, type FileElement } from '../elements/element.js';
import { prepareElements } from '../elements/prepare-elements.js';
import type { Preparation, PreparedFile } from '../import/formats.js';
import { asLabels } from '../json/fields.js';
import { FIRST_HEADINGS, labelsOfText, parseExportedHeading, valueOfCell } from './exported-cells.js';
import { withoutApostrophe } from './spreadsheet-cells.js';

/** The two files of an export share their ids. */
const GROUP = '\0csv export';

/** As a spreadsheet may save a float again. `1,500` is left out, as it may have grouped thousands. */
const DECIMAL_COMMA = /^(?!-?[1-9]\d{0,2},\d{3}$)-?\d+,\d+(?:e[+-]?\d+)?$/i;

type ExportedColumn = ReturnType<typeof parseExportedHeading>;

/** Readies one of the files of a graph's CSV export. */
export async function prepareCsvExport(preparation: Preparation): Promise<PreparedFile> {
  const { file, options } = preparation;
  const layout = await findLayout(file, options, ',');
  if (!layout) throw file.error('EMPTY_FILE', 'The file is empty');
  const table = new Table(file, layout, options);
  const headings = table.headings.map(({ text }) => withoutApostrophe(text));
  const kind = (['vertex', 'edge'] as const).find((name) =>
    FIRST_HEADINGS[name].every((heading, i) => heading.toLowerCase() === headings.at(i)?.toLowerCase()),
  );
  if (!kind) {
    const { vertex, edge } = FIRST_HEADINGS;
    throw table.error(`An export starts with the columns ${vertex.join()} or ${edge.join()}, in that order`);
  }
  const columns = headings.map(parseExportedHeading);
  const isPadded = layout.firstRow.some((heading) => heading.startsWith(' '));

  async function* read(): AsyncGenerator<FileElement[], void> {
    for await (const { cells, start } of table.blocks()) {
      const elements: FileElement[] = [];
      for (let row = start; row < cells.rowCount; row++) {
        const fault = table.faultOf(cells, row);
        if (fault) {
          elements.push({ kind: 'fault', ...fault });
          continue;
        }
        const line = cells.lines[row];
        const texts = columns.map(({ type }, position) => {
          const cell = cells.firsts[row] + position;
          const isEmptyText = type === 'string' && (cells.flags[cell] & QUOTED) !== 0;
          if (cells.isBlank(cell) && !isEmptyText) return undefined;
          const written = isPadded && cells.isPadded(cell) ? cells.text(cell).trim() : cells.text(cell);
          return type === 'double' && DECIMAL_COMMA.test(written)
            ? written.replace(',', '.')
            : withoutApostrophe(written);
        });
        elements.push(...elementsOrFault(line, () => [elementOf(kind === 'edge', line, columns, texts)]));
      }
      yield elements;
    }
  }
  return prepareElements(preparation, read, GROUP);
}

function elementOf(
  isEdge: boolean,
  line: number,
  columns: readonly ExportedColumn[],
  texts: readonly (string | undefined)[],
): FileElement {
  const labelAt = FIRST_HEADINGS[isEdge ? 'edge' : 'vertex'].length - 1;
  const properties = new Map<string, Value>();
  columns.forEach(({ name, type }, position) => {
    const text = texts[position];
    if (position <= labelAt || text === undefined) return;
    const value = valueOfCell(type, text);
    if (value === undefined)
      throw new BadElement(
        `In the column ${name}, ${showValue(text)} is not a valid ${type}. If a spreadsheet has saved this export, the option format: 'csv' reads it as any other table`,
      );
    properties.set(name, value);
  });
  const idAt = (position: number): string => {
    const id = texts[position]?.trim();
    if (!id) throw new BadElement(`The id in column ${position + 1} is empty`);
    return id;
  };
  const written = labelsOfText(texts[labelAt] ?? '');
  if (written === undefined) throw new BadElement('The labels start with [, but are not a JSON list');
  const labels = asLabels(written);
  const common = { line, isOurs: true, properties };
  if (!isEdge) return { kind: 'vertex', ...common, id: idAt(0), labels };
  return { kind: 'edge', ...common, id: null, label: labels.at(0), source: idAt(0), target: idAt(1) };
}
