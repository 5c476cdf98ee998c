// The operators that work on rows alone, and hold none back.
import { QueryError } from '../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { describeValue } from '../../values/describe.js';
import { isInteger } from '../../values/numbers.js';
import { sizeOfColumn } from '../../values/size.js';
import { Batch, pick } from '../execution/batch.js';
import type { Compiler } from '../execution/compiler.js';
import { BYTES_PER_GROUP, firstRows, Grouper } from '../execution/grouper.js';
import { MemoryReservation, type Run } from '../execution/run.js';
import { evaluateAll } from '../expressions/columns.js';
import { compileInto } from '../expressions/elements.js';
import { compileSelection } from '../expressions/selection.js';
import type { Expression } from '../ir/expression.js';
import type { StepOf } from '../ir/step.js';
import type { OperatorFactory } from './operator.js';

export const filter: OperatorFactory<'filter'> = ({ condition }, compiler) => {
  const select = compileSelection(condition, compiler);
  return (run, emit) => ({
    push: (batch) => andThen(select(batch, run), (rows) => rows.length === 0 || emit(batch.keep(rows))),
  });
};

export const project: OperatorFactory<'project'> = ({ items }, compiler) => {
  const evaluators = items.map(({ variable, value }) => compileInto(variable, value, compiler));
  return (run, emit) => ({
    push: (batch) =>
      andThen(evaluateAll(evaluators, batch, run), (columns) => {
        for (let i = 0; i < items.length; i++) batch.set(items[i].variable, columns[i]);
        return emit(batch);
      }),
  });
};

export const distinct: OperatorFactory<'distinct'> =
  ({ keys }) =>
  (run, emit) => {
    const grouper = new Grouper(run);
    const memory = new MemoryReservation(run);
    let known = 0;
    return {
      push(batch) {
        const columns = keys.map((key) => batch.column(key));
        const rows = firstRows(grouper.groups(columns, batch.size), known);
        if (rows.length === 0) return true;
        known += rows.length;
        for (const column of columns)
          memory.add(BYTES_PER_GROUP * rows.length + sizeOfColumn(pick(column, rows)));
        return emit(batch.keep(rows));
      },
      end: () => memory.release(),
    };
  };

/** The rows that a slice lets through are those from `start` up to, but without, `end`. */
export interface Window {
  readonly start: number;
  readonly end: number;
}

export function compileWindow(
  { skip, limit }: StepOf<'slice'>,
  compiler: Compiler,
): (run: Run) => MaybePromise<Window> {
  const compileAmount = (
    clause: string,
    expression: Expression | undefined,
    absent: number,
  ): ((run: Run) => MaybePromise<number>) => {
    if (!expression) return () => absent;
    const evaluate = compiler.expression(expression);
    return (run) =>
      andThen(evaluate(new Batch(1), run), ([value]) => {
        if (isInteger(value) && value >= 0) return Number(value);
        const message = `${clause} takes an integer from 0 up, not ${describeValue(value)}`;
        throw run.located(new QueryError('SyntaxError', message), expression.offset);
      });
  };
  const [skipped, wanted] = [compileAmount('SKIP', skip, 0), compileAmount('LIMIT', limit, Infinity)];
  return (run) =>
    andThen(skipped(run), (start) => andThen(wanted(run), (count) => ({ start, end: start + count })));
}

export const slice: OperatorFactory<'slice'> = (operation, compiler) => {
  const windowOf = compileWindow(operation, compiler);
  return (run, emit) => {
    let window: MaybePromise<Window> | undefined;
    let seen = 0;
    return {
      push: (batch) =>
        andThen((window ??= windowOf(run)), ({ start, end }) => {
          const part = batch.slice(Math.max(0, start - seen), end - seen);
          seen += batch.size;
          return andThen(part.size === 0 || emit(part), (more) => more && seen < end);
        }),
      // A wrong amount is an error even if no row comes.
      end: () => window ?? windowOf(run),
    };
  };
};
