// Checks for declarations that come from outside: from programs, and from files.
import { invalidArgument } from '../../errors/errors.js';
import { checkOptions, oneOf, type Rule } from '../../values/options.js';

const isName = (value: unknown): boolean => typeof value === 'string' && value.isWellFormed();

export const NAME: Rule = { expected: 'well-formed text', test: isName };
export const LIST: Rule = { expected: 'an array', test: Array.isArray };
export const NAMES: Rule = {
  expected: 'an array of well-formed texts',
  test: (value) => Array.isArray(value) && Array.from(value).every(isName),
};
export const NAME_OR_NAMES: Rule = {
  expected: 'well-formed text, or an array of such texts',
  test: (value) => isName(value) || NAMES.test(value),
};
export const KIND = oneOf('vertex', 'edge');

/** As `checkOptions`, but some fields must be given. */
export function checkFields<Fields extends object>(
  fields: Fields,
  rules: Readonly<Record<keyof Fields, Rule>>,
  required: readonly (keyof Fields & string)[],
  owner: string,
): Fields {
  const given = checkOptions(fields, rules, owner);
  const missing = required.find((name) => given[name] === undefined);
  if (missing === undefined) return given as Fields;
  throw invalidArgument(`The option ${missing} of ${owner} is missing. It takes ${rules[missing].expected}`);
}
