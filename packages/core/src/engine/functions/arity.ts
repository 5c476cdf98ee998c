import type { Signature } from './definition.js';

/** What a call needs of a function's or a procedure's signature to count its arguments. */
export type Arity = Omit<Signature, 'returns'> & { readonly required: number };

/** Says why a call cannot have so many arguments, if it cannot. */
export function arityProblem(
  { name, parameters, required, variadic }: Arity,
  given: number,
): string | undefined {
  const most = variadic ? Infinity : parameters.length;
  if (given >= required && given <= most) return undefined;
  let wanted = required === most ? `${most}` : `${required} to ${most}`;
  if (variadic) wanted = `${required} or more`;
  return `${name}() takes ${wanted} argument${wanted === '1' ? '' : 's'}, not ${given}`;
}
