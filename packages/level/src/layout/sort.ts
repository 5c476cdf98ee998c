const RADIX = 2 ** 11;

/** Below this, comparing is faster than counting digits. */
const FEW_ROWS = 256;

/** Whole numbers, which take half the memory as long as all are below 2^32. */
export type Cells = Uint32Array | Float64Array;

/**
 * The positions of rows of whole numbers, in order.
 * @param cells - The rows, one after the other.
 * @param columns - Every column of a row, the most significant first.
 */
export function sortedOrder(cells: Cells, columns: readonly number[]): Uint32Array {
  const width = columns.length;
  let order: Uint32Array = new Uint32Array(cells.length / width);
  for (let i = 0; i < order.length; i++) order[i] = i;
  if (order.length < 2) return order;
  if (order.length < FEW_ROWS) return order.sort((a, b) => compareRows(cells, columns, a * width, b * width));
  let spare: Uint32Array = new Uint32Array(order.length);
  const digits = new Uint16Array(order.length);
  let moved = false;
  for (const column of columns.toReversed()) {
    const values = cells.subarray(column);
    const { least, greatest, ascending } = survey(values, width);
    if (ascending && !moved) continue;
    for (let scale = 1; scale <= greatest - least; scale *= RADIX) {
      extractDigits(values, width, least, scale, digits);
      distribute(digits, order, spare);
      [order, spare] = [spare, order];
      moved = true;
    }
  }
  return order;
}

function compareRows(cells: Cells, columns: readonly number[], a: number, b: number): number {
  for (const column of columns) {
    if (cells[a + column] !== cells[b + column]) return cells[a + column] - cells[b + column];
  }
  return 0;
}

function survey(values: Cells, width: number): { least: number; greatest: number; ascending: boolean } {
  let least = values[0];
  let greatest = values[0];
  let ascending = true;
  for (let i = 0; i < values.length; i += width) {
    if (values[i] < least) least = values[i];
    if (values[i] < greatest) ascending = false;
    else greatest = values[i];
  }
  return { least, greatest, ascending };
}

function extractDigits(
  values: Cells,
  width: number,
  least: number,
  scale: number,
  digits: Uint16Array,
): void {
  const factor = 1 / scale;
  for (let i = 0; i < digits.length; i++) digits[i] = ((values[i * width] - least) * factor) & (RADIX - 1);
}

/** One stable pass of a radix sort. */
function distribute(digits: Uint16Array, from: Uint32Array, to: Uint32Array): void {
  const starts = new Uint32Array(RADIX + 1);
  for (let i = 0; i < digits.length; i++) starts[digits[i] + 1]++;
  for (let digit = 1; digit < RADIX; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < from.length; i++) to[starts[digits[from[i]]]++] = from[i];
}
