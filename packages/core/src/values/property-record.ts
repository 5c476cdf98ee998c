import type { Value, ValueMap } from './value.js';

/**
 * The properties of one vertex or edge, in the order in which they were added. No key is there twice, and
 * no value is null. Records are never changed, so many of them may share one array of keys.
 */
export interface PropertyRecord {
  /** The names of the properties. */
  readonly keys: readonly string[];
  /** The value for each key. */
  readonly values: readonly Value[];
}

/** The record of an element that has no properties. */
export const NO_PROPERTIES: PropertyRecord = { keys: [], values: [] };

/** The value of one property, or null. */
export function propertyOf(record: PropertyRecord, key: string): Value {
  const position = record.keys.indexOf(key);
  return position < 0 ? null : record.values[position];
}

/** Makes a record of the values that are not null. It shares `keys` if that is all of them. */
export function recordOf(keys: readonly string[], values: readonly Value[]): PropertyRecord {
  if (!values.includes(null)) return { keys, values };
  return {
    keys: keys.filter((_, i) => values[i] !== null),
    values: values.filter((value) => value !== null),
  };
}

/** A map as the properties of an element. */
export function mapToRecord(map: ValueMap): PropertyRecord {
  return recordOf([...map.keys()], [...map.values()]);
}

/** The properties of an element as a new map. */
export function recordToMap({ keys, values }: PropertyRecord): Map<string, Value> {
  const map = new Map<string, Value>();
  for (let i = 0; i < keys.length; i++) map.set(keys[i], values[i]);
  return map;
}

/** Lays changes over a record. A null removes its key, and keys that stay keep their places. */
export function patchRecord(record: PropertyRecord, changes: ValueMap): PropertyRecord {
  let keys = record.keys;
  const values = record.values.slice();
  const added: string[] = [];
  for (const [key, value] of changes) {
    const position = keys.indexOf(key);
    if (position >= 0) {
      values[position] = value;
    } else if (value !== null) {
      added.push(key);
      values.push(value);
    }
  }
  if (added.length > 0) keys = keys.concat(added);
  return recordOf(keys, values);
}

/** Whether two lists of labels or keys are the same, in the same order. */
export function sameNames(left: readonly string[], right: readonly string[]): boolean {
  if (left === right) return true;
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) {
    if (left[i] !== right[i]) return false;
  }
  return true;
}
