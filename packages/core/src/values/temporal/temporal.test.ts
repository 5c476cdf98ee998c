import fc from 'fast-check';
import { inspect } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { durations, epochDays, SEEDED, temporals } from '../../../test/arbitrary-values.js';
import { equals } from '../equality.js';
import { Point } from '../point.js';
import { addDuration, durationBetween } from './arithmetic.js';
import { dayOfWeek, fromEpochDay, toEpochDay, weekDate, weekOf } from './calendar.js';
import { Duration } from './duration.js';
import { LocalDateTime } from './local-date-time.js';
import { LocalDate } from './local-date.js';
import { LocalTime } from './local-time.js';
import { fromParts } from './temporal.js';
import { fromDate, ZonedDateTime } from './zoned-date-time.js';
import { ZonedTime } from './zoned-time.js';

describe('the calendar', () => {
  test('agrees with Date', () => {
    fc.assert(
      fc.property(fc.date({ noInvalidDate: true }), (date) => {
        const value = fromDate(date);
        expect(value).toMatchObject({
          year: date.getUTCFullYear(),
          month: date.getUTCMonth() + 1,
          day: date.getUTCDate(),
        });
        expect(dayOfWeek(toEpochDay(value)) % 7).toBe(date.getUTCDay());
        expect(value.toDate()).toEqual(date);
      }),
      SEEDED,
    );
  });

  test('finds each day again by its date and by its week', () => {
    fc.assert(
      fc.property(epochDays, (day) => {
        const { year, week } = weekOf(day);
        expect([toEpochDay(new LocalDate(fromEpochDay(day))), weekDate(year, week, dayOfWeek(day))]).toEqual([
          day,
          day,
        ]);
      }),
      SEEDED,
    );
  });
});

describe('text', () => {
  test('parse reads what toString writes', () => {
    fc.assert(
      fc.property(fc.oneof(temporals, durations), (value) => {
        const type = value.constructor as unknown as { parse(text: string): unknown };
        expect(type.parse(value.toString())).toStrictEqual(value);
      }),
      SEEDED,
    );
  });

  test.each([
    [LocalDate, '2020-W53-7', '2021-01-03'],
    [LocalDate, '2020-Q1-60', '2020-02-29'],
    [LocalDate, '2020366', '2020-12-31'],
    [LocalDate, '-1-2-3', '-0001-02-03'],
    [LocalTime, 'T010203,5', '01:02:03.500'],
    [ZonedTime, '01:02-00:00:30', '01:02-00:00:30'],
    [LocalDateTime, '+10000-01-01', '+10000-01-01T00:00'],
    [ZonedDateTime, '2021-03-28T02:30[europe/paris]', '2021-03-28T03:30+02:00[Europe/Paris]'],
    [ZonedDateTime, '2021-10-31T02:30[Europe/Paris]', '2021-10-31T02:30+02:00[Europe/Paris]'],
    [ZonedDateTime, '2021-10-31T01:30Z[Europe/Paris]', '2021-10-31T02:30+01:00[Europe/Paris]'],
    [ZonedDateTime, '2011-12-30T12:00[Pacific/Apia]', '2011-12-31T12:00+14:00[Pacific/Apia]'],
    [ZonedDateTime, '2021-01-01T00:00[Asia/Kolkata]', '2021-01-01T00:00+05:30[Asia/Kolkata]'],
    [ZonedDateTime, '1800-01-01T00:00[America/New York]', '1800-01-01T00:00-04:56:02[America/New_York]'],
    [ZonedDateTime, '+999999999-07-01T00:00[Europe/Paris]', '+999999999-07-01T00:00+02:00[Europe/Paris]'],
    [Duration, '-P1Y-2DT0.25S', 'P-1Y2DT-0.25S'],
    [Duration, 'P0.1D', 'PT2H24M'],
    [Duration, 'P00010203T040506', 'P1Y2M3DT4H5M6S'],
  ])('reads form %#', (type, text, expected) => {
    expect(type.parse(text).toString()).toBe(expected);
  });

  test.each([
    [LocalDate, '2023-02-29', 'day must be an integer from 1 to 28'],
    [LocalDate, '2021-W53', 'week must be an integer from 1 to 52'],
    [LocalDate, undefined, 'not undefined'],
    [LocalTime, '24:00', 'hour'],
    [LocalTime, '10:00Z', 'no zone'],
    [ZonedTime, '10:00+19:00', 'offset'],
    [LocalDateTime, '2020-01-01T', 'Expected a date and time'],
    [ZonedDateTime, '2020-01-01T00:00[Nowhere]', 'Nowhere'],
    [ZonedDateTime, '2020-01-01T00:00+05:00[Europe/Paris]', 'is +01:00, not +05:00'],
    [Duration, 'PT', 'Expected a duration'],
    [Duration, 'P9223372036854775808D', '64 bits'],
    [Point, 'point(1, 2)', 'Expected text such as'],
  ])('refuses form %#', (type, text, message) => {
    expect(() => type.parse(text as string)).toThrow(
      expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(message) }),
    );
  });
});

describe('arithmetic', () => {
  test('adding the duration between two date-times leads from the one to the other', () => {
    const moments = fc.record({
      day: fc.integer({ min: 18_000, max: 19_000 }),
      nano: fc.nat(47).map((n) => n * 18e11),
    });
    const zones = fc.constantFrom<string | number>('Europe/Paris', 'Australia/Lord_Howe', -3600);
    const dateTimes = fc
      .tuple(moments, zones)
      .map(([moment, zone]) => fromParts('datetime', { ...moment, zone }));
    fc.assert(
      fc.property(dateTimes, dateTimes, (from, to) => {
        const reached = addDuration(from, durationBetween(from, to), 1n) as ZonedDateTime;
        expect(reached.toDate()).toEqual((to as ZonedDateTime).toDate());
      }),
      SEEDED,
    );
  });

  test.each([
    ['P1D', '2021-03-28T12:00+02:00[Europe/Paris]'],
    ['PT24H', '2021-03-28T13:00+02:00[Europe/Paris]'],
  ])('%s across a change of clocks', (duration, expected) => {
    const start = ZonedDateTime.parse('2021-03-27T12:00[Europe/Paris]');
    expect(addDuration(start, Duration.parse(duration), 1n).toString()).toBe(expected);
  });
});

test('values are frozen, and print in their openCypher form', () => {
  const date = LocalDate.parse('2020-01-02');
  expect(Object.isFrozen(date)).toBe(true);
  expect(inspect([date])).toBe("[ date('2020-01-02') ]");
  expect(JSON.stringify(new Point('wgs-84', 190, 1))).toBe(`"point({x: -170.0, y: 1.0, crs: 'wgs-84'})"`);
});

test('values of a second copy of core work with this one', async () => {
  vi.resetModules();
  const other = await import('./duration.js');
  const duration = other.Duration.parse('P1M');
  expect(other.Duration).not.toBe(Duration);
  expect([duration instanceof Duration, duration instanceof LocalDate]).toEqual([true, false]);
  expect(equals(duration, Duration.parse('P1M'))).toBe(true);
  expect(addDuration(LocalDate.parse('2020-01-31'), duration, 1n).toString()).toBe('2020-02-29');
});
