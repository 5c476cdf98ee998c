import { QueryError } from '../../errors/query-error.js';
import { floatValue, isNumeric, toDouble } from '../../values/numbers.js';
import { scaleAmounts } from '../../values/temporal/duration-units.js';
import { amountsOf, Duration, durationOf } from '../../values/temporal/duration.js';
import { isIntegerNumber, type Value } from '../../values/value.js';
import type { Aggregator, ValueColumn } from './definition.js';
import { badArgument, checkedInteger, refusing } from './failures.js';

interface DurationTotal {
  months: bigint;
  days: bigint;
  nanos: bigint;
  count: bigint;
}

/** `sum()` and `avg()`. Integers add up exactly, so whether a sum overflows does not depend on the order of rows. */
export class Totals implements Aggregator {
  readonly #name: 'sum' | 'avg';
  /** How many numbers each group has had. */
  readonly #counts: number[] = [];
  /** The sum of its integers, as far as that is safe. The rest is in `#carries`. */
  readonly #integers: number[] = [];
  readonly #floats: number[] = [];
  readonly #hasFloat: boolean[] = [];
  readonly #carries = new Map<number, bigint>();
  readonly #durations = new Map<number, DurationTotal>();

  constructor(name: 'sum' | 'avg') {
    this.#name = name;
  }

  add(groups: readonly number[], [values]: readonly ValueColumn[]): void {
    const counts = this.#counts;
    const integers = this.#integers;
    const floats = this.#floats;
    const hasFloat = this.#hasFloat;
    for (let row = 0; row < groups.length; row++) {
      const value = values[row];
      const group = groups[row];
      if (group >= counts.length) this.#reach(group);
      if (typeof value !== 'number') {
        if (value !== null) this.#addOther(group, value);
        continue;
      }
      counts[group]++;
      if (isIntegerNumber(value)) {
        const sum = integers[group] + value;
        if (Math.abs(sum) <= Number.MAX_SAFE_INTEGER) integers[group] = sum;
        else this.#carry(group, BigInt(value));
      } else {
        floats[group] += value;
        hasFloat[group] = true;
      }
    }
  }

  result(group: number): Value {
    this.#reach(group);
    const count = this.#counts[group];
    const durations = this.#durations.get(group);
    if (durations) {
      if (count > 0) throw new QueryError('TypeError', `${this.#name}() cannot mix numbers and durations`);
      return this.#durationResult(durations);
    }
    const carry = this.#carries.get(group);
    const whole = carry === undefined ? this.#integers[group] : carry + BigInt(this.#integers[group]);
    const total = Number(whole) + this.#floats[group];
    if (this.#name === 'avg') return count === 0 ? null : floatValue(total / count);
    if (this.#hasFloat[group]) return floatValue(total);
    return typeof whole === 'number' ? whole : checkedInteger(whole, () => 'sum()');
  }

  #reach(group: number): void {
    while (this.#counts.length <= group) {
      this.#counts.push(0);
      this.#integers.push(0);
      this.#floats.push(0);
      this.#hasFloat.push(false);
    }
  }

  #carry(group: number, value: bigint): void {
    this.#carries.set(group, (this.#carries.get(group) ?? 0n) + value);
  }

  #addOther(group: number, value: Value): void {
    if (value instanceof Duration) return this.#addDuration(group, value);
    if (!isNumeric(value)) throw badArgument(this.#name, 'numbers or durations', value, 'TypeError');
    this.#counts[group]++;
    if (typeof value === 'bigint') return this.#carry(group, value);
    this.#floats[group] += toDouble(value);
    this.#hasFloat[group] = true;
  }

  #addDuration(group: number, duration: Duration): void {
    const total = this.#durations.get(group) ?? { months: 0n, days: 0n, nanos: 0n, count: 0n };
    const { months, days, nanos } = amountsOf(duration);
    total.months += months;
    total.days += days;
    total.nanos += nanos;
    total.count++;
    this.#durations.set(group, total);
  }

  #durationResult(total: DurationTotal): Duration {
    const amounts = scaleAmounts(total, {
      numerator: 1n,
      denominator: this.#name === 'avg' ? total.count : 1n,
    });
    return refusing(
      'ArithmeticError',
      () => `${this.#name}()`,
      () => durationOf(amounts),
    );
  }
}
