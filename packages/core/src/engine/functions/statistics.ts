import { floatValue, isNumeric, toDouble } from '../../values/numbers.js';
import { order } from '../../values/ordering.js';
import type { Numeric, Value } from '../../values/value.js';
import type { AggregateFunction, Aggregator } from './definition.js';
import { badArgument } from './failures.js';
import { FLOAT, NUMBER } from './signatures.js';

/** By Welford's method, which stays accurate where the mean is far larger than the spread. */
function deviation(name: string, lostDegrees: number): AggregateFunction {
  const start = (): Aggregator => {
    const states: ({ count: number; mean: number; squares: number } | undefined)[] = [];
    return {
      add(groups, [values]) {
        for (let row = 0; row < groups.length; row++) {
          if (values[row] === null) continue;
          const value = toDouble(values[row] as Numeric);
          const state = (states[groups[row]] ??= { count: 0, mean: 0, squares: 0 });
          const step = value - state.mean;
          state.mean += step / ++state.count;
          state.squares += step * (value - state.mean);
        }
      },
      result(group) {
        const state = states[group];
        return floatValue(
          state && state.count > 1 ? Math.sqrt(state.squares / (state.count - lostDegrees)) : 0,
        );
      },
    };
  };
  return { kind: 'aggregate', name, parameters: [NUMBER], returns: FLOAT, start };
}

type Picker = (sorted: readonly Numeric[], fraction: number) => Value;

/** A group takes its percentile from its first row. */
function percentile(name: string, returns: typeof NUMBER, pick: Picker): AggregateFunction {
  const start = (): Aggregator => {
    const states: ({ fraction: number; numbers: Numeric[] } | undefined)[] = [];
    return {
      add(groups, [values, fractions]) {
        for (let row = 0; row < groups.length; row++) {
          if (values[row] === null) continue;
          const given = fractions[row];
          const fraction = isNumeric(given) ? toDouble(given) : NaN;
          if (!(fraction >= 0 && fraction <= 1))
            throw badArgument(name, 'a percentile from 0.0 to 1.0', given);
          (states[groups[row]] ??= { fraction, numbers: [] }).numbers.push(values[row] as Numeric);
        }
      },
      result(group) {
        const state = states[group];
        return state ? pick(state.numbers.sort(order), state.fraction) : null;
      },
    };
  };
  return { kind: 'aggregate', name, parameters: [NUMBER, NUMBER], returns, retains: true, start };
}

const interpolate: Picker = (sorted, fraction) => {
  const position = fraction * (sorted.length - 1);
  const below = toDouble(sorted[Math.floor(position)]);
  const above = toDouble(sorted[Math.ceil(position)]);
  const weight = position % 1;
  return floatValue(below === above ? below : below * (1 - weight) + above * weight);
};

const nearestRank: Picker = (sorted, fraction) => {
  // Dividing back corrects a product that rounding has lifted past a whole number, as with 0.07 × 100.
  const rank = Math.ceil(fraction * sorted.length);
  return sorted[Math.max(0, (rank - 1) / sorted.length >= fraction ? rank - 2 : rank - 1)];
};

export const STATISTICS_FUNCTIONS: readonly AggregateFunction[] = [
  deviation('stDev', 1),
  deviation('stDevP', 0),
  percentile('percentileCont', FLOAT, interpolate),
  percentile('percentileDisc', NUMBER, nearestRank),
];
