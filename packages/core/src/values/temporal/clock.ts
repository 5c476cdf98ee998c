import { checkField, floorMod } from './calendar.js';

/** A time of day. */
export interface TimeFields {
  /** The hour, from 0 to 23. */
  readonly hour: number;
  /** The minute, from 0 to 59. */
  readonly minute: number;
  /** The second, from 0 to 59. */
  readonly second: number;
  /** The nanoseconds past that second. */
  readonly nanosecond: number;
}

/** A day, counted from 1970-01-01, and the nanoseconds since its midnight. A double holds each exactly. */
export interface Moment {
  readonly day: number;
  readonly nano: number;
}

export const SECONDS_PER_DAY = 86_400;
export const NANOS_PER_SECOND = 1e9;
export const NANOS_PER_DAY = SECONDS_PER_DAY * NANOS_PER_SECOND;
export const BIG_NANOS_PER_SECOND = BigInt(NANOS_PER_SECOND);
export const BIG_NANOS_PER_DAY = BigInt(NANOS_PER_DAY);

const MILLIS_PER_DAY = 1000 * SECONDS_PER_DAY;
const MAX_OFFSET = 18 * 3600;

export function checkTime({ hour, minute, second, nanosecond }: TimeFields): TimeFields {
  return {
    hour: checkField('hour', hour, 0, 23),
    minute: checkField('minute', minute, 0, 59),
    second: checkField('second', second, 0, 59),
    nanosecond: checkField('nanosecond', nanosecond, 0, NANOS_PER_SECOND - 1),
  };
}

export function checkOffset(seconds: number): number {
  return checkField('offset in seconds', seconds, -MAX_OFFSET, MAX_OFFSET);
}

export function toNanoOfDay({ hour, minute, second, nanosecond }: TimeFields): number {
  return (3600 * hour + 60 * minute + second) * NANOS_PER_SECOND + nanosecond;
}

export function fromNanoOfDay(nano: number): TimeFields {
  const seconds = Math.floor(nano / NANOS_PER_SECOND);
  return {
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    nanosecond: nano - seconds * NANOS_PER_SECOND,
  };
}

/** Moves by a few days' worth of seconds at most, as between a zone and UTC. */
export function shift({ day, nano }: Moment, seconds: number): Moment {
  const total = nano + seconds * NANOS_PER_SECOND;
  return { day: day + Math.floor(total / NANOS_PER_DAY), nano: floorMod(total, NANOS_PER_DAY) };
}

export function toEpochNanos({ day, nano }: Moment): bigint {
  return BigInt(day) * BIG_NANOS_PER_DAY + BigInt(nano);
}

export function fromEpochNanos(nanos: bigint): Moment {
  const day = floorDivide(nanos, BIG_NANOS_PER_DAY);
  return { day: Number(day), nano: Number(nanos - day * BIG_NANOS_PER_DAY) };
}

export function fromEpochMillis(millis: number): Moment {
  const rest = floorMod(millis, MILLIS_PER_DAY);
  return { day: (millis - rest) / MILLIS_PER_DAY, nano: Math.floor(rest * 1e6) };
}

/** Divides by a positive number, rounding down. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}
