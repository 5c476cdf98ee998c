// Readers for the parts of a JSON item. Each throws a `BadElement` if the part has another shape.
import { showValue, type Value, type ValueList, type ValueMap } from '@edgewise/core/internal';
import { expected } from '../elements/element.js';

const NOTHING: ValueMap = new Map();

export function isObject(value: Value | undefined): value is ValueMap {
  return value instanceof Map;
}

export function isArray(value: Value | undefined): value is ValueList {
  return Array.isArray(value);
}

export function asObject(value: Value | undefined, what: string): ValueMap {
  if (isObject(value)) return value;
  throw expected(`${what} as an object`, value);
}

/** What is absent or null is empty. */
export function asOptionalObject(value: Value | undefined, what: string): ValueMap {
  return asObject(value ?? NOTHING, what);
}

/** What is absent or null is empty, and a single value is a list of one. */
export function asList(value: Value | undefined): ValueList {
  if (value === undefined || value === null) return [];
  return isArray(value) ? value : [value];
}

export function asLabels(value: Value | undefined): string[] {
  return asList(value).map((label) => {
    if (typeof label === 'string') return label;
    throw expected('a label as a string', label);
  });
}

export function asId(value: Value | undefined, what: string): Value {
  if (value === undefined || value === null) throw expected(what, value);
  return value;
}

/** Tells of the members of an element that its format does not have, and that are therefore lost. */
export function warnOfOthers(
  item: ValueMap,
  known: ReadonlySet<string>,
  warn: (message: string) => void,
): void {
  for (const key of item.keys()) {
    if (!known.has(key))
      warn(`The member ${showValue(key)} is no part of this file's format, and is passed over`);
  }
}

export function mapValues(map: ValueMap, change: (value: Value, key: string) => Value): Map<string, Value> {
  const changed = new Map<string, Value>();
  for (const [key, value] of map) changed.set(key, change(value, key));
  return changed;
}
