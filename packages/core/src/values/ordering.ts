import { compareNumbers, isNumeric, orderNumbers } from './numbers.js';
import { compareStrings, SHORT_STRING } from './strings.js';
import { ALL_TYPES, entryOf } from './value-types.js';
import { typeOf, type Value, type ValueList, type ValueType } from './value.js';
import { UNMETERED, type WorkMeter } from './work-meter.js';

/** Where each type stands in ORDER BY, and in index keys. */
export const TYPE_RANK = Object.fromEntries(ALL_TYPES.map((type) => [type, entryOf(type).rank])) as Readonly<
  Record<ValueType, number>
>;

/** The total order of ORDER BY: any two values have a place, NaN after all numbers, and null last. */
export function order(left: Value, right: Value, meter = UNMETERED): number {
  if (typeof left === 'number' && typeof right === 'number') return orderNumbers(left, right);
  if (typeof left === 'string' && typeof right === 'string') {
    if (left.length > SHORT_STRING) meter.spend(left.length);
    return compareStrings(left, right);
  }
  if (left === right) return 0;
  if (typeof left === 'boolean' && typeof right === 'boolean') return left ? 1 : -1;
  const type = typeOf(left);
  return TYPE_RANK[type] - TYPE_RANK[typeOf(right)] || orderWithin(type, left, right, meter);
}

/**
 * What `<`, `<=`, `>` and `>=` compare with zero. Null if the values cannot be compared, and NaN,
 * for which all four are false, if a NaN decides.
 */
export function compare(left: Value, right: Value, meter = UNMETERED): number | null {
  if (isNumeric(left)) return isNumeric(right) ? compareNumbers(left, right) : null;
  if (typeof left === 'string' || typeof left === 'boolean')
    return typeof left === typeof right ? order(left, right, meter) : null;
  const type = typeOf(left);
  if (type !== typeOf(right)) return null;
  if (type === 'list') return compareLists(left as ValueList, right as ValueList, compare, meter);
  return entryOf(type).isComparable ? orderWithin(type, left, right, meter) : null;
}

function orderWithin(type: ValueType, left: Value, right: Value, meter: WorkMeter): number {
  const entry = entryOf(type);
  return entry.parts
    ? compareLists(entry.parts(left), entry.parts(right), order, meter)
    : entry.order(left, right);
}

function compareLists<Result extends number | null>(
  left: ValueList,
  right: ValueList,
  compareItems: (left: Value, right: Value, meter: WorkMeter) => Result,
  meter: WorkMeter,
): Result | number {
  const length = Math.min(left.length, right.length);
  meter.spend(length);
  for (let i = 0; i < length; i++) {
    const result = compareItems(left[i], right[i], meter);
    if (result !== 0) return result;
  }
  return left.length - right.length;
}
