import { addScaled, type Ratio, splitRatio, wholeRatio } from '../ratio.js';
import { BIG_NANOS_PER_DAY, BIG_NANOS_PER_SECOND, SECONDS_PER_DAY } from './clock.js';

/** The three amounts of a duration, which do not convert into each other. */
export interface DurationAmounts {
  readonly months: bigint;
  readonly days: bigint;
  readonly nanos: bigint;
}

/** A twelfth of the Gregorian year of 365.2425 days. */
export const SECONDS_PER_MONTH = 2_629_746n;

/** For each unit, the amount that it counts towards, and how much. */
export const DURATION_UNITS = {
  years: ['months', 12n],
  quarters: ['months', 3n],
  months: ['months', 1n],
  weeks: ['days', 7n],
  days: ['days', 1n],
  hours: ['nanos', 3600n * BIG_NANOS_PER_SECOND],
  minutes: ['nanos', 60n * BIG_NANOS_PER_SECOND],
  seconds: ['nanos', BIG_NANOS_PER_SECOND],
  milliseconds: ['nanos', 1_000_000n],
  microseconds: ['nanos', 1000n],
  nanoseconds: ['nanos', 1n],
} as const satisfies Record<string, readonly [keyof DurationAmounts, bigint]>;

export type DurationUnit = keyof typeof DURATION_UNITS;

/** Adds up units. A fraction of a month becomes days, one of a day nanoseconds, and one of those is dropped. */
export function sumUnits(terms: Iterable<readonly [DurationUnit, Ratio]>): DurationAmounts {
  const sums = { months: wholeRatio(0n), days: wholeRatio(0n), nanos: wholeRatio(0n) };
  for (const [unit, count] of terms) {
    const [amount, factor] = DURATION_UNITS[unit];
    sums[amount] = addScaled(sums[amount], count, factor);
  }
  const [months, { numerator, denominator }] = splitRatio(sums.months);
  const perSecond = { numerator, denominator: denominator * BigInt(SECONDS_PER_DAY) };
  const [days, partOfDay] = splitRatio(addScaled(sums.days, perSecond, SECONDS_PER_MONTH));
  const [nanos] = splitRatio(addScaled(sums.nanos, partOfDay, BIG_NANOS_PER_DAY));
  return { months, days, nanos };
}

export function scaleAmounts({ months, days, nanos }: DurationAmounts, factor: Ratio): DurationAmounts {
  const scaled = (amount: bigint): Ratio => ({ ...factor, numerator: amount * factor.numerator });
  return sumUnits([
    ['months', scaled(months)],
    ['days', scaled(days)],
    ['nanoseconds', scaled(nanos)],
  ]);
}
