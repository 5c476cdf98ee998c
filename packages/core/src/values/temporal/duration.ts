import { brand } from '../../errors/brand.js';
import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../describe-input.js';
import { fitsInteger, integerValue } from '../numbers.js';
import { SORT_KEY, Structured } from '../structured.js';
import { TYPE } from '../value.js';
import { BIG_NANOS_PER_SECOND, floorDivide, SECONDS_PER_DAY } from './clock.js';
import { formatDuration, readDuration } from './duration-text.js';
import { type DurationAmounts, SECONDS_PER_MONTH } from './duration-units.js';
import { unreadable } from './iso-text.js';

/**
 * An amount of time: what `duration()` gives. Months, days and seconds are kept apart, as the length of a month
 * or a day depends on the date. Each is a 64-bit integer, and a `bigint` only beyond 2^53.
 *
 * @example
 * ```ts
 * await db.query('RETURN date() + $notice AS due', { notice: Duration.parse('P1M14D') });
 * ```
 */
export class Duration extends Structured {
  static {
    brand(this, 'Duration');
  }

  /** The months, with 12 for each year. */
  readonly months: number | bigint;
  /** The days, with 7 for each week. */
  readonly days: number | bigint;
  /** The seconds, with those of the hours and minutes, rounded down. */
  readonly seconds: number | bigint;
  /** The nanoseconds to add to the seconds, from 0 to 999,999,999. */
  readonly nanoseconds: number;

  /** Each amount is an integer of either sign, and 0 if it is left out. */
  constructor(amounts: Partial<Record<'months' | 'days' | 'seconds' | 'nanoseconds', number | bigint>>) {
    super();
    const { months = 0, days = 0, seconds = 0, nanoseconds = 0 } = amounts;
    const nanos = whole('nanoseconds', nanoseconds);
    const carried = floorDivide(nanos, BIG_NANOS_PER_SECOND);
    this.months = bounded('months', whole('months', months));
    this.days = bounded('days', whole('days', days));
    this.seconds = bounded('seconds', whole('seconds', seconds) + carried);
    this.nanoseconds = Number(nanos - carried * BIG_NANOS_PER_SECOND);
    Object.freeze(this);
  }

  /** Reads an ISO 8601 duration: `P1Y2M3DT4H5M6.7S`, `P2.5W`, `PT-1M` or `P0001-02-03T04:05:06`. */
  static parse(text: string): Duration {
    const amounts = readDuration(text);
    if (!amounts) throw unreadable(text, 'a duration such as P14DT16H12M');
    return durationOf(amounts);
  }

  /** @hidden */
  get [TYPE](): 'duration' {
    return 'duration';
  }

  /** @hidden */
  [SORT_KEY](): readonly (number | bigint)[] {
    const averageLength =
      BigInt(this.months) * SECONDS_PER_MONTH +
      BigInt(this.days) * BigInt(SECONDS_PER_DAY) +
      BigInt(this.seconds);
    // The length may pass 64 bits, so it is a double and what rounding took from that.
    const rounded = Number(averageLength);
    return [rounded, Number(averageLength - BigInt(rounded)), this.nanoseconds, this.months, this.days];
  }

  /** The openCypher form, such as `P14DT16H12M`. */
  toString(): string {
    return formatDuration(amountsOf(this));
  }
}

export function durationOf({ months, days, nanos }: DurationAmounts): Duration {
  return new Duration({ months, days, nanoseconds: nanos });
}

export function amountsOf({ months, days, seconds, nanoseconds }: Duration): DurationAmounts {
  const nanos = BigInt(seconds) * BIG_NANOS_PER_SECOND + BigInt(nanoseconds);
  return { months: BigInt(months), days: BigInt(days), nanos };
}

function whole(name: string, value: number | bigint): bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return BigInt(value);
  throw invalidArgument(`The ${name} of a duration must be an integer, not ${describeInput(value)}`);
}

function bounded(name: string, value: bigint): number | bigint {
  if (!fitsInteger(value)) throw invalidArgument(`The ${name} of the duration do not fit in 64 bits`);
  return integerValue(value);
}
