import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floats, integers, SEEDED, values } from '../../../test/arbitrary-values.js';
import { call, CONTEXT, failure, toValue } from '../../../test/call-function.js';
import { QueryError } from '../../errors/query-error.js';
import { decodeValue, encodeValue } from '../../values/encoding.js';
import { float } from '../../values/float.js';
import { fitsInteger, floatValue, integerValue, toDouble } from '../../values/numbers.js';
import { memberOf, slice, subscript } from './access.js';
import type { GraphContext } from './definition.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operators.js';
import { MATCHES } from './regex.js';

type Operator = keyof typeof BINARY_OPERATORS;

const apply = (left: unknown, operator: Operator, right: unknown) =>
  BINARY_OPERATORS[operator](toValue(left), toValue(right), CONTEXT);
const duration = (text: string) => call('duration', text);

// Typed for numbers, these work on two bigints as well.
const REFERENCE: [Operator, (a: number, b: number) => number][] = [
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a % b],
];

test.each(REFERENCE)('%s on integers is exact, or an arithmetic error', (operator, reference) => {
  const exact = reference as unknown as (a: bigint, b: bigint) => bigint;
  fc.assert(
    fc.property(integers, integers, (a, b) => {
      const expected = b === 0 && '/%'.includes(operator) ? undefined : exact(BigInt(a), BigInt(b));
      if (expected !== undefined && fitsInteger(expected))
        expect(apply(a, operator, b)).toBe(integerValue(expected));
      else expect(failure(() => apply(a, operator, b))).toMatch(/^ArithmeticError/);
    }),
    SEEDED,
  );
});

test.each(REFERENCE)('%s with a float gives a float', (operator, reference) => {
  fc.assert(
    fc.property(floats, fc.oneof(integers, floats), fc.boolean(), (first, second, swap) => {
      const [a, b] = swap ? [second, first] : [first, second];
      expect(apply(a, operator, b)).toStrictEqual(floatValue(reference(toDouble(a), toDouble(b))));
    }),
    SEEDED,
  );
});

test('any operands give a storable value or a QueryError', () => {
  const operators = [...Object.values(BINARY_OPERATORS), ...Object.values(UNARY_OPERATORS), subscript];
  fc.assert(
    fc.property(values, values, (left, right) => {
      for (const operator of operators) {
        let result;
        try {
          result = operator(left, right, CONTEXT);
        } catch (error) {
          if (error instanceof QueryError) continue;
          throw error;
        }
        expect(decodeValue(encodeValue(result))).toStrictEqual(result);
      }
    }),
    SEEDED,
  );
});

test.each([
  [2, '^', 3, float(8)],
  [call('floor', 5.5), '/', 2, 2.5],
  ['a', '+', float(1), 'a1.0'],
  [[1], '+', [[2]], [1, [2]]],
  [0, '+', [1], [0, 1]],
  [[1], '+', null, null],
  ['a', '||', 'b', 'ab'],
  [true, 'XOR', null, null],
  [1, 'IN', [null, float(1)], true],
  [2, 'IN', [null, 1], null],
  [null, 'IN', [], false],
  [1, 'STARTS WITH', '1', null],
  [NaN, '<>', NaN, true],
  [NaN, '>=', float(1), false],
  [1, '<', 'a', null],
  [duration('P1M'), '/', -3, duration('P-10DT-3H-29M-42S')],
  [0.1, '*', duration('PT10S'), duration('PT1S')],
  [duration('PT47H'), '+', call('date', '2020-02-28'), call('date', '2020-02-29')],
  [call('time', '00:30+01:00'), '-', duration('P1DT1H'), call('time', '23:30+01:00')],
] as [unknown, Operator, unknown, unknown][])('%o %s %o', (left, operator, right, expected) => {
  expect(apply(left, operator, right)).toStrictEqual(expected);
});

test.each([
  [2n ** 62n, '*', 2, 'ArithmeticError: The result of 4611686018427387904 * 2 does not fit'],
  [-(2n ** 63n), '/', -1, 'ArithmeticError'],
  [duration('P1D'), '/', 0, 'ArithmeticError: Cannot divide P1D by zero'],
  [call('date', '+999999999-12-31'), '+', duration('P1D'), 'ArithmeticError'],
  ['a', '-', 1, 'TypeError: Cannot apply - to the string "a" and the integer 1'],
  ['a', '||', 1, 'TypeError'],
  [1, 'XOR', null, 'TypeError'],
  [1, 'IN', 1, 'TypeError'],
] as [unknown, Operator, unknown, string][])('%o %s %o fails', (left, operator, right, message) => {
  expect(failure(() => apply(left, operator, right))).toContain(message);
});

test('negation keeps integers and floats apart', () => {
  expect([0, float(0), -0, 2n ** 53n].map(UNARY_OPERATORS['-'])).toStrictEqual([
    0,
    -0,
    float(0),
    -(2n ** 53n),
  ]);
  expect(failure(() => UNARY_OPERATORS['-'](-(2n ** 63n)))).toMatch(/^ArithmeticError/);
});

test('lists and vectors are read by position, from either end', () => {
  expect([0, -1, 3, -4, 2n ** 60n].map((index) => subscript([1, 2, 3], index))).toEqual([
    1,
    3,
    null,
    null,
    null,
  ]);
  expect(subscript(Float32Array.of(2), 0)).toStrictEqual(float(2));
  expect([slice([1, 2, 3], -2, undefined), slice([1], null, 1)]).toEqual([[2, 3], null]);
  expect(failure(() => subscript([1], float(0)))).toMatch(/^TypeError/);
  expect(failure(() => slice('abc', 0, 1))).toMatch(/^TypeError/);
});

test('components are read by name', () => {
  const value = call('datetime', '1969-12-31T23:59:59.5-00:00:30');
  const names = ['weekYear', 'DAYOFWEEK', 'offsetMinutes', 'epochMillis', 'timezone'];
  expect(names.map((name) => memberOf(value, name))).toEqual([1970, 3, 0, 29_500, '-00:00:30']);
  expect(memberOf(call('point', { longitude: 1, latitude: 2 }), 'latitude')).toStrictEqual(float(2));
  expect(failure(() => memberOf(call('date'), 'hour'))).toContain(
    'Cannot read "hour" from the date 2024-02-29',
  );
  expect(failure(() => memberOf(duration('PT9999999999999S'), 'nanoseconds'))).toMatch(/^ArithmeticError/);
});

const matches = async (text: unknown, pattern: string) =>
  (await MATCHES.apply([[toValue(text)], [pattern]], 1, { ...CONTEXT, pause() {} } as GraphContext))[0];

test.each([
  ['abc', 'b', false],
  ['ab', 'a|ab', true],
  ['😀', '.', true],
  ['É', '(?iu)é', true],
  [1, '1', null],
  [`${'a'.repeat(5000)}!`, '(a+)+', false],
])('=~, case %#', async (text, pattern, expected) => {
  expect(await matches(text, pattern)).toBe(expected);
});

test.each(['(', '(a)\\1', '(?=a)a'])('=~ refuses %s', async (pattern) => {
  await expect(matches('a', pattern)).rejects.toMatchObject({ kind: 'ArgumentError' });
});
