import type { Value, ValueType } from '../../values/value.js';
import type { FunctionContext, ScalarFunction, TypeSet } from './definition.js';

type Types = readonly ValueType[];

export const BOOLEAN: Types = ['boolean'];
export const INTEGER: Types = ['integer'];
export const FLOAT: Types = ['float'];
export const NUMBER: Types = ['integer', 'float'];
export const STRING: Types = ['string'];
export const LIST: Types = ['list'];
export const LIST_OR_VECTOR: Types = ['list', 'vector'];
export const MAP: Types = ['map'];

type ScalarOptions = Pick<ScalarFunction, 'required' | 'variadic' | 'takesNull' | 'volatile' | 'intrinsic'>;

/** Defines a scalar function. `Args` states the types that `parameters` has the engine check. */
export function scalar<Args extends readonly unknown[] = readonly Value[]>(
  name: string,
  parameters: readonly TypeSet[],
  returns: TypeSet,
  apply: (args: Args, context: FunctionContext) => Value,
  options?: ScalarOptions,
): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    parameters,
    returns,
    apply: apply as unknown as ScalarFunction['apply'],
    ...options,
  };
}
