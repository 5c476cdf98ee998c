import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED, values } from '../../test/arbitrary-values.js';
import { decodeProperties, decodeValue, encodeProperties, encodeValue } from './encoding.js';
import { float } from './float.js';
import { mapToRecord } from './property-record.js';
import type { ZonedDateTime } from './temporal/zoned-date-time.js';

test('every value comes back as it was written, from well-formed text with no NUL', () => {
  fc.assert(
    fc.property(values, (value) => {
      const text = encodeValue(value);
      expect(decodeValue(text)).toStrictEqual(value);
      expect(text.isWellFormed() && !text.includes('\0')).toBe(true);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

test('a record keeps its keys in order, whatever they look like', () => {
  const keys = fc.oneof(fc.string(), fc.constantFrom('2', '1', '$date', '__proto__'));
  fc.assert(
    fc.property(fc.array(fc.tuple(keys, values), { maxLength: 4 }), (entries) => {
      const record = mapToRecord(new Map(entries));
      expect(decodeProperties(encodeProperties(record))).toStrictEqual(record);
    }),
    SEEDED,
  );
});

test('the stored form is plain JSON where that loses nothing', () => {
  expect(encodeValue([1, 1.5, 'a', true, null])).toBe('[1,1.5,"a",true,null]');
  expect(encodeValue([float(2), 2n ** 60n])).toBe('[{"$float":2},{"$int":"1152921504606846976"}]');
});

test.each(['Europe/Paris', 'Mars/Olympus_Mons'])(
  'a date-time keeps its instant whatever the rules of %s',
  (zone) => {
    const text = `2030-07-01T12:00+05:00[${zone}]`;
    const value = decodeValue(`{"$datetime":"${text}"}`) as ZonedDateTime;
    expect(value.toDate().toISOString()).toBe('2030-07-01T07:00:00.000Z');
    expect(value.toString()).toBe(text);
  },
);

test.each(['{', '{"$date":"2023-02-29"}', '{"$datetime":"2023-02-01T10:00"}', '{"$uuid":"1"}', '{"$int":1}'])(
  '%s is corrupted',
  (text) => {
    expect(() => decodeValue(text)).toThrow(expect.objectContaining({ code: 'CORRUPTED' }));
  },
);

test('a vector with part of a number is corrupted, and its error says why', () => {
  const cause = expect.objectContaining({ message: expect.stringContaining('four bytes') });
  expect(() => decodeValue('{"$vector":"AAAAAAA="}')).toThrow(
    expect.objectContaining({ code: 'CORRUPTED', cause }),
  );
});

test('each character of a string is escaped as JSON escapes it', () => {
  const texts = Array.from({ length: 2 ** 16 }, (_, code) => `a${String.fromCharCode(code)}`);
  expect(texts.filter((text) => encodeValue(text) !== JSON.stringify(text))).toEqual([]);
});

test.each(['[]', '{}'])(
  'a text of %s without end is refused before the stack overflows',
  ([opener, closer]) => {
    const text = `${(opener === '{' ? '{"a":' : opener).repeat(50_000)}1${closer.repeat(50_000)}`;
    const refusal = expect.objectContaining({ code: 'CORRUPTED', cause: expect.any(SyntaxError) });
    expect(() => decodeValue(text)).toThrow(refusal);
    expect(() => decodeProperties(`{"a":${text}}`)).toThrow(refusal);
  },
);
