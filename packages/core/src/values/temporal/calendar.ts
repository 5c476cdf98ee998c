// The proleptic Gregorian calendar, with ISO weeks. Dates are counted in days from 1970-01-01.
import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../describe-input.js';

/** A day of the Gregorian calendar. */
export interface DateFields {
  /** The year, from -999,999,999 to 999,999,999. */
  readonly year: number;
  /** The month, from 1 to 12. */
  readonly month: number;
  /** The day of the month, from 1. */
  readonly day: number;
}

const MAX_YEAR = 999_999_999;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const LEAP_DAYS_BEFORE_1970 = 477;
export const DAYS_PER_400_YEARS = 146_097;

/** Gives back a field that is a whole number within its bounds, and throws otherwise. */
export function checkField(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value + 0;
  throw invalidArgument(`The ${name} must be an integer from ${min} to ${max}, not ${describeInput(value)}`);
}

export function checkYear(year: number): number {
  return checkField('year', year, -MAX_YEAR, MAX_YEAR);
}

export function checkDate({ year, month, day }: DateFields): DateFields {
  return {
    year: checkYear(year),
    month: checkField('month', month, 1, 12),
    day: checkField('day', day, 1, daysInMonth(year, month)),
  };
}

/** The remainder that has the sign of the divisor. */
export function floorMod(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

function daysBeforeMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return DAYS_BEFORE_MONTH[month - 1] + (leap && month > 2 ? 1 : 0);
}

export function daysInMonth(year: number, month: number): number {
  return daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);
}

export function startOfYear(year: number): number {
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return 365 * (year - 1970) + leapDays - LEAP_DAYS_BEFORE_1970;
}

export function startOfQuarter(year: number, quarter: number): number {
  return startOfYear(year) + daysBeforeMonth(year, 3 * quarter - 2);
}

/** The Monday of the week that holds 4 January. */
export function startOfWeekYear(year: number): number {
  const fourth = startOfYear(year) + 3;
  return fourth - dayOfWeek(fourth) + 1;
}

export function toEpochDay({ year, month, day }: DateFields): number {
  return startOfYear(year) + daysBeforeMonth(year, month) + day - 1;
}

export function fromEpochDay(epochDay: number): DateFields {
  let year = 1970 + Math.floor(epochDay / (DAYS_PER_400_YEARS / 400));
  if (startOfYear(year) > epochDay) year--;
  else if (startOfYear(year + 1) <= epochDay) year++;
  const dayOfYear = epochDay - startOfYear(year);
  let month = 1;
  while (month < 12 && daysBeforeMonth(year, month + 1) <= dayOfYear) month++;
  return { year, month, day: dayOfYear - daysBeforeMonth(year, month) + 1 };
}

/** From 1 for Monday to 7 for Sunday. */
export function dayOfWeek(epochDay: number): number {
  return floorMod(epochDay + 3, 7) + 1;
}

export function quarterOf({ month }: DateFields): number {
  return Math.ceil(month / 3);
}

/** The ISO week, and the year that it belongs to: that of its Thursday. */
export function weekOf(epochDay: number): { readonly year: number; readonly week: number } {
  const thursday = epochDay - dayOfWeek(epochDay) + 4;
  const { year } = fromEpochDay(thursday);
  return { year, week: Math.floor((thursday - startOfYear(year)) / 7) + 1 };
}

export function weekDate(year: number, week: number, weekday: number): number {
  const start = startOfWeekYear(checkYear(year));
  checkField('week', week, 1, (startOfWeekYear(year + 1) - start) / 7);
  return start + 7 * (week - 1) + checkField('dayOfWeek', weekday, 1, 7) - 1;
}

export function quarterDate(year: number, quarter: number, day: number): number {
  const start = startOfQuarter(checkYear(year), checkField('quarter', quarter, 1, 4));
  return start + checkField('dayOfQuarter', day, 1, startOfQuarter(year, quarter + 1) - start) - 1;
}

export function ordinalDate(year: number, day: number): number {
  const start = startOfYear(checkYear(year));
  return start + checkField('ordinalDay', day, 1, startOfYear(year + 1) - start) - 1;
}

/** Moves by whole months. A day that the new month lacks becomes its last. */
export function addMonths(epochDay: number, months: number): number {
  if (months === 0) return epochDay;
  const start = fromEpochDay(epochDay);
  const count = 12 * start.year + start.month - 1 + months;
  const year = checkYear(Math.floor(count / 12));
  const month = floorMod(count, 12) + 1;
  return toEpochDay({ year, month, day: Math.min(start.day, daysInMonth(year, month)) });
}
