import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../../values/from-js.js';
import { floatValue, isInteger, isNumeric, toDouble } from '../../values/numbers.js';
import { parseTypeText, spellType, type TypeSyntax } from '../../values/type-syntax.js';
import { ALL_TYPES } from '../../values/value-types.js';
import { isList, typeOf, type Value } from '../../values/value.js';
import type { TypeSet } from './definition.js';

interface AllowedValues {
  readonly types: TypeSet;
  /** For a list, what its items may be. */
  readonly item?: AllowedValues;
}

/** A type as a program declares it for a procedure or function: `'LIST? OF INTEGER?'`. */
export interface DeclaredType extends AllowedValues {
  readonly text: string;
}

/** Null fits every type, so a `?` may be left out, and NOT NULL is refused. So are unions, and the items of a map. */
export function parseDeclaredType(text: unknown): DeclaredType {
  const refusal = (): Error => {
    const known = ALL_TYPES.filter((type) => type !== 'null').map(spellType);
    return invalidArgument(
      `Expected a type, not ${describeInput(text)}. The types are ANY, NUMBER, ${known.join(', ')}, and LIST OF a type`,
    );
  };
  const checked = (union: readonly TypeSyntax[]): AllowedValues => {
    const [{ types, items, nullable }] = union;
    if (union.length > 1 || nullable === false || types?.length === 0 || (items && types?.[0] !== 'list'))
      throw refusal();
    return { types: types ?? 'any', item: items && checked(items) };
  };
  if (typeof text !== 'string') throw refusal();
  return { text, ...checked(parseTypeText(text, refusal)) };
}

export function hasType(value: Value, types: TypeSet): boolean {
  return types === 'any' || value === null || types.includes(typeOf(value));
}

/** The value, with an integer made a float where only floats are taken; `undefined` if it does not fit. */
export function widened(value: Value, types: TypeSet): Value | undefined {
  if (hasType(value, types)) return value;
  return isInteger(value) && types.includes('float') ? floatValue(Number(value)) : undefined;
}

/** The value with its numbers as the type declares them; `undefined` if it does not fit. */
export function conformed(value: Value, { types, item }: AllowedValues): Value | undefined {
  if (item && isList(value)) {
    const items = value.map((entry) => conformed(entry, item));
    return items.every((entry) => entry !== undefined) ? items : undefined;
  }
  const whole = isNumeric(value) && Number.isSafeInteger(toDouble(value)) ? toDouble(value) + 0 : value;
  return widened(value, types) ?? (hasType(whole, types) ? whole : undefined);
}
