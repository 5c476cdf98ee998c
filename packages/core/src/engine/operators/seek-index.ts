import { type IndexLookup, scanInOrder, seekIndex as seek } from '../../kernel/indexes/seek.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { groupKey } from '../../values/equality.js';
import type { Value } from '../../values/value.js';
import { type Batch, pick } from '../execution/batch.js';
import { eachBatch, eachRow } from '../execution/pipeline.js';
import type { Run } from '../execution/run.js';
import { evaluateAll } from '../expressions/columns.js';
import type { ValueColumn } from '../functions/definition.js';
import type { IndexConditions } from '../planner/operation.js';
import type { OperatorFactory } from './operator.js';
import { choicesOf } from './scan.js';

const BYTES_PER_LOOKUP = 100;

export const seekIndex: OperatorFactory<'seekIndex'> = ({ variable, index, conditions, order }, compiler) => {
  const { equal, lower, upper, prefix } = conditions;
  const values = [...equal.map(({ value }) => value), lower?.value, upper?.value, prefix];
  const evaluators = values.filter((value) => value !== undefined).map((value) => compiler.expression(value));
  const hasChoices = equal.some(({ anyOf }) => anyOf);

  return (run, emit) => {
    const find = (
      batch: Batch,
      columns: readonly ValueColumn[],
      start: number,
      end: number,
    ): MaybePromise<boolean> => {
      const rows: number[] = [];
      const lookups: IndexLookup[] = [];
      for (let row = start; row < end; row++) {
        addLookups(conditions, columns, row, lookups, run);
        while (rows.length < lookups.length) rows.push(row);
      }
      if (lookups.length === 0) return true;
      if (order) {
        return eachBatch(run, scanInOrder(run.reader, index, lookups[0], order === 'descending'), (ids) =>
          emit(batch.repeat(start, ids.length).set(variable, ids)),
        );
      }
      return eachBatch(run, seek(run.reader, index, lookups), ({ inputs, ids }) =>
        emit(batch.select(pick(rows, inputs)).set(variable, ids)),
      );
    };
    return {
      push: (batch) =>
        andThen(evaluateAll(evaluators, batch, run), (columns) =>
          hasChoices || order
            ? eachRow(run, batch, (row) => find(batch, columns, row, row + 1))
            : find(batch, columns, 0, batch.size),
        ),
    };
  };
};

/** Adds the lookups of one row. `columns` has the values of the conditions that are there, in their order. */
function addLookups(
  { equal, lower, upper, prefix }: IndexConditions,
  columns: readonly ValueColumn[],
  row: number,
  lookups: IndexLookup[],
  run: Run,
): void {
  let next = equal.length;
  const from = lower && { value: columns[next++][row], inclusive: lower.inclusive };
  const to = upper && { value: columns[next++][row], inclusive: upper.inclusive };
  const start = prefix && columns[next][row];
  if (start !== undefined && typeof start !== 'string') return;

  let keys: Value[][] = [[]];
  for (let i = 0; i < equal.length; i++) {
    const given = columns[i][row];
    if (equal[i].anyOf) {
      const choices = [...new Map(choicesOf(given).map((choice) => [groupKey(choice), choice])).values()];
      run.allocate(BYTES_PER_LOOKUP * keys.length * choices.length);
      keys = keys.flatMap((key) => choices.map((choice) => [...key, choice]));
    } else {
      for (const key of keys) key.push(given);
    }
  }
  for (const key of keys) lookups.push({ equal: key, lower: from, upper: to, prefix: start });
}
