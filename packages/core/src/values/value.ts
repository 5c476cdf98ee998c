import { sharedSymbol } from '../errors/brand.js';
import type { Float } from './float.js';
import type { EdgeRef, PathRef, VertexRef } from './references.js';
import type { Structured } from './structured.js';
import type { ValueType } from './value-types.js';

/**
 * A value as the engine and the backends hold it. Values are never changed, and each has one form:
 *
 * - An integer is a `number` if it is safe, and a `bigint` only if it is not.
 * - A float is a `number`, unless it would pass for an integer: then it is a {@link Float}.
 * - A map is a `Map`, a list an array, and a vector a `Float32Array`.
 *
 * References to vertices, edges and paths exist in queries only, and never reach a backend.
 */
export type Value =
  | null
  | boolean
  | Numeric
  | string
  | Uint8Array
  | Float32Array
  | Structured
  | ValueList
  | ValueMap
  | VertexRef
  | EdgeRef
  | PathRef;

/** An integer or a float. */
export type Numeric = number | bigint | Float;
/** A list of values. */
export type ValueList = readonly Value[];
/** A map of values, in the order in which its keys were added. */
export type ValueMap = ReadonlyMap<string, Value>;

export type { ValueType };

/** The key under which the prototype of a value class holds its {@link ValueType}. */
export const TYPE = sharedSymbol('edgewise.type');

/** Gives the type of a value. */
export function typeOf(value: Value): ValueType {
  if (typeof value === 'number') return isIntegerNumber(value) ? 'integer' : 'float';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'integer';
  if (value === null) return 'null';
  if (isList(value)) return 'list';
  if (isMap(value)) return 'map';
  if (ArrayBuffer.isView(value)) return value.BYTES_PER_ELEMENT === 1 ? 'bytes' : 'vector';
  return value[TYPE];
}

/** Whether a `number` stands for an integer rather than a float. */
export function isIntegerNumber(value: number): boolean {
  return Number.isSafeInteger(value) && (value !== 0 || 1 / value > 0);
}

export function isList(value: Value): value is ValueList {
  return Array.isArray(value);
}

export function isMap(value: Value): value is ValueMap {
  return value instanceof Map;
}
