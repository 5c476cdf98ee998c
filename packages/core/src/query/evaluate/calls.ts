import { QueryError } from '../../errors/query-error.js';
import { andThen } from '../../storage/maybe-promise.js';
import { describeValue } from '../../values/describe.js';
import type { Value } from '../../values/value.js';
import type { Expression } from '../checked/expression.js';
import { hasType } from '../functions/declared-type.js';
import type { Column, GraphFunction, ScalarFunction, Signature, TypeSet } from '../functions/definition.js';
import type { Compiler, Evaluator } from '../run/compiler.js';
import type { Run } from '../run/run.js';
import { evaluateAll } from './columns.js';

export function compileCall(
  callee: ScalarFunction | GraphFunction,
  args: readonly Expression[],
  compiler: Compiler,
): Evaluator {
  const evaluators = args.map((argument) => compiler.expression(argument));
  return (batch, run) =>
    andThen(evaluateAll(evaluators, batch, run), (columns) => {
      checkArguments(callee, columns);
      return callee.kind === 'graph'
        ? callee.apply(columns, batch.size, run)
        : callEach(callee, columns, batch.size, run);
    });
}

function callEach(callee: ScalarFunction, columns: readonly Column[], size: number, run: Run): Column {
  const results = new Array<Value>(size);
  const args: Value[] = columns.map(() => null);
  for (let row = 0; row < size; row++) {
    let hasNull = false;
    for (let i = 0; i < columns.length; i++) {
      args[i] = columns[i][row];
      hasNull ||= args[i] === null;
    }
    results[row] = hasNull && !callee.takesNull ? null : callee.apply(args, run);
  }
  return results;
}

/** Holds arguments to their declared types, so that no function has to. */
export function checkArguments({ name, parameters }: Signature, columns: readonly Column[]): void {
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
