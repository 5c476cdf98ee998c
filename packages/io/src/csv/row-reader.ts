import { DEFAULT_EDGE_LABEL, type EdgeQueue } from '../import/edge-queue.js';
import { type Key, keyOf } from '../import/id-map.js';
import type { VertexQueue } from '../import/vertex-queue.js';
import { splitList } from './cell-types.js';
import type { Cells } from './cells.js';
import type { Columns, End } from './columns.js';
import { scanInteger } from './numbers.js';
import { BadCell, type RecordReader } from './record-reader.js';
import type { Table } from './table.js';

/** Puts one row in a queue, or throws a {@link BadCell}. */
export type RowReader = (cells: Cells, row: number) => void;

/** How rows with certain labels are read: the schema may give each label its own types. */
export interface Labelled {
  readonly labels: readonly string[];
  readonly records: RecordReader;
}

/** Past this many, what is known about label cells is forgotten, so that memory does not grow with the file. */
const MAX_LABEL_SETS = 4096;

export function labelReader(
  table: Table,
  { kind, labels: fallback, labelPositions }: Columns,
  readerFor: (labels: readonly string[]) => RecordReader,
): (cells: Cells, row: number) => Labelled {
  const { arrayDelimiter = ';' } = table.options;
  const known = new Map<string, Labelled>();
  const describe = (text: string): Labelled => {
    const names = kind === 'vertex' ? splitList(text, arrayDelimiter) : [text];
    const own = [...new Set(names.map((name) => name.trim()))].filter((name) => name !== '');
    const given = own.length > 0 ? own : fallback;
    const labels = kind === 'edge' && given.length === 0 ? [DEFAULT_EDGE_LABEL] : given;
    if (known.size === MAX_LABEL_SETS) known.clear();
    const labelled = { labels, records: readerFor(labels) };
    known.set(text, labelled);
    return labelled;
  };
  if (labelPositions.length === 0) {
    const only = describe('');
    return () => only;
  }
  const [first, ...others] = labelPositions;
  return (cells, row) => {
    let text = cells.text(cells.firsts[row] + first);
    for (const position of others) text += arrayDelimiter + cells.text(cells.firsts[row] + position);
    return known.get(text) ?? describe(text);
  };
}

export function vertexReader(queue: VertexQueue, labelsOf: ReturnType<typeof labelReader>): RowReader {
  return (cells, row) => {
    const { labels, records } = labelsOf(cells, row);
    queue.add(cells.lines[row], labels, records.read(cells, row));
  };
}

export function edgeReader(
  queue: EdgeQueue,
  labelsOf: ReturnType<typeof labelReader>,
  { source, target }: { source: End; target: End },
  trim: boolean | undefined,
): RowReader {
  const keyAt = (cells: Cells, row: number, position: number): Key => {
    const cell = cells.firsts[row] + position;
    const number = scanInteger(cells.bytes, cells.starts[cell], cells.ends[cell]);
    if (number !== undefined) return number;
    if (cells.isBlank(cell)) {
      const side = position === source.position ? 'source' : 'target';
      throw new BadCell('MISSING_KEY', `The ${side} of the edge is empty`, position);
    }
    const text = cells.text(cell);
    if (cells.flags[cell] !== 0) return keyOf(text);
    const trimmed = keyOf(text.trim());
    return typeof trimmed === 'number' || (trim ?? cells.isPadded(cell)) ? trimmed : text;
  };
  return (cells, row) => {
    const { labels, records } = labelsOf(cells, row);
    const from = keyAt(cells, row, source.position);
    const to = keyAt(cells, row, target.position);
    queue.add(cells.lines[row], labels[0], from, to, records.read(cells, row));
  };
}
