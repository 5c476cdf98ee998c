import { brand } from '../../errors/brand.js';
import { SORT_KEY, Structured } from '../structured.js';
import { TYPE } from '../value.js';
import { checkTime, fromNanoOfDay, type TimeFields, toNanoOfDay } from './clock.js';
import { formatTime, readTime, unreadable } from './iso-text.js';

/**
 * A time of day with no zone: what `localtime()` gives.
 *
 * @example
 * ```ts
 * await db.addVertex('Shop', { opens: LocalTime.parse('09:30') });
 * ```
 */
export class LocalTime extends Structured {
  static {
    brand(this, 'LocalTime');
  }

  /** The hour, from 0 to 23. */
  readonly hour: number;
  /** The minute, from 0 to 59. */
  readonly minute: number;
  /** The second, from 0 to 59. */
  readonly second: number;
  /** The nanoseconds past that second. */
  readonly nanosecond: number;

  constructor(time: TimeFields) {
    super();
    ({
      hour: this.hour,
      minute: this.minute,
      second: this.second,
      nanosecond: this.nanosecond,
    } = checkTime(time));
    Object.freeze(this);
  }

  /** Reads an ISO 8601 time with no offset: `21:40:32.142`, `214032` or `21:40`. */
  static parse(text: string): LocalTime {
    const time = readTime(text);
    if (!time || time.offset !== undefined || time.zone !== undefined) {
      throw unreadable(text, 'a time with no zone, such as 21:40:32');
    }
    return new LocalTime(fromNanoOfDay(time.nano));
  }

  /** @hidden */
  get [TYPE](): 'localtime' {
    return 'localtime';
  }

  /** @hidden */
  [SORT_KEY](): readonly number[] {
    return [toNanoOfDay(this)];
  }

  /** The openCypher form, such as `21:40:32.142`. */
  toString(): string {
    return formatTime(this);
  }
}
