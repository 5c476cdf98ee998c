import { brand, sharedSymbol } from '../errors/brand.js';
import type { StructuredType } from './value-types.js';
import { TYPE } from './value.js';

/** The key of the method that orders structured values. */
export const SORT_KEY = sharedSymbol('edgewise.sortKey');

/** The key of the method that Node's `console.log` calls. */
const INSPECT = sharedSymbol('nodejs.util.inspect.custom');

/** The base of dates, times, durations and points. They cannot be changed, and look the same inside and out. */
export abstract class Structured {
  static {
    brand(this, 'Structured');
  }

  /** @hidden */
  abstract get [TYPE](): StructuredType;

  /**
   * Values of one type are ordered by these parts, the first deciding first, and are equal if all are.
   * @hidden
   */
  abstract [SORT_KEY](): readonly (number | bigint | string)[];

  /** The openCypher form, which loses nothing. */
  abstract toString(): string;

  /** The openCypher form. */
  toJSON(): unknown {
    return this.toString();
  }

  /** @hidden */
  [INSPECT](): string {
    return this[TYPE] === 'point' ? this.toString() : `${this[TYPE]}('${this.toString()}')`;
  }
}
