import { EdgewiseError, invalidArgument, LimitError } from '../errors/errors.js';
import { describeValue } from '../values/describe.js';
import { MAX_VALUE_DEPTH } from '../values/from-js.js';
import { TYPE_RANK } from '../values/ordering.js';
import type { PropertyRecord } from '../values/property-record.js';
import { isStorable } from '../values/value-types.js';
import { isList, isMap, typeOf, type Value } from '../values/value.js';

/** Refuses a label or key that UTF-8 cannot hold. */
export function checkName(name: string, what: 'label' | 'property key'): void {
  if (name.isWellFormed()) return;
  throw invalidArgument(
    `The ${what} ${JSON.stringify(name)} is not well-formed text: it has half of a surrogate pair`,
  );
}

export function checkLabels(lists: readonly (readonly string[])[]): void {
  lists.forEach((labels, i) => {
    if (i === 0 || labels !== lists[i - 1]) for (const label of labels) checkName(label, 'label');
  });
}

/** Refuses what no property can hold. Without `nested`, that is all that openCypher cannot store. */
export function checkRecords(records: readonly PropertyRecord[], nested: boolean): void {
  let checkedKeys: readonly string[] | undefined;
  for (const { keys, values } of records) {
    if (keys !== checkedKeys) for (const key of (checkedKeys = keys)) checkName(key, 'property key');
    for (let i = 0; i < values.length; i++) {
      if (typeof values[i] !== 'object') continue;
      checkValue(keys[i], values[i], 0);
      if (!nested) checkFlat(keys[i], values[i]);
    }
  }
}

function checkValue(key: string, value: Value, depth: number): void {
  if (typeof value !== 'object') return;
  if (!isStorable(typeOf(value))) throw refusal(key, describeValue(value));
  if (!isList(value) && !isMap(value)) return;
  if (depth >= MAX_VALUE_DEPTH) {
    throw new LimitError(
      'TOO_DEEP',
      `The property ${JSON.stringify(key)} is nested more than ${MAX_VALUE_DEPTH} deep`,
    );
  }
  for (const item of value.values()) checkValue(key, item, depth + 1);
}

function checkFlat(key: string, value: Value): void {
  const rankOf = (item: Value): number => TYPE_RANK[typeOf(item)];
  const isFlat = isList(value)
    ? value.every(
        (item) => item !== null && !isList(item) && !isMap(item) && rankOf(item) === rankOf(value[0]),
      )
    : !isMap(value);
  if (isFlat) return;
  const rule =
    'with nestedProperties off, a property is a single value or a list of single values of one type';
  throw refusal(key, `${describeValue(value)}: ${rule}`);
}

function refusal(key: string, what: string): EdgewiseError {
  return new EdgewiseError('INVALID_PROPERTY', `The property ${JSON.stringify(key)} cannot hold ${what}`);
}
