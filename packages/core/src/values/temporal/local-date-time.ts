import { brand } from '../../errors/brand.js';
import { SORT_KEY, Structured } from '../structured.js';
import { TYPE } from '../value.js';
import { checkDate, type DateFields, fromEpochDay, toEpochDay } from './calendar.js';
import { checkTime, fromNanoOfDay, type TimeFields, toNanoOfDay } from './clock.js';
import { formatDate, formatTime, readDateTime, unreadable } from './iso-text.js';

/**
 * A date and a time of day with no zone: what `localdatetime()` gives.
 *
 * @example
 * ```ts
 * await db.addVertex('Alarm', { rings: LocalDateTime.parse('2015-07-21T06:45') });
 * ```
 */
export class LocalDateTime extends Structured {
  static {
    brand(this, 'LocalDateTime');
  }

  /** The year, from -999,999,999 to 999,999,999. */
  readonly year: number;
  /** The month, from 1 to 12. */
  readonly month: number;
  /** The day of the month, from 1. */
  readonly day: number;
  /** The hour, from 0 to 23. */
  readonly hour: number;
  /** The minute, from 0 to 59. */
  readonly minute: number;
  /** The second, from 0 to 59. */
  readonly second: number;
  /** The nanoseconds past that second. */
  readonly nanosecond: number;

  constructor(date: DateFields, time: TimeFields) {
    super();
    ({ year: this.year, month: this.month, day: this.day } = checkDate(date));
    ({
      hour: this.hour,
      minute: this.minute,
      second: this.second,
      nanosecond: this.nanosecond,
    } = checkTime(time));
    Object.freeze(this);
  }

  /** Reads an ISO 8601 date and time with no offset, such as `2015-07-21T21:40`. A date alone is midnight. */
  static parse(text: string): LocalDateTime {
    const read = readDateTime(text);
    if (!read || read.offset !== undefined || read.zone !== undefined) {
      throw unreadable(text, 'a date and time with no zone, such as 2015-07-21T21:40:32');
    }
    return new LocalDateTime(fromEpochDay(read.day), fromNanoOfDay(read.nano));
  }

  /** @hidden */
  get [TYPE](): 'localdatetime' {
    return 'localdatetime';
  }

  /** @hidden */
  [SORT_KEY](): readonly number[] {
    return [toEpochDay(this), toNanoOfDay(this)];
  }

  /** The openCypher form, such as `2015-07-21T21:40:32`. */
  toString(): string {
    return `${formatDate(this)}T${formatTime(this)}`;
  }
}
