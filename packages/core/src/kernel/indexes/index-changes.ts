import { propertyOf } from '../../values/property-record.js';
import type { Value } from '../../values/value.js';
import type { Changes, ElementStates } from '../changes.js';
import type { Index } from './definition.js';

/**
 * What a write means to an index for one element. Each side has a value for every key of the index, which is
 * null where the element lacks the property.
 * @experimental
 */
export interface IndexChange {
  /** The id of the element. */
  readonly id: number;
  /** Absent if the element is new, or had none of the index's labels. */
  readonly before: readonly Value[] | undefined;
  /** Absent if the element is gone, or now has none of the index's labels. */
  readonly after: readonly Value[] | undefined;
}

/** The part of a write that concerns an index. */
export function changesFor(index: Index, { kind, ids, before, after }: Changes): IndexChange[] {
  const changes: IndexChange[] = [];
  if (kind !== index.kind) return changes;
  for (let i = 0; i < ids.length; i++) {
    const old = before && valuesIn(index, before, i);
    const next = after && valuesIn(index, after, i);
    const isSame = old && next ? old.every((value, k) => Object.is(value, next[k])) : old === next;
    if (!isSame) changes.push({ id: ids[i], before: old, after: next });
  }
  return changes;
}

function valuesIn({ covers, keys }: Index, states: ElementStates, position: number): Value[] | undefined {
  for (const label of states.labels[position]) {
    if (covers.has(label)) return keys.map((key) => propertyOf(states.properties[position], key));
  }
  return undefined;
}
