import { toBinaryString } from './bytes.js';
import { compareNumbers, isNumeric } from './numbers.js';
import type { EdgeRef, PathRef, VertexRef } from './references.js';
import { compareStrings } from './strings.js';
import { SORT_KEY, type Structured } from './structured.js';
import { isList, isMap, type Numeric, typeOf, type Value, type ValueList, type ValueMap } from './value.js';

/** openCypher's `=`: 1 equals 1.0, NaN equals nothing, and null means that it cannot be known. */
export function equals(left: Value, right: Value): boolean | null {
  if (left === null || right === null) return null;
  if (typeof left === 'string' || typeof left === 'boolean') return left === right;
  if (isNumeric(left)) return isNumeric(right) && compareNumbers(left, right) === 0;
  if (isList(left)) return isList(right) && listsEqual(left, right);
  if (isMap(left)) return isMap(right) && mapsEqual(left, right);
  return typeOf(left) === typeOf(right) && serialize(left) === serialize(right);
}

function listsEqual(left: ValueList, right: ValueList): boolean | null {
  if (left.length !== right.length) return false;
  let result: boolean | null = true;
  for (let i = 0; i < left.length; i++) {
    const equal = equals(left[i], right[i]);
    if (equal === false) return false;
    if (equal === null) result = null;
  }
  return result;
}

function mapsEqual(left: ValueMap, right: ValueMap): boolean | null {
  const keys = [...left.keys()];
  if (left.size !== right.size || !keys.every((key) => right.has(key))) return false;
  return listsEqual(
    [...left.values()],
    keys.map((key) => right.get(key) ?? null),
  );
}

/** What {@link groupKey} gives: something that a `Map` or `Set` compares by value. */
export type GroupKey = null | boolean | number | bigint | string;

/**
 * Gives the same key to values that DISTINCT and grouping take as one. That is equality, except that
 * null is the same as null, and NaN as NaN.
 */
export function groupKey(value: Value): GroupKey {
  if (typeof value === 'string') return value.charCodeAt(0) === 0 ? `\0${value}` : value;
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return value;
  return isNumeric(value) ? numberKey(value) : `\0${serialize(value)}`;
}

function numberKey(value: Numeric): number | bigint {
  if (typeof value !== 'bigint') return value.valueOf();
  const double = Number(value);
  return BigInt(double) === value ? double : value;
}

function serialize(value: Value): string {
  const type = typeOf(value);
  switch (type) {
    case 'null':
    case 'boolean':
    case 'string':
      return JSON.stringify(value);
    case 'integer':
    case 'float': {
      const key = numberKey(value as Numeric);
      return typeof key === 'bigint' ? `${key}n` : String(key);
    }
    case 'list':
      return `[${(value as ValueList).map(serialize).join()}]`;
    case 'map': {
      const entries = [...(value as ValueMap)].sort(([a], [b]) => compareStrings(a, b));
      return `map${serialize(entries)}`;
    }
    case 'bytes':
      return `bytes${JSON.stringify(toBinaryString(value as Uint8Array))}`;
    case 'vector':
      return `vector(${(value as Float32Array).join()})`;
    case 'vertex':
    case 'edge':
      return `${type}${(value as VertexRef | EdgeRef).id}`;
    case 'path':
      return `path${serialize([(value as PathRef).vertices, (value as PathRef).edges])}`;
    default:
      return `${type}${serialize((value as Structured)[SORT_KEY]())}`;
  }
}
