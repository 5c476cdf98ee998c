import { QueryError } from '../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { describeValue } from '../../values/describe.js';
import type { Value } from '../../values/value.js';
import type { Batch } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import type { Run } from '../execution/run.js';
import { hasType } from '../functions/declared-type.js';
import type {
  ValueColumn,
  GraphFunction,
  ScalarFunction,
  Signature,
  TypeSet,
} from '../functions/definition.js';
import type { Expression } from '../ir/expression.js';
import { evaluateAll, rowsWhere, scatter } from './columns.js';

export function compileCall(
  callee: ScalarFunction | GraphFunction,
  args: readonly Expression[],
  compiler: Compiler,
): Evaluator {
  const evaluators = args.map((argument) => compiler.expression(argument));
  if (callee.kind === 'scalar' && callee.intrinsic === 'firstNonNull' && args.length > 0)
    return (batch, run) => firstPresent(evaluators, 0, batch, run);
  return (batch, run) =>
    andThen(evaluateAll(evaluators, batch, run), (columns) => {
      checkArguments(callee, columns);
      return callee.kind === 'graph'
        ? callee.apply(columns, batch.size, run)
        : callEach(callee, columns, new Array<Value>(batch.size), 0, run);
    });
}

/** Each argument is evaluated only for the rows that need it, as it might fail for the others. */
function firstPresent(
  evaluators: readonly Evaluator[],
  start: number,
  batch: Batch,
  run: Run,
): MaybePromise<ValueColumn> {
  return andThen(evaluators[start](batch, run), (column) => {
    if (start === evaluators.length - 1 || !column.includes(null)) return column;
    const rows = rowsWhere(column, (value) => value === null);
    return andThen(firstPresent(evaluators, start + 1, batch.keep(rows), run), (rest) =>
      scatter(column.slice(), rows, rest),
    );
  });
}

function callEach(
  callee: ScalarFunction,
  columns: readonly ValueColumn[],
  results: Value[],
  start: number,
  run: Run,
): MaybePromise<ValueColumn> {
  const args: Value[] = columns.map(() => null);
  for (let row = start; row < results.length; row++) {
    const pause = run.shouldYield && run.yield();
    if (pause) return pause.then(callEach.bind(undefined, callee, columns, results, row, run));
    let hasNull = false;
    for (let i = 0; i < columns.length; i++) {
      args[i] = columns[i][row];
      hasNull ||= args[i] === null;
      run.examine(args[i]);
    }
    results[row] = hasNull && !callee.takesNull ? null : callee.apply(args, run);
  }
  return results;
}

/** Holds arguments to their declared types, so that no function has to. */
export function checkArguments({ name, parameters }: Signature, columns: readonly ValueColumn[]): void {
  columns.forEach((column, position) => {
    const types = parameters[Math.min(position, parameters.length - 1)];
    if (types === 'any') return;
    const takesNumbers = types.includes('integer') && types.includes('float');
    for (let row = 0; row < column.length; row++) {
      const value = column[row];
      if ((takesNumbers && typeof value === 'number') || hasType(value, types)) continue;
      throw wrongArgument(`Argument ${position + 1} of ${name}()`, types, value);
    }
  });
}

export function wrongArgument(what: string, types: TypeSet, value: Value): QueryError {
  const expected = types === 'any' ? types : types.join(' or ');
  return new QueryError('TypeError', `${what} must be of type ${expected}, not ${describeValue(value)}`);
}
