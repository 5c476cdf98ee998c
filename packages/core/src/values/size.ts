import type { PropertyRecord } from './property-record.js';
import { entryOf } from './value-types.js';
import { isList, isMap, typeOf, type Value, type ValueList } from './value.js';

/** How many items of a long list are measured. */
const SAMPLE = 64;

/** Values can share their parts, so without this, measuring one could take exponential time. */
const sizeOfNested = new WeakMap<object, number>();

/** Roughly the bytes of heap that a copy of a value would take, beside the pointer to it. */
export function sizeOf(value: Value): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
  if (typeof value === 'string') return 24 + 1.5 * value.length;
  if (typeof value === 'boolean' || value === null) return 0;
  if (isList(value) || isMap(value)) {
    const known = sizeOfNested.get(value);
    if (known !== undefined) return known;
    const items = isList(value) ? value : [...value.values()];
    const bytes = (isList(value) ? 0 : 150 + 32 * items.length) + sizeOfItems(items, false);
    if (items.length > SAMPLE || items.some(isContainer)) sizeOfNested.set(value, bytes);
    return bytes;
  }
  return entryOf(typeOf(value)).size?.(value) ?? 48;
}

export function sizeOfRecord(record: PropertyRecord): number {
  return 96 + sizeOfOwnValues(record);
}

function sizeOfOwnValues({ values }: PropertyRecord): number {
  let bytes = 0;
  for (const value of values) bytes += 8 + sizeOf(value);
  return bytes;
}

/** Roughly the bytes that copies of the values of some records would take. */
export function sizeOfValues(records: readonly (PropertyRecord | undefined)[]): number {
  let bytes = 0;
  for (const record of records) if (record) bytes += sizeOfOwnValues(record);
  return bytes;
}

/** Roughly the bytes that a column of values takes. A value that its rows share counts once. */
export function sizeOfColumn(column: ValueList): number {
  return sizeOfItems(column, true);
}

/** Roughly the bytes that a copy of each value of a column would take. */
export function sizeOfCopies(column: ValueList): number {
  return sizeOfItems(column, false);
}

export function isContainer(value: Value): boolean {
  return typeof value === 'object' && (isList(value) || isMap(value));
}

function sizeOfItems(items: ValueList, countsSharedOnce: boolean): number {
  const step = Math.ceil(items.length / SAMPLE);
  let sampled = 0;
  let shared = 0;
  let count = 0;
  for (let i = 0; i < items.length; i += step, count++) {
    const isShared = countsSharedOnce && (items[i] === items[i + 1] || (i > 0 && items[i] === items[i - 1]));
    if (!isShared) sampled += sizeOf(items[i]);
    else if (i === 0 || items[i] !== items[i - step]) shared += sizeOf(items[i]);
  }
  return 48 + 8 * items.length + shared + (count === 0 ? 0 : (sampled / count) * items.length);
}
