import { brand } from '../../errors/brand.js';
import { invalidArgument } from '../../errors/errors.js';
import { SORT_KEY, Structured } from '../structured.js';
import { TYPE } from '../value.js';
import { checkDate, type DateFields, fromEpochDay, toEpochDay } from './calendar.js';
import {
  checkOffset,
  checkTime,
  fromEpochMillis,
  fromNanoOfDay,
  type Moment,
  SECONDS_PER_DAY,
  shift,
  type TimeFields,
  toNanoOfDay,
} from './clock.js';
import { formatDate, formatOffset, formatTime, readDateTime, unreadable } from './iso-text.js';
import { offsetAt, readZone, toUtc, type Zone } from './time-zone.js';

const EXPECTED = 'a date and time such as 2015-07-21T21:40:32+02:00';
const ZONE_NAME = /^[A-Za-z][\w+/-]*$/;

/**
 * An instant, as the clocks of some zone show it: what `datetime()` gives, and what a `Date` is stored as.
 *
 * @example
 * ```ts
 * ZonedDateTime.parse('2015-07-21T21:40[Europe/Stockholm]').toDate(); // 2015-07-21T19:40:00.000Z
 * ```
 */
export class ZonedDateTime extends Structured {
  static {
    brand(this, 'ZonedDateTime');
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
  /** The seconds by which it is ahead of UTC. */
  readonly offsetSeconds: number;
  /** The IANA name of its zone, unless it has only an offset. */
  readonly timeZone: string | undefined;

  /** The offset fixes the instant, and is not compared with the rules of the zone. {@link parse} applies those. */
  constructor(date: DateFields, time: TimeFields, offsetSeconds: number, timeZone?: string) {
    super();
    ({ year: this.year, month: this.month, day: this.day } = checkDate(date));
    ({
      hour: this.hour,
      minute: this.minute,
      second: this.second,
      nanosecond: this.nanosecond,
    } = checkTime(time));
    this.offsetSeconds = checkOffset(offsetSeconds);
    if (timeZone !== undefined && (typeof timeZone !== 'string' || !ZONE_NAME.test(timeZone))) {
      throw unreadable(timeZone, 'the name of a time zone');
    }
    this.timeZone = timeZone;
    Object.freeze(this);
  }

  /**
   * Reads an ISO 8601 date and time with an offset, a zone in brackets, both, or neither (UTC):
   * `2015-07-21T21:40+02:00[Europe/Stockholm]`. An offset other than `Z` must be the one that the zone has then.
   */
  static parse(text: string): ZonedDateTime {
    const read = readDateTime(text);
    if (!read) throw unreadable(text, EXPECTED);
    const zone = read.zone === undefined ? (read.offset ?? 0) : readZone(read.zone);
    const result = inZone(toUtc(read, read.offset ?? zone), zone);
    if (read.offset !== undefined && read.offset !== result.offsetSeconds && !text.includes('Z[')) {
      const offsets = `${formatOffset(result.offsetSeconds)}, not ${formatOffset(read.offset)}`;
      throw invalidArgument(`At ${text}, the offset of that zone is ${offsets}`);
    }
    return result;
  }

  /** @hidden */
  get [TYPE](): 'datetime' {
    return 'datetime';
  }

  /** @hidden */
  [SORT_KEY](): readonly (number | string)[] {
    const { day, nano } = instantOf(this);
    return [day, nano, this.offsetSeconds, this.timeZone ?? ''];
  }

  /** The same instant, cut to milliseconds. Throws beyond the 275,000 years or so that a `Date` reaches. */
  toDate(): Date {
    const { day, nano } = instantOf(this);
    const date = new Date(day * SECONDS_PER_DAY * 1000 + Math.floor(nano / 1e6));
    if (Number.isNaN(date.getTime())) throw invalidArgument(`A Date cannot hold ${this.toString()}`);
    return date;
  }

  /** The openCypher form, such as `2015-07-21T21:40:32+02:00[Europe/Stockholm]`. */
  toString(): string {
    const zone = this.timeZone === undefined ? '' : `[${this.timeZone}]`;
    return `${formatDate(this)}T${formatTime(this)}${formatOffset(this.offsetSeconds)}${zone}`;
  }
}

/** Its moment in UTC. */
export function instantOf(value: ZonedDateTime): Moment {
  return shift({ day: toEpochDay(value), nano: toNanoOfDay(value) }, -value.offsetSeconds);
}

/** A moment of UTC as the clocks of a zone show it. */
export function inZone(utc: Moment, zone: Zone): ZonedDateTime {
  const offset = offsetAt(zone, utc);
  const { day, nano } = shift(utc, offset);
  const name = typeof zone === 'string' ? zone : undefined;
  return new ZonedDateTime(fromEpochDay(day), fromNanoOfDay(nano), offset, name);
}

/** Reads a stored value without the rules of its zone, which may have changed or be unknown here. */
export function restoreDateTime(text: string): ZonedDateTime {
  const read = readDateTime(text);
  if (read?.offset === undefined) throw unreadable(text, EXPECTED);
  return new ZonedDateTime(fromEpochDay(read.day), fromNanoOfDay(read.nano), read.offset, read.zone);
}

/** The date-time, in UTC, of a valid `Date`. */
export function fromDate(date: Date): ZonedDateTime {
  return inZone(fromEpochMillis(date.getTime()), 0);
}
