import { invalidArgument } from '../../errors/errors.js';
import { describeValue } from '../describe.js';
import { isInteger } from '../numbers.js';
import type { Value, ValueMap } from '../value.js';

/** The entries of a map that describes a value, under the names that the manual gives them. */
export type Fields<Name extends string> = ReadonlyMap<Name, Value>;

/** Matches the keys of a map with names, in any case, and refuses any other key. */
export function readFields<Name extends string>(map: ValueMap, names: readonly Name[]): Map<Name, Value> {
  const fields = new Map<Name, Value>();
  for (const [key, value] of map) {
    const lowered = key.toLowerCase();
    const name = names.find((candidate) => candidate.toLowerCase() === lowered);
    if (name === undefined) {
      throw invalidArgument(`There is no field ${JSON.stringify(key)}. The fields are ${names.join(', ')}`);
    }
    if (fields.has(name)) throw invalidArgument(`The field ${name} is given twice`);
    fields.set(name, value);
  }
  return fields;
}

export function wrongField(name: string, expected: string, value: Value): Error {
  return invalidArgument(`The field ${name} must be ${expected}, not ${describeValue(value)}`);
}

/** An integer beyond 2^53 comes out rounded, for a check of its range to refuse. */
export function integerField<Name extends string>(fields: Fields<Name>, name: Name): number | undefined {
  const value = fields.get(name);
  if (value === undefined) return undefined;
  if (!isInteger(value)) throw wrongField(name, 'an integer', value);
  return Number(value);
}
