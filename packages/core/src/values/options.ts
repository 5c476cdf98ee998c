import { invalidArgument } from '../errors/errors.js';
import { describeInput } from './from-js.js';

/** What one option may be. */
export interface Rule {
  /** In words that can follow "takes". */
  readonly expected: string;
  /** Whether a value is one. */
  readonly test: (value: unknown) => boolean;
}

/** For an option that is true or false. */
export const BOOLEAN: Rule = { expected: 'true or false', test: (value) => typeof value === 'boolean' };
/** For an option that is a string. */
export const STRING: Rule = { expected: 'a string', test: (value) => typeof value === 'string' };
export const AMOUNT: Rule = {
  expected: 'a number from 0 up',
  test: (value) => typeof value === 'number' && value >= 0,
};
/** For an option that is an object. */
export const OBJECT: Rule = { expected: 'an object', test: isObject };
/** For an option that is checked where it is used. */
export const ANYTHING: Rule = { expected: 'anything', test: () => true };

/** For an option that is one of some strings. */
export function oneOf(...choices: readonly string[]): Rule {
  const quoted = choices.map((choice) => `'${choice}'`);
  return {
    expected: `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`,
    test: (value) => choices.includes(value as string),
  };
}

/**
 * Refuses options that are unknown or break their rules, as a misspelt one would otherwise do nothing.
 * @param owner - What takes the options, for the message.
 * @returns The options that are not `undefined`.
 */
export function checkOptions<Options extends object>(
  options: Options | undefined,
  rules: Readonly<Record<keyof Options, Rule>>,
  owner: string,
): Partial<Options> {
  const given: Partial<Options> = {};
  if (options === undefined) return given;
  if (!isObject(options))
    throw invalidArgument(`The options of ${owner} must be an object, not ${describeInput(options)}`);
  for (const name of Object.keys(options) as (keyof Options & string)[]) {
    const value = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw invalidArgument(
        `There is no option ${name} of ${owner}. There are: ${Object.keys(rules).join(', ')}`,
      );
    }
    if (!rules[name].test(value)) {
      throw invalidArgument(
        `The option ${name} of ${owner} takes ${rules[name].expected}, not ${describeInput(value)}`,
      );
    }
    given[name] = value;
  }
  return given;
}

/** Refuses an argument of a call that breaks its rule. */
export function checkArgument(value: unknown, { expected, test }: Rule, call: string): void {
  if (!test(value)) throw invalidArgument(`${call} takes ${expected}, not ${describeInput(value)}`);
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
