import { brand } from '../../errors/brand.js';
import { SORT_KEY, Structured } from '../structured.js';
import { TYPE } from '../value.js';
import {
  checkOffset,
  checkTime,
  fromNanoOfDay,
  NANOS_PER_SECOND,
  type TimeFields,
  toNanoOfDay,
} from './clock.js';
import { formatOffset, formatTime, readTime, unreadable } from './iso-text.js';

/**
 * A time of day with an offset from UTC: what `time()` gives.
 *
 * @example
 * ```ts
 * await db.addVertex('Call', { starts: ZonedTime.parse('09:30+01:00') });
 * ```
 */
export class ZonedTime extends Structured {
  static {
    brand(this, 'ZonedTime');
  }

  /** The hour, from 0 to 23. */
  readonly hour: number;
  /** The minute, from 0 to 59. */
  readonly minute: number;
  /** The second, from 0 to 59. */
  readonly second: number;
  /** The nanoseconds past that second. */
  readonly nanosecond: number;
  /** The seconds by which it is ahead of UTC. */
  readonly offsetSeconds: number;

  constructor(time: TimeFields, offsetSeconds: number) {
    super();
    ({
      hour: this.hour,
      minute: this.minute,
      second: this.second,
      nanosecond: this.nanosecond,
    } = checkTime(time));
    this.offsetSeconds = checkOffset(offsetSeconds);
    Object.freeze(this);
  }

  /** Reads an ISO 8601 time, such as `21:40:32+01:00`. Without an offset it is in UTC. */
  static parse(text: string): ZonedTime {
    const time = readTime(text);
    if (!time || time.zone !== undefined) throw unreadable(text, 'a time such as 21:40:32+01:00');
    return new ZonedTime(fromNanoOfDay(time.nano), time.offset ?? 0);
  }

  /** @hidden */
  get [TYPE](): 'time' {
    return 'time';
  }

  /** @hidden */
  [SORT_KEY](): readonly number[] {
    return [toNanoOfDay(this) - this.offsetSeconds * NANOS_PER_SECOND, this.offsetSeconds];
  }

  /** The openCypher form, such as `21:40:32+01:00`. */
  toString(): string {
    return formatTime(this) + formatOffset(this.offsetSeconds);
  }
}
