import { brand } from '../../errors/brand.js';
import { SORT_KEY, Structured } from '../structured.js';
import { TYPE } from '../value.js';
import { checkDate, type DateFields, fromEpochDay, toEpochDay } from './calendar.js';
import { formatDate, readDate, unreadable } from './iso-text.js';

/**
 * A day of the calendar, with no time and no zone: what `date()` gives.
 *
 * @example
 * ```ts
 * await db.addVertex('Person', { born: LocalDate.parse('1984-10-11') });
 * ```
 */
export class LocalDate extends Structured {
  static {
    brand(this, 'LocalDate');
  }

  /** The year, from -999,999,999 to 999,999,999. */
  readonly year: number;
  /** The month, from 1 to 12. */
  readonly month: number;
  /** The day of the month, from 1. */
  readonly day: number;

  constructor(date: DateFields) {
    super();
    ({ year: this.year, month: this.month, day: this.day } = checkDate(date));
    Object.freeze(this);
  }

  /** Reads an ISO 8601 date: `2015-07-21`, `20150721`, `2015-W30-2`, `2015-Q3-21` or `2015-202`. */
  static parse(text: string): LocalDate {
    const day = readDate(text);
    if (day === undefined) throw unreadable(text, 'a date such as 2015-07-21');
    return new LocalDate(fromEpochDay(day));
  }

  /** @hidden */
  get [TYPE](): 'date' {
    return 'date';
  }

  /** @hidden */
  [SORT_KEY](): readonly number[] {
    return [toEpochDay(this)];
  }

  /** The openCypher form, such as `2015-07-21`. */
  toString(): string {
    return formatDate(this);
  }
}
