import { Float } from './float.js';
import { isIntegerNumber, type Numeric, TYPE, type Value } from './value.js';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Whether a value is an integer or a float. */
export function isNumeric(value: Value): value is Numeric {
  if (typeof value !== 'object') return typeof value === 'number' || typeof value === 'bigint';
  return value !== null && TYPE in value && value[TYPE] === 'float';
}

export function isInteger(value: Value): value is number | bigint {
  return typeof value === 'number' ? isIntegerNumber(value) : typeof value === 'bigint';
}

/** Whether it fits in 64 bits, with its sign. */
export function fitsInteger(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** Gives the value that stands for a 64-bit integer. */
export function integerValue(value: bigint): number | bigint {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** Gives the value that stands for a float. */
export function floatValue(value: number): number | Float {
  return isIntegerNumber(value) ? new Float(value) : value;
}

/** The nearest double. */
export function toDouble(value: Numeric): number {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' ? Number(value) : value.value;
}

/** Compares exactly, also a large integer with a float. Gives NaN if either is NaN. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  const a = typeof left === 'object' ? left.value : left;
  const b = typeof right === 'object' ? right.value : right;
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : NaN;
}

/** As {@link compareNumbers}, with NaN after all other numbers. */
export function orderNumbers(left: Numeric, right: Numeric): number {
  const result = compareNumbers(left, right);
  if (!Number.isNaN(result)) return result;
  return Number(Number.isNaN(toDouble(left))) - Number(Number.isNaN(toDouble(right)));
}

/** The same for numbers that are equal, whatever their forms. */
export function numberKey(value: Numeric): number | bigint {
  if (typeof value !== 'bigint') return value.valueOf();
  const double = Number(value);
  return BigInt(double) === value ? double : value;
}

/** {@link numberKey} as text. */
export function numberIdentity(value: Numeric): string {
  const key = numberKey(value);
  return typeof key === 'bigint' ? `${key}n` : String(key);
}
