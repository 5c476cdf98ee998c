import { SchemaError } from '../../errors/errors.js';
import { MAX_VALUE_DEPTH } from '../../values/from-js.js';
import { floatValue, isInteger } from '../../values/numbers.js';
import { parseTypeText, type TypeSyntax } from '../../values/type-syntax.js';
import { ALL_TYPES, isStorable, VALUE_TYPES } from '../../values/value-types.js';
import { isList, isMap, typeOf, type Value, type ValueType } from '../../values/value.js';

/**
 * The values that a property may have: those that fit one of these options.
 * @experimental
 */
export type PropertyType = readonly {
  /** The type of the value. */
  readonly name: ValueType | 'any';
  /** For a list or a map, what each of its items must be. Anything, if absent. */
  readonly items?: PropertyType;
}[];

/** In the order in which a stored union has them. */
const NAMES: readonly PropertyType[number]['name'][] = [
  'any',
  ...ALL_TYPES.filter(isStorable).sort((a, b) => VALUE_TYPES[a].catalogOrder - VALUE_TYPES[b].catalogOrder),
];

/** Reads a type such as `integer | list<string>`, in any case. `number` is short for `integer | float`. */
export function parsePropertyType(text: string): PropertyType {
  const refusal = (): SchemaError =>
    new SchemaError(
      'INVALID_SCHEMA',
      `${JSON.stringify(text)} is not a type that a property can have. The types are number, ` +
        `${NAMES.join(', ')}, list<…> and map<…>, and several joined by |`,
    );

  const optionsOf = ({ types, items, nullable }: TypeSyntax): PropertyType => {
    // Null fits only where it is listed, and whether a property may be absent is not a part of its type.
    if (nullable !== undefined || types?.every(isStorable) === false) throw refusal();
    if (!types) return [{ name: 'any' }];
    if (types.length === 0) return [{ name: 'null' }];
    return types.map((name) => (items ? { name, items: items.flatMap(optionsOf) } : { name }));
  };
  return parseTypeText(text, refusal, MAX_VALUE_DEPTH + 1).flatMap(optionsOf);
}

/** Writes a type in the one form that all its spellings share. */
export function formatPropertyType(type: PropertyType): string {
  if (type.some(({ name }) => name === 'any')) return 'any';
  const options = type
    .toSorted((a, b) => NAMES.indexOf(a.name) - NAMES.indexOf(b.name))
    .map(({ name, items }) => {
      const inner = items ? formatPropertyType(items) : 'any';
      return inner === 'any' ? name : `${name}<${inner}>`;
    });
  return [...new Set(options)].join(' | ');
}

/** @param lenient - Lets an integer pass for a float. */
export function fits(value: Value, type: PropertyType, lenient: boolean): boolean {
  const actual = typeOf(value);
  for (const { name, items } of type) {
    if (name === 'any' || (lenient && name === 'float' && actual === 'integer')) return true;
    if (name === actual && (!items || itemsOf(value).every((item) => fits(item, items, lenient))))
      return true;
  }
  return false;
}

export function mentionsFloat(type: PropertyType): boolean {
  return type.some(({ name, items }) => name === 'float' || (items !== undefined && mentionsFloat(items)));
}

/** Makes floats of integers where the type asks for floats, as JavaScript cannot tell 2.0 from 2. */
export function withFloats(value: Value, type: PropertyType): Value {
  if (fits(value, type, false)) return value;
  const option = type.find((candidate) => fits(value, [candidate], true));
  if (!option) return value;
  if (isInteger(value)) return BigInt(Number(value)) === BigInt(value) ? floatValue(Number(value)) : value;
  const convert = (item: Value): Value => withFloats(item, option.items ?? []);
  if (isMap(value)) return new Map(Array.from(value, ([key, item]) => [key, convert(item)]));
  return itemsOf(value).map(convert);
}

function itemsOf(value: Value): readonly Value[] {
  if (isMap(value)) return [...value.values()];
  return isList(value) ? value : [];
}
