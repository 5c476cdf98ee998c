import { QueryError } from '../../errors/query-error.js';
import { andThen, mapSequentially, type MaybePromise } from '../../runtime/maybe-promise.js';
import { describeValue } from '../../values/describe.js';
import { EdgeRef, VertexRef } from '../../values/references.js';
import type { Value } from '../../values/value.js';
import { type Batch, filled, pick, shortened } from '../execution/batch.js';
import type { Evaluator } from '../execution/compiler.js';
import type { Run } from '../execution/run.js';
import type { ValueColumn } from '../functions/definition.js';
import type { Expression, Variable } from '../ir/expression.js';

/** A variable that holds bare ids. */
export type ElementVariable = Variable & { readonly kind: 'vertex' | 'edge' };

/** The variable, if the expression is just one that holds vertices or edges. */
export function elementVariable(expression: Expression): ElementVariable | undefined {
  if (expression.kind !== 'variable' || expression.variable.kind === 'value') return undefined;
  return expression.variable as ElementVariable;
}

/** The values of a variable, with bare ids made references. */
export function valuesOf(batch: Batch, variable: Variable): ValueColumn {
  const column = batch.column(variable);
  if (variable.kind === 'value') return column;
  const Reference = variable.kind === 'vertex' ? VertexRef : EdgeRef;
  return column.map((id) => (id === null ? null : new Reference(id as number)));
}

/** Reads something for the ids of a column. Where the id is null, so is the result. */
export function mapIds(
  column: ValueColumn,
  read: (ids: readonly number[]) => MaybePromise<ValueColumn>,
): MaybePromise<ValueColumn> {
  if (!column.includes(null)) return read(column as readonly number[]);
  const rows = rowsWhere(column, (id) => id !== null);
  return andThen(read(pick(column, rows) as number[]), (values) =>
    scatter(filled<Value>(column.length, null), rows, values),
  );
}

export function rowsWhere<T>(column: readonly T[], test: (value: T, row: number) => boolean): number[] {
  const rows = new Array<number>(column.length);
  let count = 0;
  for (let row = 0; row < column.length; row++) {
    if (test(column[row], row)) rows[count++] = row;
  }
  return shortened(rows, count);
}

/** Puts values into some rows of a column. */
export function scatter(target: Value[], rows: readonly number[], values: ValueColumn): Value[] {
  for (let i = 0; i < rows.length; i++) target[rows[i]] = values[i];
  return target;
}

export function evaluateAll(
  evaluators: readonly Evaluator[],
  batch: Batch,
  run: Run,
): MaybePromise<ValueColumn[]> {
  return mapSequentially(evaluators, (evaluate) => evaluate(batch, run));
}

/** The rows for which a condition is true. */
export function trueRows(column: ValueColumn, run: Run, offset: number): number[] {
  const rows = new Array<number>(column.length);
  let count = 0;
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (value === true) rows[count++] = row;
    else if (value !== false && value !== null) throw run.located(notBoolean(value), offset);
  }
  return shortened(rows, count);
}

export function notBoolean(value: Value): QueryError {
  return new QueryError('TypeError', `A condition must be true, false or null, not ${describeValue(value)}`);
}

/** Makes the errors of an evaluator point at an offset, unless they point somewhere deeper. */
export function locating(offset: number, evaluate: Evaluator): Evaluator {
  return (batch, run) => {
    try {
      const column = evaluate(batch, run);
      if (!(column instanceof Promise)) return column;
      return column.catch((error: unknown) => {
        throw run.located(error, offset);
      });
    } catch (error) {
      throw run.located(error, offset);
    }
  };
}
