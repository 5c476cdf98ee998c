import * as core from '@edgewise/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { floats, integers, SEEDED } from '../../test/arbitrary-values.js';
import { KeyBuilder } from '../kernel/indexes/key-builder.js';
import { decodeValue, encodeValue } from './encoding.js';
import { groupKey } from './equality.js';
import { order } from './ordering.js';
import { ALL_TYPES, entryOf, STRUCTURED_TYPES, VALUE_TYPES } from './value-types.js';
import { typeOf } from './value.js';

const SAMPLES = {
  date: '2024-02-29',
  localtime: '12:30',
  time: '12:30+01:00',
  localdatetime: '2024-02-29T12:30',
  datetime: '2024-02-29T12:30Z',
  duration: 'P1DT2H',
  uuid: '123e4567-e89b-12d3-a456-426614174000',
  point: "point({x: 1.0, y: 2.0, crs: 'cartesian'})",
};

it('keeps the numbers and tags that stores have', () => {
  const stored = ALL_TYPES.map((type) => {
    const { rank, catalogOrder, json } = entryOf(type);
    return `${type} ${rank} ${catalogOrder ?? '-'} ${json?.tag ?? '-'}`;
  });
  expect(stored).toEqual(
    expect.arrayContaining([
      ...['map 10 8 -', 'vertex 20 - -', 'edge 30 - -', 'list 40 7 -', 'path 50 - -', 'bytes 60 5 bytes'],
      ...['vector 70 6 vector', 'point 80 9 point', 'datetime 90 14 datetime', 'date 110 11 date'],
      ...['localdatetime 100 15 localdatetime', 'time 120 12 time', 'localtime 130 13 localtime'],
      ...['duration 140 10 duration', 'uuid 145 16 uuid', 'string 150 4 -', 'boolean 160 1 -'],
      ...['integer 170 2 int', 'float 170 3 float', 'null 250 99 -'],
    ]),
  );
});

it.each([
  ['rank', ALL_TYPES.filter((type) => type !== 'float').map((type) => entryOf(type).rank)],
  ['place in a catalog', ALL_TYPES.flatMap((type) => entryOf(type).catalogOrder ?? [])],
  ['tag', ALL_TYPES.flatMap((type) => entryOf(type).json?.tag ?? [])],
  ['name', ALL_TYPES.flatMap((type) => [...new Set([type.toUpperCase(), ...entryOf(type).names])])],
])('gives no two types one %s', (_, all) => {
  expect(all).toEqual([...new Set<unknown>(all)]);
});

it.each(STRUCTURED_TYPES)('exports the class of %s, and stores its values', (type) => {
  const value = VALUE_TYPES[type].parse(SAMPLES[type]);
  expect(typeOf(value)).toBe(type);
  expect(Object.values(core)).toContain(value.constructor);
  expect(decodeValue(encodeValue(value))).toEqual(value);
});

it.each([
  ['numbers', fc.oneof(integers, floats)],
  ['strings', fc.string({ unit: 'binary' })],
  ['booleans', fc.boolean()],
])('agrees with the fast paths for %s', (_, values: fc.Arbitrary<never>) => {
  fc.assert(
    fc.property(values, values, (left, right) => {
      const entry = entryOf(typeOf(left));
      if (entry.parts) throw new Error('Expected a type without parts');
      expect(Math.sign(entry.order(left, right))).toBe(Math.sign(order(left, right)));
      expect(groupKey([left])).toBe(`\0[${entry.identity(left)}]`);
      const key = new KeyBuilder().byte(entry.rank);
      entry.writeKey(left, key);
      expect(key.finish()).toEqual(new KeyBuilder().value(left).finish());
    }),
    SEEDED,
  );
});
