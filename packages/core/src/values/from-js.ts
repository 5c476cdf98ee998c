import { invalidArgument, LimitError } from '../errors/errors.js';
import { describeInput, isPlainObject } from './describe-input.js';
import { Edge, Path, Vertex } from './elements.js';
import { Float } from './float.js';
import { fitsInteger, floatValue, integerValue } from './numbers.js';
import { EdgeRef, PathRef, VertexRef } from './references.js';
import { Structured } from './structured.js';
import { fromDate } from './temporal/zoned-date-time.js';
import type { Value } from './value.js';

export { describeInput, isPlainObject };

/**
 * How integers appear in JavaScript. With `'number'`, a safe integer is a `number` and any other a
 * `bigint`. With `'bigint'`, every integer is a `bigint` and every `number` a float, in both directions.
 */
export type IntegerMode = 'number' | 'bigint';

/** How deeply lists and maps may lie inside each other in a parameter or a property. */
export const MAX_VALUE_DEPTH = 200;

/**
 * Copies a program's value into the engine's form. `undefined` is null.
 * @param name - What to call the value in an error, such as `parameter $age`.
 */
export function fromJs(input: unknown, integers: IntegerMode, name: string, depth = 0): Value {
  switch (typeof input) {
    case 'number':
      return integers === 'bigint' ? floatValue(input) : input;
    case 'string':
    case 'boolean':
      return input;
    case 'undefined':
      return null;
    case 'bigint':
      if (!fitsInteger(input))
        throw invalidArgument(`The integer ${input} in ${name} does not fit in 64 bits`);
      return integerValue(input);
    case 'object':
      return input === null ? null : fromObject(input, integers, name, depth);
    default:
      throw invalidArgument(`A graph cannot hold the ${typeof input} in ${name}`);
  }
}

function fromObject(input: object, integers: IntegerMode, name: string, depth: number): Value {
  if (depth >= MAX_VALUE_DEPTH) {
    const message = `The value of ${name} contains itself, or is nested more than ${MAX_VALUE_DEPTH} deep`;
    throw new LimitError('TOO_DEEP', message);
  }
  if (Array.isArray(input)) return Array.from(input, (item) => fromJs(item, integers, name, depth + 1));
  if (isPlainObject(input) || input instanceof Map) {
    const map = new Map<string, Value>();
    for (const [key, item] of entriesOf(input, name)) {
      if (item !== undefined) map.set(key, fromJs(item, integers, name, depth + 1));
    }
    return map;
  }
  if (input instanceof Float) return floatValue(input.value);
  if (input instanceof Structured) return input;
  if (input instanceof Uint8Array) return new Uint8Array(input);
  if (input instanceof Float32Array) return new Float32Array(input);
  if (input instanceof Vertex) return new VertexRef(input.id);
  if (input instanceof Edge) return new EdgeRef(input.id);
  if (input instanceof Path) {
    return new PathRef(
      input.vertices.map(({ id }) => id),
      input.edges.map(({ id }) => id),
    );
  }
  if (input instanceof Date) {
    if (Number.isNaN(input.getTime())) throw invalidArgument(`The Date in ${name} is invalid`);
    return fromDate(input);
  }
  throw invalidArgument(`A graph cannot hold ${describeInput(input)}, as in ${name}`);
}

/** The entries of a plain object, or of a `Map` with strings as keys. */
export function entriesOf(input: unknown, name: string): [string, unknown][] {
  if (isPlainObject(input)) return Object.entries(input);
  if (!(input instanceof Map))
    throw invalidArgument(`Expected an object as ${name}, not ${describeInput(input)}`);
  return Array.from(input as Map<unknown, unknown>, ([key, item]) => {
    if (typeof key === 'string') return [key, item];
    throw invalidArgument(`The keys of the Map in ${name} must be strings, not ${describeInput(key)}`);
  });
}
