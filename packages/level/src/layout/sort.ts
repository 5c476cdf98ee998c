const DIGIT_BITS = 11;
const RADIX = 2 ** DIGIT_BITS;

/** Below this, comparing is faster than counting digits. */
const FEW_ROWS = 256;

/** The positions of rows of whole numbers, ordered by the first column, then by the second, and so on. */
export function sortedOrder(columns: readonly ArrayLike<number>[]): Uint32Array {
  let order: Uint32Array = new Uint32Array(columns[0].length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  if (order.length < 2) return order;
  if (order.length < FEW_ROWS) return order.sort((a, b) => compareRows(columns, a, b));
  let spare: Uint32Array = new Uint32Array(order.length);
  const digits = new Uint16Array(order.length);
  for (const column of columns.toReversed()) {
    if (isSorted(column, order)) continue;
    const { least, greatest } = extent(column);
    for (let scale = 1; scale <= greatest - least; scale *= RADIX) {
      for (let i = 0; i < digits.length; i++) digits[i] = ((column[i] - least) / scale) & (RADIX - 1);
      distribute(digits, order, spare);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

function compareRows(columns: readonly ArrayLike<number>[], a: number, b: number): number {
  for (const column of columns) {
    if (column[a] !== column[b]) return column[a] - column[b];
  }
  return 0;
}

function isSorted(column: ArrayLike<number>, order: Uint32Array): boolean {
  for (let i = 1; i < order.length; i++) {
    if (column[order[i - 1]] > column[order[i]]) return false;
  }
  return true;
}

function extent(column: ArrayLike<number>): { least: number; greatest: number } {
  let least = Infinity;
  let greatest = 0;
  for (let i = 0; i < column.length; i++) {
    least = Math.min(least, column[i]);
    greatest = Math.max(greatest, column[i]);
  }
  return { least, greatest };
}

/** One stable pass of a radix sort. */
function distribute(digits: Uint16Array, from: Uint32Array, to: Uint32Array): void {
  const starts = new Uint32Array(RADIX + 1);
  for (let i = 0; i < digits.length; i++) starts[digits[i] + 1]++;
  for (let digit = 1; digit < RADIX; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < from.length; i++) to[starts[digits[from[i]]]++] = from[i];
}
