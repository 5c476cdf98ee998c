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
