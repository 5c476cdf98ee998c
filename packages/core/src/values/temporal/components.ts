// What `value.name` reads from dates, times and durations. Names match in any case.
import {
  type DateFields,
  dayOfWeek,
  quarterOf,
  startOfQuarter,
  startOfYear,
  toEpochDay,
  weekOf,
} from './calendar.js';
import { BIG_NANOS_PER_SECOND, floorDivide, type TimeFields, toEpochNanos } from './clock.js';
import type { Duration } from './duration.js';
import { formatOffset } from './iso-text.js';
import type { Temporal } from './temporal.js';
import { instantOf, type ZonedDateTime } from './zoned-date-time.js';

/** A `bigint` here may be of any size. */
export type Component = number | bigint | string;

function table<T>(
  readers: Record<string, (value: T) => Component>,
): ReadonlyMap<string, (value: T) => Component> {
  return new Map(Object.entries(readers).map(([name, read]) => [name.toLowerCase(), read]));
}

const weekday = (date: DateFields): number => dayOfWeek(toEpochDay(date));
const quarterDay = (date: DateFields): number =>
  toEpochDay(date) - startOfQuarter(date.year, quarterOf(date)) + 1;

const OF_DATE = table<DateFields>({
  year: (date) => date.year,
  quarter: quarterOf,
  month: (date) => date.month,
  week: (date) => weekOf(toEpochDay(date)).week,
  weekYear: (date) => weekOf(toEpochDay(date)).year,
  day: (date) => date.day,
  ordinalDay: (date) => toEpochDay(date) - startOfYear(date.year) + 1,
  dayOfWeek: weekday,
  weekDay: weekday,
  dayOfQuarter: quarterDay,
  quarterDay,
});

const OF_TIME = table<TimeFields>({
  hour: (time) => time.hour,
  minute: (time) => time.minute,
  second: (time) => time.second,
  millisecond: (time) => Math.floor(time.nanosecond / 1e6),
  microsecond: (time) => Math.floor(time.nanosecond / 1e3),
  nanosecond: (time) => time.nanosecond,
});

const OF_ZONE = table<{ readonly offsetSeconds: number; readonly timeZone?: string }>({
  timezone: (value) => value.timeZone ?? formatOffset(value.offsetSeconds),
  offset: (value) => formatOffset(value.offsetSeconds),
  offsetMinutes: (value) => Math.trunc(value.offsetSeconds / 60) + 0,
  offsetSeconds: (value) => value.offsetSeconds,
});

const OF_INSTANT = table<ZonedDateTime>({
  epochSeconds: (value) => floorDivide(toEpochNanos(instantOf(value)), BIG_NANOS_PER_SECOND),
  epochMillis: (value) => floorDivide(toEpochNanos(instantOf(value)), 1_000_000n),
});

const OF_DURATION = table<Duration>({
  years: ({ months }) => BigInt(months) / 12n,
  quarters: ({ months }) => BigInt(months) / 3n,
  months: ({ months }) => months,
  weeks: ({ days }) => BigInt(days) / 7n,
  days: ({ days }) => days,
  hours: ({ seconds }) => BigInt(seconds) / 3600n,
  minutes: ({ seconds }) => BigInt(seconds) / 60n,
  seconds: ({ seconds }) => seconds,
  milliseconds: ({ seconds, nanoseconds }) => BigInt(seconds) * 1000n + BigInt(nanoseconds) / 1_000_000n,
  microseconds: ({ seconds, nanoseconds }) => BigInt(seconds) * 1_000_000n + BigInt(nanoseconds) / 1000n,
  nanoseconds: ({ seconds, nanoseconds }) => BigInt(seconds) * BIG_NANOS_PER_SECOND + BigInt(nanoseconds),
  quartersOfYear: ({ months }) => (BigInt(months) / 3n) % 4n,
  monthsOfQuarter: ({ months }) => BigInt(months) % 3n,
  monthsOfYear: ({ months }) => BigInt(months) % 12n,
  daysOfWeek: ({ days }) => BigInt(days) % 7n,
  minutesOfHour: ({ seconds }) => (BigInt(seconds) / 60n) % 60n,
  secondsOfMinute: ({ seconds }) => BigInt(seconds) % 60n,
  millisecondsOfSecond: ({ nanoseconds }) => Math.floor(nanoseconds / 1e6),
  microsecondsOfSecond: ({ nanoseconds }) => Math.floor(nanoseconds / 1e3),
  nanosecondsOfSecond: ({ nanoseconds }) => nanoseconds,
});

/** Gives undefined if the value has no such component. */
export function temporalComponent(value: Temporal | Duration, name: string): Component | undefined {
  const key = name.toLowerCase();
  if ('months' in value) return OF_DURATION.get(key)?.(value);
  return (
    ('year' in value ? OF_DATE.get(key)?.(value) : undefined) ??
    ('hour' in value ? OF_TIME.get(key)?.(value) : undefined) ??
    ('offsetSeconds' in value ? OF_ZONE.get(key)?.(value) : undefined) ??
    ('timeZone' in value ? OF_INSTANT.get(key)?.(value) : undefined)
  );
}
