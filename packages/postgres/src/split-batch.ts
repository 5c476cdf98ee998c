/** What one statement carries, unless a single row is larger. The driver makes several copies of it. */
const MAX_STATEMENT_BYTES = 4 * 2 ** 20;

export type Cell = number | string | Buffer | null;

/**
 * Cuts a batch into runs of rows that each fit in a statement, and gives them as columns. A row is made only
 * when its turn comes, so that a large batch is never in memory in its encoded form.
 */
export function* splitBatch(
  length: number,
  rowAt: (position: number) => readonly Cell[],
): Generator<Cell[][], void> {
  let rows: (readonly Cell[])[] = [];
  let bytes = 0;
  for (let position = 0; position < length; position++) {
    const row = rowAt(position);
    const size = row.reduce<number>((sum, cell) => sum + sizeOf(cell), 0);
    if (rows.length > 0 && bytes + size > MAX_STATEMENT_BYTES) {
      yield columnsOf(rows);
      [rows, bytes] = [[], 0];
    }
    rows.push(row);
    bytes += size;
  }
  if (rows.length > 0) yield columnsOf(rows);
}

/** Bytes travel as hexadecimal digits. Escapes can make text up to twice as long as it counts for. */
function sizeOf(cell: Cell): number {
  if (typeof cell === 'string') return Buffer.byteLength(cell);
  return cell instanceof Buffer ? 2 * cell.length : 16;
}

function columnsOf(rows: readonly (readonly Cell[])[]): Cell[][] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}
