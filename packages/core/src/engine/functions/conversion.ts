import { showValue } from '../../values/describe.js';
import { formatFloat } from '../../values/float.js';
import {
  fitsInteger,
  floatValue,
  integerValue,
  isInteger,
  isNumeric,
  toDouble,
} from '../../values/numbers.js';
import { Structured } from '../../values/structured.js';
import { STRUCTURED_TYPES } from '../../values/value-types.js';
import type { Value, ValueList, ValueType } from '../../values/value.js';
import { itemsOf } from './access.js';
import { allocateList } from './allocation.js';
import type { ScalarFunction } from './definition.js';
import { checkedInteger } from './failures.js';
import { BOOLEAN, FLOAT, INTEGER, LIST, LIST_OR_VECTOR, NUMBER, scalar, STRING } from './signatures.js';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^(?:NaN|[+-]?Infinity)$/;
const PLAIN_DECIMAL = /^([+-]?\d+)(?:\.\d*)?$/;
const TOO_LARGE = 2n ** 64n;

/** What `toString()` gives, and null for a value that it does not take. */
export function textOf(value: Value): string | null {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean' || isInteger(value)) return String(value);
  if (isNumeric(value)) return formatFloat(toDouble(value));
  return value instanceof Structured ? value.toString() : null;
}

function booleanOf(value: Value): boolean | null {
  if (typeof value === 'boolean') return value;
  if (isInteger(value)) return value !== 0;
  const word = typeof value === 'string' ? value.trim().toLowerCase() : '';
  return word === 'true' || word === 'false' ? word === 'true' : null;
}

function doubleOf(value: Value): number | null {
  if (isNumeric(value)) return toDouble(value);
  const text = typeof value === 'string' ? value.trim() : '';
  return DECIMAL.test(text) || NOT_FINITE.test(text) ? Number(text) : null;
}

function floatOf(value: Value): Value {
  const double = doubleOf(value);
  return double === null ? null : floatValue(double);
}

/** The whole part of a value. A `bigint` here may not fit in 64 bits. */
function wholePartOf(value: Value): number | bigint | null {
  if (isInteger(value)) return value;
  if (typeof value === 'boolean') return Number(value);
  const double = doubleOf(value);
  if (double === null || Number.isNaN(double)) return null;
  if (Math.abs(double) >= TOO_LARGE) return TOO_LARGE;
  // The digits of a string may be more exact than its double.
  const digits = typeof value === 'string' ? PLAIN_DECIMAL.exec(value.trim())?.[1] : undefined;
  const whole = Math.trunc(digits === undefined ? double : Number(digits)) + 0;
  return Number.isSafeInteger(whole) ? whole : BigInt(digits ?? whole);
}

function integerOf(value: Value): Value {
  const whole = wholePartOf(value);
  return typeof whole === 'bigint' ? checkedInteger(whole, () => `toInteger(${showValue(value)})`) : whole;
}

function integerOrNull(value: Value): Value {
  const whole = wholePartOf(value);
  if (typeof whole !== 'bigint') return whole;
  return fitsInteger(whole) ? integerValue(whole) : null;
}

/** `toX` takes only some types, `toXOrNull` takes all, and `toXList` does the latter for each item. */
function conversions(
  name: string,
  takes: readonly ValueType[],
  returns: readonly ValueType[],
  orNull: (value: Value) => Value,
  strict = orNull,
): ScalarFunction[] {
  return [
    scalar(name, [takes], returns, ([value]) => strict(value)),
    scalar(`${name}OrNull`, ['any'], returns, ([value]) => orNull(value)),
    scalar<[ValueList | Float32Array]>(`${name}List`, [LIST_OR_VECTOR], LIST, ([list], context) => {
      allocateList(context, list.length);
      return itemsOf(list).map((item) => {
        if (typeof item === 'string') context.spend(item.length);
        return orNull(item);
      });
    }),
  ];
}

const PRINTABLE: readonly ValueType[] = [...STRING, ...BOOLEAN, ...NUMBER, ...STRUCTURED_TYPES];

export const CONVERSION_FUNCTIONS: readonly ScalarFunction[] = [
  ...conversions('toBoolean', [...BOOLEAN, ...STRING, ...INTEGER], BOOLEAN, booleanOf),
  ...conversions('toInteger', [...NUMBER, ...STRING, ...BOOLEAN], INTEGER, integerOrNull, integerOf),
  ...conversions('toFloat', [...NUMBER, ...STRING], FLOAT, floatOf),
  ...conversions('toString', PRINTABLE, STRING, textOf),
];
