import fc from 'fast-check';
import { expect, test } from 'vitest';
import { durations, floats, integers, SEEDED, temporals, values } from '../../test/arbitrary-values.js';
import { compareBytes } from './bytes.js';
import { decodeValue, encodeValue } from './encoding.js';
import { equals, groupKey } from './equality.js';
import { float } from './float.js';
import { compare, order } from './ordering.js';
import { EdgeRef, PathRef, VertexRef } from './references.js';
import { compareStrings } from './strings.js';
import { Duration } from './temporal/duration.js';
import { ZonedDateTime } from './temporal/zoned-date-time.js';
import type { Value } from './value.js';

test.each([
  ['any values', values],
  ['numbers', fc.oneof(integers, floats)],
  ['dates and times', temporals],
  ['durations', durations],
] as [string, fc.Arbitrary<Value>][])(
  'the order of %s is total, and ties just where grouping does',
  (_, arbitrary) => {
    fc.assert(
      fc.property(fc.array(arbitrary, { maxLength: 8 }), (list) => {
        const copies = list.map((value) => decodeValue(encodeValue(value)));
        const sorted = [...list, ...copies].map((value) => [value]).sort(order);
        sorted.forEach(([left], i) => {
          for (const [right] of sorted.slice(i)) {
            const sign = Math.sign(order(left, right));
            expect([sign <= 0, sign === -Math.sign(order(right, left))]).toEqual([true, true]);
            expect(new Set([groupKey(left), groupKey(right)]).size).toBe(sign === 0 ? 1 : 2);
            if (equals(left, right)) expect(sign === 0).toBe(true);
          }
        });
      }),
      { ...SEEDED, numRuns: 100 },
    );
  },
);

test('types stand in the order of openCypher', () => {
  const sorted = [
    new Map(),
    new VertexRef(1),
    new EdgeRef(1),
    [],
    new PathRef([1], []),
    'a',
    false,
    1,
    NaN,
    null,
  ];
  expect(sorted.toReversed().sort(order)).toEqual(sorted);
});

test('strings sort as their UTF-8 bytes do', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', '\uffff', '😀', '\ue000') });
  const bytes = (value: string) => new TextEncoder().encode(value);
  fc.assert(
    fc.property(text, text, (a, b) => {
      expect(Math.sign(compareStrings(a, b))).toBe(Math.sign(compareBytes(bytes(a), bytes(b))));
    }),
    SEEDED,
  );
});

test.each([
  [1, float(1), true, 0],
  [2n ** 53n + 1n, 2 ** 53, false, 1],
  [NaN, NaN, false, NaN],
  [1, '1', false, null],
  [null, null, null, null],
  [[1, null], [1, 2], null, null],
  [[1, null], [2, 2], false, -1],
  [new Map([['a', 1]]), new Map([['a', float(1)]]), true, null],
  [Duration.parse('P1D'), Duration.parse('PT24H'), false, null],
  [Duration.parse('PT1H'), Duration.parse('PT60M'), true, null],
  [ZonedDateTime.parse('2020-01-02T01:00+05:00'), ZonedDateTime.parse('2020-01-01T23:00Z'), false, -1],
] as [Value, Value, boolean | null, number | null][])('%o against %o', (left, right, equal, sign) => {
  expect(equals(left, right)).toBe(equal);
  const difference = compare(left, right);
  expect(difference && Math.sign(difference)).toBe(sign);
});
