import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../../values/from-js.js';
import { floatValue, isInteger, isNumeric, toDouble } from '../../values/numbers.js';
import { isList, typeOf, type Value } from '../../values/value.js';
import type { TypeSet } from './definition.js';

/** A type as a program declares it for a procedure or function: `'LIST? OF INTEGER?'`. */
export interface DeclaredType {
  readonly text: string;
  readonly types: TypeSet;
  /** For a list, the type of its items. */
  readonly item?: DeclaredType;
}

const TYPES: Readonly<Record<string, TypeSet>> = {
  ANY: 'any',
  BOOLEAN: ['boolean'],
  INTEGER: ['integer'],
  FLOAT: ['float'],
  NUMBER: ['integer', 'float'],
  STRING: ['string'],
  BYTES: ['bytes'],
  VECTOR: ['vector'],
  LIST: ['list'],
  MAP: ['map'],
  NODE: ['vertex'],
  RELATIONSHIP: ['edge'],
  PATH: ['path'],
  POINT: ['point'],
  DATE: ['date'],
  TIME: ['time'],
  LOCALTIME: ['localtime'],
  DATETIME: ['datetime'],
  LOCALDATETIME: ['localdatetime'],
  DURATION: ['duration'],
  UUID: ['uuid'],
};

/** Null fits every type, so a `?` may be left out. */
export function parseDeclaredType(text: unknown): DeclaredType {
  const match =
    typeof text === 'string' ? /^\s*(\w+)\??(?:\s+OF\s+(.+)|\s*<(.+)>\??)?\s*$/i.exec(text) : null;
  const name = match?.[1].toUpperCase() ?? '';
  const item = match?.[2] ?? match?.[3];
  if (!Object.hasOwn(TYPES, name) || (item !== undefined && name !== 'LIST')) {
    const known = Object.keys(TYPES).join(', ');
    throw invalidArgument(
      `Expected a type, not ${describeInput(text)}. The types are ${known}, and LIST OF a type`,
    );
  }
  return {
    text: String(text),
    types: TYPES[name],
    item: item === undefined ? undefined : parseDeclaredType(item),
  };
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
export function conformed(value: Value, { types, item }: DeclaredType): Value | undefined {
  if (item && isList(value)) {
    const items = value.map((entry) => conformed(entry, item));
    return items.every((entry) => entry !== undefined) ? items : undefined;
  }
  const whole = isNumeric(value) && Number.isSafeInteger(toDouble(value)) ? toDouble(value) + 0 : value;
  return widened(value, types) ?? (hasType(whole, types) ? whole : undefined);
}
