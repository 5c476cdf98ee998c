import { EdgewiseError } from '../../errors/errors.js';
import { QueryError, type QueryErrorKind } from '../../errors/query-error.js';
import { describeValue, showValue } from '../../values/describe.js';
import { fitsInteger, integerValue } from '../../values/numbers.js';
import type { Value } from '../../values/value.js';
import type { ScalarFunction } from './definition.js';

/** An argument that a function cannot take. */
export function badArgument(
  name: string,
  expected: string,
  value: Value,
  kind: QueryErrorKind = 'ArgumentError',
): QueryError {
  return new QueryError(kind, `${name}() takes ${expected}, not ${describeValue(value)}`);
}

export function badOperands(operator: string, ...operands: Value[]): QueryError {
  return new QueryError(
    'TypeError',
    `Cannot apply ${operator} to ${operands.map(describeValue).join(' and ')}`,
  );
}

/** @param source - What gave the integer, for the error if it is too large. */
export function checkedInteger(value: bigint, source: () => string): number | bigint {
  if (fitsInteger(value)) return integerValue(value);
  throw new QueryError('ArithmeticError', `The result of ${source()} does not fit in a 64-bit integer`);
}

/** Runs code of the value classes, and makes what they refuse an error of the query. */
export function refusing<T>(kind: QueryErrorKind, source: () => string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof EdgewiseError) || cause.code !== 'INVALID_ARGUMENT') throw cause;
    throw new QueryError(kind, `Cannot compute ${source()}. ${cause.message}`, { cause });
  }
}

/** Makes what the value classes refuse during a call an `ArgumentError` that shows the call. */
export function withArgumentErrors(definition: ScalarFunction): ScalarFunction {
  return {
    ...definition,
    apply(args, context) {
      const source = (): string => `${definition.name}(${args.map((value) => showValue(value)).join(', ')})`;
      return refusing('ArgumentError', source, () => definition.apply(args, context));
    },
  };
}
