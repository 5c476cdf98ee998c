import type { GroupKey } from '../../../values/equality.js';
import { compareNumbers, isNumeric } from '../../../values/numbers.js';
import { compare, order } from '../../../values/ordering.js';
import { VertexRef } from '../../../values/references.js';
import type { Numeric } from '../../../values/value.js';
import { Token } from '../builder/tokens.js';
import { isList, isScalar, type Item, type ItemList, ItemSet, keyOf, unfolded } from './item.js';
import { rankOf, typeOfItem } from './types.js';

/** A list up to this long is searched from end to end. */
const SHORT_LIST = 16;

/** The keys of long lists. A list that a side effect holds may grow, but never changes otherwise. */
const keysOfLists = new WeakMap<ItemList, { length: number; readonly keys: Set<GroupKey> }>();

export function isNumber(item: Item): item is Numeric {
  return isScalar(item) && isNumeric(item);
}

/** Gremlin's equality: null equals null, 1 equals 1.0, and NaN equals nothing. */
export function areEqual(left: Item, right: Item): boolean {
  if (typeof left !== 'object' && typeof left === typeof right) return left === right;
  if (left instanceof VertexRef) return right instanceof VertexRef && left.id === right.id;
  if (isNumber(left)) return isNumber(right) && compareNumbers(left, right) === 0;
  return keyOf(left) === keyOf(right);
}

/** What `lt`, `lte`, `gt` and `gte` compare with zero. NaN if the items cannot be compared. */
export function compareItems(left: Item, right: Item): number {
  if (isList(left) && isList(right)) return compareLists(left, right, compareItems);
  const result = isScalar(left) && isScalar(right) ? compare(left, right) : null;
  if (result !== null) return result;
  return typeOfItem(left) === typeOfItem(right) ? orderItems(left, right) : NaN;
}

/** The total order of `order()`. */
export function orderItems(left: Item, right: Item): number {
  if (typeof left !== 'object' && typeof left === typeof right) return order(left, right as typeof left);
  const difference = rankOf(left) - rankOf(right);
  if (difference !== 0) return difference;
  const a = left instanceof Token ? left.name : left;
  const b = right instanceof Token ? right.name : right;
  return isScalar(a) && isScalar(b) ? order(a, b) : compareLists(partsOf(a), partsOf(b), orderItems);
}

export function contains(collection: ItemList | ItemSet, item: Item): boolean {
  if (typeof item === 'number' && Number.isNaN(item)) return false;
  if (collection instanceof ItemSet) return collection.has(item);
  if (collection.length <= SHORT_LIST) return collection.some((member) => areEqual(member, item));
  let known = keysOfLists.get(collection);
  if (!known) keysOfLists.set(collection, (known = { length: 0, keys: new Set() }));
  while (known.length < collection.length) known.keys.add(keyOf(collection[known.length++]));
  return known.keys.has(keyOf(item));
}

function partsOf(item: Item): ItemList {
  if (isScalar(item) || item instanceof Token) return [item];
  if (isList(item)) return item;
  switch (item.kind) {
    case 'map':
    case 'set':
      return unfolded(item).toSorted(orderItems);
    case 'entry':
      return [item.key, item.value];
    case 'property':
      return item.element instanceof VertexRef ? [0, item.element, item.key] : [1, item.key, item.value];
    case 'path':
      return item.objects;
    case 'subgraph':
      return [...item.edges];
  }
}

function compareLists(left: ItemList, right: ItemList, by: (left: Item, right: Item) => number): number {
  for (let i = 0; i < left.length && i < right.length; i++) {
    const result = by(left[i], right[i]);
    if (result !== 0) return result;
  }
  return left.length - right.length;
}
