import { VertexRef } from '../../../values/references.js';
import { EdgeSet, Entry, isComposite, isList, type Item, Property, unfolded } from './item.js';

const BYTES_PER_MEMBER = 8;
const BYTES_PER_COLLECTION = 64;

/** From this weight on it is remembered. A side effect may have grown since, but only within the limit on memory. */
const HEAVY = 4096;
const weights = new WeakMap<object, number>();

/** A side effect can hold itself. */
const DEEPEST = 64;

/** Roughly the bytes that comparing or printing an item goes through. A part that it holds twice counts twice. */
export function weightOf(item: Item, depth = 0): number {
  if (typeof item === 'string') return item.length;
  if (typeof item !== 'object' || item instanceof VertexRef) return 0;
  if (!(isList(item) || isComposite(item)) || depth > DEEPEST) return 0;
  const known = weights.get(item);
  if (known !== undefined) return known;
  let weight = BYTES_PER_COLLECTION;
  if (item instanceof Entry || item instanceof Property) {
    weight += weightOf(item.key, depth + 1) + weightOf(item.value, depth + 1);
  } else if (item instanceof EdgeSet) {
    weight += BYTES_PER_MEMBER * item.edges.size;
  } else {
    const parts = unfolded(item);
    for (let i = 0; i < parts.length; i++) weight += BYTES_PER_MEMBER + weightOf(parts[i], depth + 1);
  }
  if (weight >= HEAVY) weights.set(item, weight);
  return weight;
}
