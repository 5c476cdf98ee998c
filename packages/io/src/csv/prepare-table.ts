import { type EdgeEnd, EdgeQueue } from '../import/edge-queue.js';
import type { Preparation, PreparedFile } from '../import/formats.js';
import type { Loader } from '../import/loader.js';
import type { RowFault } from '../import/queue.js';
import { VertexQueue } from '../import/vertex-queue.js';
import type { CellType, ValueStyle } from './cell-types.js';
import type { Cells } from './cells.js';
import { assignColumns, type Columns, type End, optionsFor } from './columns.js';
import { typeUnderSchema } from './declared-types.js';
import { findLayout } from './layout.js';
import type { PropertyColumn } from './property-columns.js';
import { BadCell, RecordReader } from './record-reader.js';
import { edgeReader, labelReader, type RowReader, vertexReader } from './row-reader.js';
import { surveyTable } from './survey.js';
import { Table } from './table.js';

const COMMA = 0x2c;

/** Finds out what a CSV file holds. That takes a pass over it, unless its types are given or can be guessed. */
export async function prepareTable(
  { file, options: given, cancellation, mayGuess }: Preparation,
  usualDelimiter: string,
): Promise<PreparedFile> {
  const layout = await findLayout(file, given, usualDelimiter);
  if (!layout) throw file.error('EMPTY_FILE', 'The file is empty');
  const options = optionsFor(new Table(file, layout, given));
  const table = new Table(file, layout, options);
  const columns = assignColumns(table);

  const mayHaveCommas = layout.delimiter !== COMMA && options.decimal === undefined;
  const unknown = columns.properties.filter(({ type }) => !type || (mayHaveCommas && type.item === 'float'));
  const survey = await surveyTable(table, unknown, cancellation, mayGuess);
  const style: ValueStyle = {
    decimal: survey.decimal ?? '.',
    grouped: options.decimal !== undefined,
    arrayDelimiter: options.arrayDelimiter ?? ';',
    dateOrder: options.dateOrder,
  };
  const typeOf = (column: PropertyColumn): CellType =>
    column.type ?? survey.types.get(column) ?? { item: 'string', isList: false };

  const load = async (loader: Loader): Promise<void> => {
    if (loader.upserts && columns.kind === 'vertex' && !columns.key)
      throw table.error(
        'The option upsert needs a column that tells vertices apart. The option key names it',
      );
    const schema = await loader.writer();
    const labelsOf = labelReader(table, columns, (labels) => {
      const typed = columns.properties.map((column) => ({
        ...column,
        type: typeUnderSchema(schema, columns.kind, labels, { name: column.name, type: typeOf(column) }),
      }));
      return new RecordReader(table, typed, style);
    });
    await readRows(table, loader, rowReaderFor(table, columns, loader, labelsOf));
  };
  return { onlyEdges: columns.kind === 'edge', load };
}

function rowReaderFor(
  { file, options }: Table,
  { ends, key, properties }: Columns,
  loader: Loader,
  labelsOf: ReturnType<typeof labelReader>,
): RowReader {
  if (!ends) {
    const keyColumn = properties.find(({ isKey }) => isKey);
    return vertexReader(loader.queue(new VertexQueue(key, keyColumn && keyColumn.position + 1)), labelsOf);
  }
  const isAlone = ends.source.reference.kind === 'key' && loader.hasNoVertices;
  if (isAlone && options.createVertices === undefined)
    file.warn(
      'There are no vertices for these edges, so they are created. The option createVertices settles it',
    );
  const placed = ({ reference, position }: End): EdgeEnd => ({ reference, column: position + 1 });
  const queue = new EdgeQueue(
    { source: placed(ends.source), target: placed(ends.target) },
    options.createVertices ?? isAlone,
  );
  return edgeReader(loader.queue(queue), labelsOf, ends, options.trim);
}

async function readRows(table: Table, loader: Loader, read: RowReader): Promise<void> {
  const readRow = (cells: Cells, row: number): RowFault | undefined => {
    try {
      const fault = table.faultOf(cells, row);
      if (!fault) read(cells, row);
      return fault;
    } catch (error) {
      if (!(error instanceof BadCell)) throw error;
      return { code: error.code, message: error.message, line: cells.lines[row], column: error.position + 1 };
    }
  };
  let hasRows = false;
  for await (const { cells, start } of table.blocks()) {
    hasRows ||= cells.rowCount > start;
    for (let row = start; row < cells.rowCount; row++) {
      const fault = readRow(cells, row);
      if (fault) await loader.reject(fault);
      else if (loader.isFull) await loader.flush();
    }
  }
  if (!hasRows)
    table.file.warn(
      'There is a header, but no row. If the rows are in another file, the option header names its columns',
    );
}
