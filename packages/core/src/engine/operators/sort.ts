import { order } from '../../values/ordering.js';
import { type Batch, BATCH_SIZE, sequence } from '../execution/batch.js';
import { hiddenVariable } from '../execution/compiler.js';
import { emitInParts } from '../execution/pipeline.js';
import { RowBuffer } from '../execution/row-buffer.js';
import type { Run } from '../execution/run.js';
import { evaluateAll } from '../expressions/columns.js';
import type { ValueColumn } from '../functions/definition.js';
import type { Variable } from '../ir/expression.js';
import type { OperatorFactory } from './operator.js';
import { compileWindow } from './rows.js';

/** How many rows are sorted or merged between two pauses. */
const ROWS_BETWEEN_PAUSES = 16_384;

/** Sorts stably. For a top, it sorts whenever it has gathered enough, and then turns away rows that come too late. */
export const sort: OperatorFactory<'sort'> = ({ keys, top }, compiler, isLive) => {
  const evaluators = keys.map(({ value }) => compiler.expression(value));
  const variables = keys.map(() => hiddenVariable('key'));
  const signs = keys.map(({ descending }) => (descending ? -1 : 1));
  const windowOf = top && compileWindow(top, compiler);
  const isKept = (variable: Variable): boolean => variables.includes(variable) || isLive(variable);
  const keysOf = (batch: Batch): ValueColumn[] => variables.map((variable) => batch.column(variable));

  function compare(
    left: readonly ValueColumn[],
    a: number,
    right: readonly ValueColumn[],
    b: number,
  ): number {
    for (let i = 0; i < signs.length; i++) {
      const result = order(left[i][a], right[i][b]);
      if (result !== 0) return signs[i] * result;
    }
    return 0;
  }

  function rowsBefore(columns: readonly ValueColumn[], last: readonly ValueColumn[]): number[] {
    const [firsts, [bar], sign] = [columns[0], last[0], signs[0]];
    const rows: number[] = [];
    for (let row = 0; row < firsts.length; row++) {
      const first = firsts[row];
      if (typeof first === 'number' && typeof bar === 'number' && sign * first > sign * bar) continue;
      if (compare(columns, row, last, 0) < 0) rows.push(row);
    }
    return rows;
  }

  return (run, emit) => {
    let buffer = new RowBuffer(run, isKept);
    let wanted: number | undefined;
    /** The keys of the last row that is in the top so far. */
    let threshold: ValueColumn[] | undefined;
    /** How many rows have beaten it, or were kept when it was set. */
    let candidates = 0;

    async function sorted(): Promise<Batch> {
      const rows = buffer.all();
      const columns = keysOf(rows);
      const positions = await sortPositions(run, rows.size, (a, b) => compare(columns, a, columns, b));
      return rows.select(positions.slice(0, wanted));
    }

    return {
      async push(batch) {
        wanted ??= windowOf ? (await windowOf(run)).end : Infinity;
        if (wanted === 0) return false;
        const columns = await evaluateAll(evaluators, batch, run);
        variables.forEach((variable, i) => batch.set(variable, columns[i]));
        const last = threshold;
        const rows = last ? rowsBefore(columns, last) : sequence(0, batch.size);
        if (rows.length > 0) buffer.add(batch.keep(contenders(rows, columns[0], signs[0], wanted)));
        candidates += rows.length;
        if (candidates < 2 * wanted + BATCH_SIZE / 8) return true;

        const best = await sorted();
        threshold = keysOf(best.repeat(wanted - 1));
        candidates = wanted;
        buffer.release();
        buffer = new RowBuffer(run, isKept);
        return buffer.add(best);
      },
      async end() {
        if (buffer.size > 0) await emitInParts(run, await sorted(), emit);
        buffer.release();
      },
    };
  };
};

/** Where the first keys are numbers, a native sort of those alone shows which rows cannot be among the best. */
function contenders(rows: number[], firsts: ValueColumn, sign: number, wanted: number): number[] {
  if (rows.length < 64 + 2 * wanted) return rows;
  const keys = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const first = firsts[rows[i]];
    if (typeof first !== 'number' || Number.isNaN(first)) return rows;
    keys[i] = sign * first;
  }
  const bar = keys.toSorted()[wanted - 1];
  return rows.filter((_, i) => keys[i] <= bar);
}

/** A merge sort over natively sorted stretches, so that a long sort can pause. */
async function sortPositions(
  run: Run,
  size: number,
  compare: (a: number, b: number) => number,
): Promise<number[]> {
  let stretches: number[][] = [];
  for (let start = 0; start < size; start += ROWS_BETWEEN_PAUSES) {
    stretches.push(sequence(start, Math.min(size, start + ROWS_BETWEEN_PAUSES)).sort(compare));
    await run.pause();
  }
  while (stretches.length > 1) {
    const merged: number[][] = [];
    for (let i = 0; i < stretches.length; i += 2)
      merged.push(await merge(run, stretches[i], stretches[i + 1] ?? [], compare));
    stretches = merged;
  }
  return stretches[0] ?? [];
}

async function merge(
  run: Run,
  left: number[],
  right: number[],
  compare: (a: number, b: number) => number,
): Promise<number[]> {
  const merged: number[] = [];
  let [a, b] = [0, 0];
  while (a < left.length && b < right.length) {
    merged.push(compare(left[a], right[b]) <= 0 ? left[a++] : right[b++]);
    if (merged.length % ROWS_BETWEEN_PAUSES === 0) await run.pause();
  }
  return merged.concat(left.slice(a), right.slice(b));
}
