import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED, values } from '../../test/arbitrary-values.js';
import { describeValue } from './describe.js';
import { Vertex } from './elements.js';
import { equals, groupKey } from './equality.js';
import { float } from './float.js';
import { fromJs } from './from-js.js';
import { patchRecord } from './property-record.js';
import { LocalDate } from './temporal/local-date.js';
import { toJs } from './to-js.js';
import { toJson } from './to-json.js';
import { typeOf } from './value.js';

test('with integers as bigint, nothing is lost on the way out and back', () => {
  fc.assert(
    fc.property(values, (value) => {
      expect(fromJs(toJs(value, 'bigint'), 'bigint', 'it')).toStrictEqual(value);
    }),
    SEEDED,
  );
});

test('with integers as numbers, a value comes back equal', () => {
  fc.assert(
    fc.property(values, (value) => {
      const back = fromJs(toJs(value, 'number'), 'number', 'it');
      expect(new Set([groupKey(back), groupKey(value)]).size).toBe(1);
      expect(equals(back, value)).toBe(equals(value, value));
    }),
    SEEDED,
  );
});

test('a safe whole number other than -0 is an integer', () => {
  const types = [2, 2n, float(2), -0, 2 ** 53].map((input) => typeOf(fromJs(input, 'number', 'it')));
  expect(types).toEqual(['integer', 'integer', 'float', 'float', 'float']);
});

test('a Date becomes a date-time in UTC', () => {
  expect(String(fromJs(new Date(-1), 'number', 'it'))).toBe('1969-12-31T23:59:59.999Z');
});

test('a value that contains itself is too deep', () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  expect(() => fromJs(cycle, 'number', 'it')).toThrow(expect.objectContaining({ code: 'TOO_DEEP' }));
});

test.each([
  [2n ** 63n, 'does not fit in 64 bits'],
  [new Date(NaN), 'is invalid'],
  [new Set(), 'an instance of Set'],
  [() => 1, 'the function'],
  [new Map([[1, 2]]), 'must be strings'],
])('%o is refused', (input, message) => {
  expect(() => fromJs(input, 'number', 'it')).toThrow(message);
});

test('toJson writes what JSON lacks', () => {
  const vertex = new Vertex(1, ['A'], { big: 2n ** 60n, on: LocalDate.parse('2020-01-02') });
  expect(JSON.parse(toJson([vertex, NaN, new Map([[1, new Set([2n])]]), Uint8Array.of(1)]))).toEqual([
    { id: 1, labels: ['A'], properties: { big: '1152921504606846976', on: '2020-01-02' } },
    'NaN',
    { 1: [2] },
    'AQ==',
  ]);
});

test('messages show a value with its type, cut short', () => {
  expect(describeValue(float(2))).toBe('the float 2.0');
  expect(describeValue(Array.from({ length: 99 }, (_, i) => i))).toBe('the list [0, 1, 2, 3, 4, 5, 6, 7, …]');
});

test('a patch keeps places, adds at the end and removes with null', () => {
  const changes = new Map(Object.entries({ d: 4, b: null, a: 9, e: null }));
  expect(patchRecord({ keys: ['a', 'b', 'c'], values: [1, 2, 3] }, changes)).toEqual({
    keys: ['a', 'c', 'd'],
    values: [9, 3, 4],
  });
});
