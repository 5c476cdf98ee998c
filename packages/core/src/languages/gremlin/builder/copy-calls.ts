import { type Copy, copyInput } from '../../../values/copy-input.js';
import { BYTECODE, Bytecode, type Call } from './bytecode.js';
import { Predicate } from './predicates.js';
import { TraversalStrategy } from './strategies.js';

/** The calls of a traversal, with copies of all arguments that a program could change. */
export function copyCalls(last: Call | undefined): Call | undefined {
  return copyInput(new Bytecode(last), copyArgument)[BYTECODE];
}

function copyArgument(argument: object, copy: Copy): object {
  if (argument instanceof Predicate) return new Predicate(argument.operator, copy(argument.operands));
  if (argument instanceof TraversalStrategy)
    return new TraversalStrategy(argument.name, copy(argument.configuration));
  if (!(argument instanceof Bytecode)) return argument;
  const calls: Call[] = [];
  for (let call = argument[BYTECODE]; call; call = call.previous) calls.push(call);
  let previous: Call | undefined;
  for (const call of calls.reverse()) previous = { ...call, args: copy(call.args), previous };
  return new Bytecode(previous);
}
