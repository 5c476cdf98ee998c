// Checks what programs pass to the direct calls, and converts it. `call` is the method's name, for messages.
import { invalidArgument } from '../errors/errors.js';
import { checkName } from '../kernel/storable.js';
import { describeInput, entriesOf, fromJs, type IntegerMode } from '../values/from-js.js';
import type { Value } from '../values/value.js';

/** Checks an id that a program has given to a call. */
export function idArgument(id: unknown, call: string): number {
  const number = typeof id === 'bigint' ? Number(id) : id;
  // Adding 0 turns -0 into 0.
  if (typeof number === 'number' && Number.isSafeInteger(number) && number >= 0) return number + 0;
  throw invalidArgument(`${call} takes an id, which is a whole number from 0 up, not ${describeInput(id)}`);
}

/** Checks a label that a program has given to a call. */
export function labelArgument(label: unknown, call: string): string {
  if (typeof label !== 'string')
    throw invalidArgument(`${call} takes a string as a label, not ${describeInput(label)}`);
  checkName(label, 'label');
  return label;
}

export function optionalLabel(label: unknown, call: string): string | undefined {
  return label === undefined ? undefined : labelArgument(label, call);
}

/** One label or several, without repeats. */
export function labelsArgument(labels: unknown, call: string): string[] {
  if (!Array.isArray(labels)) return [labelArgument(labels, call)];
  return [...new Set(Array.from(labels, (label) => labelArgument(label, call)))];
}

/** Properties to write. One that is `undefined` is left out. */
export function propertiesArgument(
  properties: unknown,
  integers: IntegerMode,
  call: string,
): Map<string, Value> {
  const map = new Map<string, Value>();
  if (properties === undefined) return map;
  for (const [key, value] of entriesOf(properties, `the properties of ${call}`)) {
    if (value !== undefined) map.set(key, fromJs(value, integers, `the property ${key}`));
  }
  return map;
}

/** Properties to match. One that is `undefined` matches nothing, as leaving it out would match everything. */
export function whereArgument(where: unknown, integers: IntegerMode, call: string): Map<string, Value> {
  const entries = where === undefined ? [] : entriesOf(where, `the properties to match in ${call}`);
  return new Map(entries.map(([key, value]) => [key, fromJs(value, integers, `the property ${key}`)]));
}
