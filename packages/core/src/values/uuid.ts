import { brand } from '../errors/brand.js';
import { invalidArgument } from '../errors/errors.js';
import { describeInput } from './describe-input.js';
import { SORT_KEY, Structured } from './structured.js';
import { TYPE } from './value.js';

const FORM = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/**
 * A universally unique identifier: what Gremlin's `UUID()` gives. It is not equal to the string of its digits.
 *
 * @example
 * ```ts
 * await db.g.addV('Order').property('key', new Uuid(crypto.randomUUID())).iterate();
 * ```
 */
export class Uuid extends Structured {
  static {
    brand(this, 'Uuid');
  }

  /** Its 36 characters, in lower case. */
  readonly text: string;

  constructor(text: string) {
    super();
    if (typeof text !== 'string' || !FORM.test(text)) {
      throw invalidArgument(
        `Expected a UUID, with 8-4-4-4-12 hexadecimal digits, not ${describeInput(text)}`,
      );
    }
    this.text = text.toLowerCase();
    Object.freeze(this);
  }

  /** @hidden */
  get [TYPE](): 'uuid' {
    return 'uuid';
  }

  /** @hidden */
  [SORT_KEY](): readonly string[] {
    return [this.text];
  }

  /** Its 36 characters. */
  toString(): string {
    return this.text;
  }
}

/** A UUID of version 4. Browsers have `crypto.randomUUID` on secure pages only. */
export function randomUuidText(): string {
  if ('randomUUID' in (crypto as object)) return crypto.randomUUID();
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = 0x40 | (bytes[6] & 0x0f);
  bytes[8] = 0x80 | (bytes[8] & 0x3f);
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
