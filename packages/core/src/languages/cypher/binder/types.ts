import type { TypeSet } from '../../../engine/functions/definition.js';
import type { Expression } from '../../../engine/ir/expression.js';
import { isList, typeOf, type Value, type ValueType } from '../../../values/value.js';

/** What is known of a value before the query runs. An empty set means that it can only be null. */
export interface StaticType {
  readonly set: TypeSet;
  /** Of a list, what its items may be. */
  readonly items?: TypeSet;
}

export type Typed = Expression & { readonly type: StaticType };

export const ANY: StaticType = { set: 'any' };
export const BOOLEAN: StaticType = { set: ['boolean'] };
export const INTEGER: StaticType = { set: ['integer'] };
export const MAP: StaticType = { set: ['map'] };
export const VERTEX: StaticType = { set: ['vertex'] };
export const EDGE: StaticType = { set: ['edge'] };
export const PATH: StaticType = { set: ['path'] };

export const NUMBERS: readonly ValueType[] = ['integer', 'float'];
export const INSTANTS: readonly ValueType[] = ['date', 'time', 'localtime', 'datetime', 'localdatetime'];
export const ELEMENTS: readonly ValueType[] = ['vertex', 'edge'];
export const MAP_LIKE: readonly ValueType[] = ['map', 'vertex', 'edge'];
export const LIST_LIKE: readonly ValueType[] = ['list', 'vector', 'bytes'];

export function listOf(items: TypeSet): StaticType {
  return { set: ['list'], items };
}

export function itemOf(list: StaticType): StaticType {
  return { set: list.items ?? 'any' };
}

export function typeOfValue(value: Value): StaticType {
  if (value === null) return { set: [] };
  if (!isList(value)) return { set: [typeOf(value)] };
  const items = new Set<ValueType>();
  for (const item of value) if (item !== null) items.add(typeOf(item));
  return listOf([...items]);
}

export function unionOf(types: readonly StaticType[]): TypeSet {
  const union = new Set<ValueType>();
  for (const { set } of types) {
    if (set === 'any') return 'any';
    for (const type of set) union.add(type);
  }
  return [...union];
}

/** Whether a value of this type may be one of `wanted`, or null. */
export function mayBe({ set }: StaticType, wanted: TypeSet): boolean {
  return set === 'any' || wanted === 'any' || set.length === 0 || set.some((type) => wanted.includes(type));
}

/** Whether it is one of `wanted` whenever it is not null. */
export function mustBe({ set }: StaticType, wanted: readonly ValueType[]): boolean {
  return set !== 'any' && set.length > 0 && set.every((type) => wanted.includes(type));
}

/** `an integer, a float or a string` */
export function describeTypes(set: TypeSet): string {
  if (set === 'any') return 'any value';
  const names = set.map((type) =>
    type === 'bytes' ? type : `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`,
  );
  const last = names.pop() ?? 'null';
  return names.length === 0 ? last : `${names.join(', ')} or ${last}`;
}
