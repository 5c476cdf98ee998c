import { brand } from '../errors/brand.js';
import { invalidArgument } from '../errors/errors.js';
import { TYPE } from './value.js';

/** A number that is to be a float even if it is whole. Made by {@link float}. */
export class Float {
  static {
    brand(this, 'Float');
  }

  /** The number. */
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }

  /** @hidden */
  get [TYPE](): 'float' {
    return 'float';
  }

  /** The number, so that arithmetic works on it. */
  valueOf(): number {
    return this.value;
  }

  /** The openCypher form, such as `2.0`. */
  toString(): string {
    return formatFloat(this.value);
  }

  /** The number. */
  toJSON(): number {
    return this.value;
  }
}

/**
 * Marks a number as a float. Without it, a whole number is written as an integer.
 *
 * @example
 * ```ts
 * await db.query('RETURN 5 / $n AS half', { n: float(2) }); // 2.5, where a plain 2 gives 2
 * ```
 */
export function float(value: number): Float {
  if (typeof value !== 'number') throw invalidArgument(`float() takes a number, not a ${typeof value}`);
  return new Float(value);
}

/** Writes a float so that it cannot be read as an integer. */
export function formatFloat(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  const text = String(value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}
