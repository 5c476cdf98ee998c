import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floats, integers, SEEDED } from '../../../test/arbitrary-values.js';
import { call, failure } from '../../../test/call-function.js';
import { float } from '../../values/float.js';
import { fitsInteger, integerValue } from '../../values/numbers.js';
import { order } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { BUILTIN_FUNCTIONS } from './builtins.js';
import type { AggregateFunction } from './definition.js';

const start = (name: string) =>
  (BUILTIN_FUNCTIONS.find((each) => each.name === name) as AggregateFunction).start();

/** Gives the values to group 2, in a batch each, with rows for group 0 among them. */
function aggregate(name: string, values: Value[], share: Value = 0.5): Value {
  const aggregator = start(name);
  for (const value of values)
    aggregator.add(
      [2, 0],
      [
        [value, 1000],
        [share, 0.5],
      ],
    );
  return aggregator.result(2);
}

const duration = (text: string) => call('duration', text);

test.each([
  ['count', [1, null, 'a'], 2, 0],
  ['sum', [1, null, 2], 3, 0],
  ['sum', [0.5, 1, 0.5], float(2), 0],
  ['sum', [float(1), 1], float(2), 0],
  ['sum', [duration('P1D'), duration('PT1H')], duration('P1DT1H'), 0],
  ['avg', [1, null, 3], float(2), null],
  ['avg', [2n ** 62n, 2n ** 62n], 2 ** 62, null],
  ['avg', [duration('P1D'), duration('P2D')], duration('P1DT12H'), null],
  ['min', [1, 'a', null, [2]], [2], null],
  ['max', [1, 'a', null, [2]], 1, null],
  ['collect', [2, null, 1], [2, 1], []],
  ['stDev', [1e9 + 1, null, 1e9 + 2, 1e9 + 3], float(1), float(0)],
  ['stDevP', [1, 5], float(2), float(0)],
  ['percentileCont', [4, 1, null, 2, 3], 2.5, null],
  ['percentileDisc', [4, 1, null, 2, 3], 2, null],
] as [string, Value[], Value, Value][])('%s of %o, and of nothing', (name, values, expected, empty) => {
  expect(aggregate(name, values)).toStrictEqual(expected);
  expect([aggregate(name, []), aggregate(name, [null])]).toStrictEqual([empty, empty]);
});

test('count with no argument counts rows', () => {
  const counts = start('count');
  counts.add([1, 1, 0], []);
  expect([0, 1, 2].map((group) => counts.result(group))).toEqual([1, 2, 0]);
});

test('a sum of integers is exact, and overflows only if the whole of it does', () => {
  fc.assert(
    fc.property(fc.array(integers), (list) => {
      const sum = list.reduce<bigint>((total, value) => total + BigInt(value), 0n);
      if (fitsInteger(sum)) expect(aggregate('sum', list)).toBe(integerValue(sum));
      else expect(failure(() => aggregate('sum', list))).toMatch(/^ArithmeticError/);
    }),
    SEEDED,
  );
});

test('min and max agree with sorting', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(integers, floats), { minLength: 1 }), (list) => {
      expect(aggregate('min', list)).toBe(list.toSorted(order)[0]);
      expect(aggregate('max', list)).toBe(list.toSorted((a, b) => order(b, a))[0]);
    }),
    SEEDED,
  );
});

test('percentileDisc takes the nearest rank, whatever the rounding of its share', () => {
  const ranks = Array.from({ length: 100 }, (_, i) => i + 1);
  expect(ranks.map((rank) => aggregate('percentileDisc', ranks, rank / 100))).toEqual(ranks);
});

test('bad input is refused', () => {
  expect(failure(() => aggregate('sum', [1, duration('P1D')]))).toContain('cannot mix numbers and durations');
  expect(failure(() => aggregate('percentileCont', [1], 1.1))).toMatch(/^ArgumentError/);
});
