// Cuts a batch of rows where the records of their elements would not fit in one.
import { type ElementIds, findReferences } from '../../kernel/load-elements.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { boundedStretches, FEW_RECORDS, recordSizes } from '../../storage/record-sizes.js';
import type { ValueColumn } from '../functions/definition.js';
import type { Expression, Variable } from '../ir/expression.js';
import { variablesIn } from '../ir/visit.js';
import type { Batch } from './batch.js';
import type { Compiler, Evaluator } from './compiler.js';
import type { Push } from './pipeline.js';
import type { Run } from './run.js';

/** What the rows of a batch are like. */
export interface RowShape<Rows> {
  count(rows: Rows): number;
  slice(rows: Rows, start: number, end: number): Rows;
  /** Gives a function that adds the ids of a row's elements to some lists. */
  elements(rows: Rows): (row: number, found: ElementIds) => void;
}

/** Hands batches on to `take` in stretches that are bounded in bytes, until that gives false. */
export function bounded<Rows>(
  run: Run,
  shape: RowShape<Rows>,
  take: (rows: Rows) => MaybePromise<boolean>,
): (rows: Rows) => MaybePromise<boolean> {
  return (rows) =>
    shape.count(rows) <= FEW_RECORDS
      ? take(rows)
      : andThen(run.reader.hasLargeRecords(), (mayNotFit) =>
          mayNotFit ? takeInStretches(run, shape, rows, take) : take(rows),
        );
}

/** {@link bounded}, for the elements that some variables hold. */
export function boundedBy(run: Run, variables: readonly Variable[], push: Push): Push {
  const elements = (batch: Batch): ReturnType<RowShape<Batch>['elements']> => {
    const present = batch.variables();
    const columns = variables
      .filter((one) => present.has(one))
      .map((one) => [one, batch.column(one)] as const);
    return (row, found) => {
      for (const [{ kind }, column] of columns) {
        if (kind === 'value') findReferences(column[row], found);
        else if (column[row] !== null) found[kind].push(column[row] as number);
      }
    };
  };
  return bounded(run, { count: sizeOfBatch, slice: sliceOfBatch, elements }, push);
}

/** Compiles a condition for batches that an operator makes itself. */
export function boundedCondition(condition: Expression, compiler: Compiler): Evaluator {
  const evaluate = compiler.expression(condition);
  const variables = [...variablesIn(condition)];
  return (batch, run) => {
    const columns: ValueColumn[] = [];
    const take = boundedBy(run, variables, (part) =>
      andThen(evaluate(part, run), (column) => columns.push(column) > 0),
    );
    return andThen(take(batch), () => (columns.length === 1 ? columns[0] : columns.flat()));
  };
}

const sizeOfBatch = ({ size }: Batch): number => size;
const sliceOfBatch = (batch: Batch, start: number, end: number): Batch => batch.slice(start, end);

async function takeInStretches<Rows>(
  run: Run,
  shape: RowShape<Rows>,
  rows: Rows,
  take: (rows: Rows) => MaybePromise<boolean>,
): Promise<boolean> {
  const bytes = new Array<number>(shape.count(rows)).fill(0);
  const found: ElementIds = { vertex: [], edge: [] };
  const rowOf: ElementIds = { vertex: [], edge: [] };
  const find = shape.elements(rows);
  for (let row = 0; row < bytes.length; row++) {
    find(row, found);
    while (rowOf.vertex.length < found.vertex.length) rowOf.vertex.push(row);
    while (rowOf.edge.length < found.edge.length) rowOf.edge.push(row);
  }
  for (const kind of ['vertex', 'edge'] as const) {
    (await recordSizes(run.reader.view, kind, found[kind])).forEach(
      (size, i) => (bytes[rowOf[kind][i]] += size),
    );
  }
  for (const [start, end] of boundedStretches(bytes)) {
    if (start > 0) await run.pause();
    if (!(await take(shape.slice(rows, start, end)))) return false;
  }
  return true;
}
