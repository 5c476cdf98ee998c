import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { type Batch, shortened } from '../execution/batch.js';
import type { Compiler } from '../execution/compiler.js';
import type { Run } from '../execution/run.js';
import type { ValueColumn } from '../functions/definition.js';
import type { BinaryOperator, Expression } from '../ir/expression.js';
import { elementVariable, trueRows } from './columns.js';

/** Finds the rows for which a condition is true. */
export type Selection = (batch: Batch, run: Run) => MaybePromise<number[]>;

/** 1 for each outcome of a comparison that passes. */
type Passes = readonly [less: number, equal: number, greater: number];

const PASSES: Partial<Record<BinaryOperator, Passes>> = {
  '<': [1, 0, 0],
  '<=': [1, 1, 0],
  '=': [0, 1, 0],
  '>=': [0, 1, 1],
  '>': [0, 0, 1],
};

/** The commonest condition, a stored property against a constant number, makes no column of booleans. */
export function compileSelection(condition: Expression, compiler: Compiler): Selection {
  const evaluate = compiler.expression(condition);
  const select: Selection = (batch, run) =>
    andThen(evaluate(batch, run), (column) => trueRows(column, run, condition.offset));
  if (condition.kind !== 'binary') return select;
  const { operator, left, right } = condition;
  const passes = PASSES[operator];
  if (!passes || left.kind !== 'property' || !elementVariable(left.subject)) return select;
  if (right.kind !== 'literal' && right.kind !== 'parameter') return select;

  const read = compiler.expression(left);
  return (batch, run) => {
    const bound = right.kind === 'literal' ? right.value : run.params.get(right.name);
    if (typeof bound !== 'number') return select(batch, run);
    return andThen(read(batch, run), (column) => rowsThatPass(column, bound, passes) ?? select(batch, run));
  };
}

/** Gives up at a value that is neither a plain number nor null. It counts instead of branching on the outcome. */
function rowsThatPass(
  column: ValueColumn,
  bound: number,
  [less, equal, greater]: Passes,
): number[] | undefined {
  const rows = new Array<number>(column.length);
  let count = 0;
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (typeof value === 'number') {
      rows[count] = row;
      count += (+(value < bound) & less) | (+(value === bound) & equal) | (+(value > bound) & greater);
    } else if (value !== null) return undefined;
  }
  return shortened(rows, count);
}
