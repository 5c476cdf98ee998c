import { compareNumbers, isNumeric, numberKey } from './numbers.js';
import { SHORT_STRING } from './strings.js';
import { entryOf } from './value-types.js';
import { isList, isMap, typeOf, type Value, type ValueList, type ValueMap } from './value.js';
import { UNMETERED, type WorkMeter } from './work-meter.js';

/** openCypher's `=`: 1 equals 1.0, NaN equals nothing, and null means that it cannot be known. */
export function equals(left: Value, right: Value): boolean | null {
  return meteredEquals(left, right, UNMETERED);
}

/** Values can share their parts, so comparing them can take far longer than making them did. */
export function meteredEquals(left: Value, right: Value, meter: WorkMeter): boolean | null {
  if (left === null || right === null) return null;
  if (typeof left === 'string' && left.length > SHORT_STRING) meter.spend(left.length);
  if (typeof left === 'string' || typeof left === 'boolean') return left === right;
  if (isNumeric(left)) return isNumeric(right) && compareNumbers(left, right) === 0;
  if (isList(left)) return isList(right) && listsEqual(left, right, meter);
  if (isMap(left)) return isMap(right) && mapsEqual(left, right, meter);
  if (ArrayBuffer.isView(left)) meter.spend(left.byteLength);
  return typeOf(left) === typeOf(right) && serialize(left) === serialize(right);
}

function listsEqual(left: ValueList, right: ValueList, meter: WorkMeter): boolean | null {
  if (left.length !== right.length) return false;
  meter.spend(left.length);
  let result: boolean | null = true;
  for (let i = 0; i < left.length; i++) {
    const equal = meteredEquals(left[i], right[i], meter);
    if (equal === false) return false;
    if (equal === null) result = null;
  }
  return result;
}

function mapsEqual(left: ValueMap, right: ValueMap, meter: WorkMeter): boolean | null {
  meter.spend(left.size);
  const keys = [...left.keys()];
  if (left.size !== right.size || !keys.every((key) => right.has(key))) return false;
  return listsEqual(
    [...left.values()],
    keys.map((key) => right.get(key) ?? null),
    meter,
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

function serialize(value: Value): string {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return JSON.stringify(value);
  if (isList(value)) return `[${value.map(serialize).join()}]`;
  const type = typeOf(value);
  const entry = entryOf(type);
  return entry.parts ? type + serialize(entry.parts(value)) : entry.identity(value);
}
