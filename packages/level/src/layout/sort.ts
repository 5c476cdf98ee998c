const RADIX = 2 ** 11;

/** Below this, comparing is faster than counting digits. */
const FEW_ROWS = 256;

const ROWS_PER_STEP = 2 ** 16;

/** Whole numbers, which take half the memory as long as all are below 2^32. */
export type Cells = Uint32Array | Float64Array;

/** {@link sortInSteps}, in one go. */
export function sortedOrder(cells: Cells, columns: readonly number[]): Uint32Array {
  if (cells.length === columns.length) return new Uint32Array(1);
  for (const steps = sortInSteps(cells, columns); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/**
 * The positions of rows of whole numbers, in order. It pauses between steps of bounded size.
 * @param cells - The rows, one after the other.
 * @param columns - Every column of a row, the most significant first.
 */
export function* sortInSteps(cells: Cells, columns: readonly number[]): Generator<void, Uint32Array> {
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
    const range = { least: values[0], greatest: values[0], ascending: true };
    yield* inSteps(order.length, (start, end) =>
      survey(values.subarray(start * width, end * width), width, range),
    );
    if (range.ascending && !moved) continue;
    for (let scale = 1; scale <= range.greatest - range.least; scale *= RADIX) {
      // One stable pass of a radix sort.
      const starts = new Uint32Array(RADIX + 1);
      yield* inSteps(order.length, (start, end) => {
        extractDigits(values.subarray(start * width), width, range.least, scale, digits.subarray(start, end));
        countDigits(digits.subarray(start, end), starts);
      });
      for (let digit = 1; digit < RADIX; digit++) starts[digit] += starts[digit - 1];
      yield* inSteps(order.length, (start, end) =>
        distribute(digits, starts, order.subarray(start, end), spare),
      );
      [order, spare] = [spare, order];
      moved = true;
    }
  }
  return order;
}

function* inSteps(rows: number, work: (start: number, end: number) => void): Generator<void, void> {
  for (let start = 0; start < rows; start += ROWS_PER_STEP) {
    work(start, Math.min(rows, start + ROWS_PER_STEP));
    if (rows > ROWS_PER_STEP) yield;
  }
}

function compareRows(cells: Cells, columns: readonly number[], a: number, b: number): number {
  for (const column of columns) {
    if (cells[a + column] !== cells[b + column]) return cells[a + column] - cells[b + column];
  }
  return 0;
}

function survey(
  values: Cells,
  width: number,
  range: { least: number; greatest: number; ascending: boolean },
): void {
  let { least, greatest, ascending } = range;
  for (let i = 0; i < values.length; i += width) {
    if (values[i] < least) least = values[i];
    if (values[i] < greatest) ascending = false;
    else greatest = values[i];
  }
  Object.assign(range, { least, greatest, ascending });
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

function countDigits(digits: Uint16Array, starts: Uint32Array): void {
  for (let i = 0; i < digits.length; i++) starts[digits[i] + 1]++;
}

function distribute(digits: Uint16Array, starts: Uint32Array, from: Uint32Array, to: Uint32Array): void {
  for (let i = 0; i < from.length; i++) to[starts[digits[from[i]]]++] = from[i];
}
