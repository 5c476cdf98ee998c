import { EdgewiseError } from '../../../errors/errors.js';
import { sizeOf } from '../../../values/size.js';
import { isList as isValueList, isMap, type Value } from '../../../values/value.js';
import { Entry, isList, isScalar, type Item, ItemMap, ItemPath, ItemSet, type Scalar } from './item.js';
import { describeItem } from './text.js';

/** The item that stands for the value of a property. */
export function fromStored(value: Value): Item {
  if (typeof value !== 'object') return value;
  if (isValueList(value)) return value.map(fromStored);
  if (!isMap(value)) return value as Scalar;
  return new ItemMap(Array.from(value, ([key, part]) => new Entry(key, fromStored(part))));
}

/** The value that a property holds for an item. A set is stored as a list. */
export function toStored(item: Item, key: string): Value {
  if (isScalar(item)) return item;
  if (isList(item)) return item.map((member) => toStored(member, key));
  if (item instanceof ItemSet) return toStored(item.items(), key);
  const refusal = (what: string): Error =>
    new EdgewiseError('INVALID_PROPERTY', `The property ${JSON.stringify(key)} cannot hold ${what}`);
  if (!(item instanceof ItemMap)) throw refusal(describeItem(item));
  const map = new Map<string, Value>();
  for (const entry of item.entries()) {
    if (typeof entry.key !== 'string') throw refusal(`a map that has ${describeItem(entry.key)} as a key`);
    map.set(entry.key, toStored(entry.value, key));
  }
  return map;
}

const BYTES_PER_ENTRY = 120;

/** Roughly the bytes of heap that an item takes. The first member of a collection stands for all. */
export function sizeOfItem(item: Item): number {
  if (isScalar(item)) return sizeOf(item);
  if (isList(item)) return 32 + item.length * (8 + sizeOfItem(item[0] ?? null));
  if (item instanceof ItemPath) return 2 * sizeOfItem(item.objects);
  return BYTES_PER_ENTRY * (item instanceof ItemMap || item instanceof ItemSet ? 2 + item.size : 1);
}
