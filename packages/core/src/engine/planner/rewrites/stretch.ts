import type { Variable } from '../../ir/expression.js';
import { isVolatile, variablesIn } from '../../ir/visit.js';
import type { Operation, Plan } from '../operation.js';

/**
 * The position of the first operation after `start` that is not of the kinds that may be passed. One that is
 * volatile is never passed, as it would show how many rows there were.
 */
export function positionAfter(
  plan: Plan,
  start: number,
  passes: (kind: Operation['kind']) => boolean,
): number {
  let position = start + 1;
  while (position < plan.length && passes(plan[position].kind) && !isVolatile(plan[position])) position++;
  return position;
}

export function mentionsAny(node: unknown, variables: readonly Variable[]): boolean {
  const mentioned = variablesIn(node);
  return variables.some((variable) => mentioned.has(variable));
}

/** Whether an operation gives the same, however often each of its rows comes. Only its own variables are left after it. */
export function ignoresDuplicates(operation: Operation | undefined): boolean {
  if (operation?.kind === 'distinct') return true;
  return (
    operation?.kind === 'aggregate' &&
    !isVolatile(operation) &&
    operation.aggregates.every(({ distinct, callee }) => distinct || callee.ignoresDuplicates)
  );
}
