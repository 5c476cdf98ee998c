import { compareBytes } from './bytes.js';
import { compareNumbers, isNumeric, toDouble } from './numbers.js';
import type { EdgeRef, PathRef, VertexRef } from './references.js';
import { compareStrings } from './strings.js';
import { SORT_KEY, type Structured } from './structured.js';
import { type Numeric, typeOf, type Value, type ValueList, type ValueMap, type ValueType } from './value.js';

/** Where each type stands in ORDER BY. The gaps are for types to come, as indexes store these numbers. */
export const TYPE_RANK: Readonly<Record<ValueType, number>> = {
  map: 10,
  vertex: 20,
  edge: 30,
  list: 40,
  path: 50,
  bytes: 60,
  vector: 70,
  point: 80,
  datetime: 90,
  localdatetime: 100,
  date: 110,
  time: 120,
  localtime: 130,
  duration: 140,
  uuid: 145,
  string: 150,
  boolean: 160,
  integer: 170,
  float: 170,
  null: 250,
};

/** The types, beside numbers and lists, for which `<` has an answer. */
const COMPARABLE_TYPES: ReadonlySet<ValueType> = new Set<ValueType>([
  'string',
  'boolean',
  'datetime',
  'localdatetime',
  'date',
  'time',
  'localtime',
]);

/** The total order of ORDER BY: any two values have a place, NaN after all numbers, and null last. */
export function order(left: Value, right: Value): number {
  if (typeof left === 'number' && typeof right === 'number') return orderNumbers(left, right);
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  if (left === right) return 0;
  const type = typeOf(left);
  return TYPE_RANK[type] - TYPE_RANK[typeOf(right)] || orderWithin(type, left, right);
}

/**
 * What `<`, `<=`, `>` and `>=` compare with zero. Null if the values cannot be compared, and NaN,
 * for which all four are false, if a NaN decides.
 */
export function compare(left: Value, right: Value): number | null {
  if (isNumeric(left)) return isNumeric(right) ? compareNumbers(left, right) : null;
  const type = typeOf(left);
  if (type !== typeOf(right)) return null;
  if (type === 'list') return compareLists(left as ValueList, right as ValueList, compare);
  return COMPARABLE_TYPES.has(type) ? orderWithin(type, left, right) : null;
}

function orderWithin(type: ValueType, left: Value, right: Value): number {
  switch (type) {
    case 'null':
      return 0;
    case 'boolean':
      return Number(left) - Number(right);
    case 'integer':
    case 'float':
      return orderNumbers(left as Numeric, right as Numeric);
    case 'string':
      return compareStrings(left as string, right as string);
    case 'bytes':
      return compareBytes(left as Uint8Array, right as Uint8Array);
    case 'vertex':
    case 'edge':
      return (left as VertexRef | EdgeRef).id - (right as VertexRef | EdgeRef).id;
    default:
      return compareLists(partsOf(type, left), partsOf(type, right), order);
  }
}

/** What a value that has parts is ordered by. */
export function partsOf(type: ValueType, value: Value): ValueList {
  switch (type) {
    case 'list':
      return value as ValueList;
    case 'vector':
      return Array.from(value as Float32Array);
    case 'map':
      return [...(value as ValueMap)].sort(([a], [b]) => compareStrings(a, b)).flat();
    case 'path': {
      const { vertices, edges } = value as PathRef;
      return [vertices[0], ...edges.flatMap((edge, i) => [edge, vertices[i + 1]])];
    }
    default:
      return (value as Structured)[SORT_KEY]();
  }
}

function orderNumbers(left: Numeric, right: Numeric): number {
  const result = compareNumbers(left, right);
  if (!Number.isNaN(result)) return result;
  return Number(Number.isNaN(toDouble(left))) - Number(Number.isNaN(toDouble(right)));
}

function compareLists<Result extends number | null>(
  left: ValueList,
  right: ValueList,
  compareItems: (left: Value, right: Value) => Result,
): Result | number {
  const length = Math.min(left.length, right.length);
  for (let i = 0; i < length; i++) {
    const result = compareItems(left[i], right[i]);
    if (result !== 0) return result;
  }
  return left.length - right.length;
}
