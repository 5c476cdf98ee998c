import { BUILTIN_FUNCTIONS } from '../src/engine/functions/builtins.js';
import type { FunctionContext } from '../src/engine/functions/definition.js';
import { fromJs } from '../src/values/from-js.js';
import type { Value } from '../src/values/value.js';

export const CONTEXT: FunctionContext = {
  startedAt: Date.parse('2024-02-29T23:30:15.250Z'),
  integers: 'number',
  allocate() {},
  spend() {},
};

export const toValue = (input: unknown): Value => fromJs(input, 'number', 'the test');

/** Calls a scalar function, with arguments as a program would write them. */
export function call(name: string, ...args: unknown[]): Value {
  const definition = BUILTIN_FUNCTIONS.find((candidate) => candidate.name === name);
  if (definition?.kind !== 'scalar') throw new Error(`${name} is no scalar function`);
  return definition.apply(args.map(toValue), CONTEXT);
}

/** The kind and message of what some work throws. */
export function failure(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    const { kind, code, message } = error as Record<string, string>;
    return `${kind ?? code}: ${message}`;
  }
  return 'no error';
}
