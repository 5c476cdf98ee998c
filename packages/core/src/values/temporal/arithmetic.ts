import type { Ratio } from '../ratio.js';
import { TYPE } from '../value.js';
import { addMonths, checkYear, fromEpochDay } from './calendar.js';
import { BIG_NANOS_PER_DAY, fromEpochNanos, type Moment, shift, toEpochNanos } from './clock.js';
import { scaleAmounts } from './duration-units.js';
import { amountsOf, Duration, durationOf } from './duration.js';
import { fromParts, partsOf, type Temporal, type TemporalParts } from './temporal.js';
import { offsetAt, toUtc } from './time-zone.js';
import { inZone } from './zoned-date-time.js';

/** Months and days move the calendar, and then seconds pass. A date takes only whole days from the seconds. */
export function addDuration(value: Temporal, duration: Duration, sign: bigint): Temporal {
  const type = value[TYPE];
  const parts = partsOf(value);
  const { months, days, nanos } = amountsOf(duration);
  const { nano = 0, zone } = parts;
  if (parts.day === undefined) {
    return fromParts(type, { ...parts, nano: nano + Number((sign * nanos) % BIG_NANOS_PER_DAY) });
  }
  const day = addMonths(parts.day, Number(sign * months)) + Number(sign * days);
  checkYear(fromEpochDay(day).year);
  if (type === 'date') return fromParts(type, { day: day + Number((sign * nanos) / BIG_NANOS_PER_DAY) });
  const end = fromEpochNanos(toEpochNanos(instantOn(day, parts)) + sign * nanos);
  return zone === undefined ? fromParts(type, end) : inZone(end, zone);
}

export function addDurations(left: Duration, right: Duration, sign: bigint): Duration {
  const a = amountsOf(left);
  const b = amountsOf(right);
  return durationOf({
    months: a.months + sign * b.months,
    days: a.days + sign * b.days,
    nanos: a.nanos + sign * b.nanos,
  });
}

export function scaleDuration(duration: Duration, factor: Ratio): Duration {
  return durationOf(scaleAmounts(amountsOf(duration), factor));
}

/**
 * The time from one value to another: in whole months, whole days or seconds alone, or else in all three.
 * A value that lacks a date or a zone takes the other's, and one that lacks a time is at midnight.
 */
export function durationBetween(
  from: Temporal,
  to: Temporal,
  unit?: 'months' | 'days' | 'seconds',
): Duration {
  const first = partsOf(from);
  const second = partsOf(to);
  const startDay = first.day ?? second.day ?? 0;
  const start = { ...first, zone: first.zone ?? second.zone };
  const end = instantOn(second.day ?? startDay, { ...second, zone: second.zone ?? first.zone });

  let months = 0;
  let days = 0;
  if (unit !== 'seconds' && first.day !== undefined && second.day !== undefined) {
    const lastDay = lastWholeDay(startDay, start.nano ?? 0, shift(end, offsetAt(start.zone ?? 0, end)));
    if (unit !== 'days') months = monthsBetween(startDay, lastDay);
    days = lastDay - addMonths(startDay, months);
  }
  if (unit === 'months') return new Duration({ months });
  if (unit === 'days') return new Duration({ days });
  const reached = instantOn(addMonths(startDay, months) + days, start);
  return new Duration({ months, days, nanoseconds: toEpochNanos(end) - toEpochNanos(reached) });
}

/** The moment of UTC at which a value's time of day comes on some day. On its own day, it keeps its offset. */
function instantOn(day: number, parts: TemporalParts): Moment {
  const { nano = 0, zone = 0, offset } = parts;
  return toUtc({ day, nano }, day === parts.day ? (offset ?? zone) : zone, offset);
}

/** The day that is reached by going from a start towards `end` in whole days. */
function lastWholeDay(day: number, nano: number, end: Moment): number {
  if (end.day > day && end.nano < nano) return end.day - 1;
  if (end.day < day && end.nano > nano) return end.day + 1;
  return end.day;
}

function monthsBetween(startDay: number, endDay: number): number {
  const start = fromEpochDay(startDay);
  const end = fromEpochDay(endDay);
  const months = 12 * (end.year - start.year) + end.month - start.month;
  if (months > 0 && end.day < start.day) return months - 1;
  if (months < 0 && end.day > start.day) return months + 1;
  return months;
}
