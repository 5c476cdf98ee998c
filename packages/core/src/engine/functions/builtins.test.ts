import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { durations, floats, integers, SEEDED, temporals, values } from '../../../test/arbitrary-values.js';
import { call, CONTEXT, failure } from '../../../test/call-function.js';
import { EdgewiseError, LimitError } from '../../errors/errors.js';
import { decodeValue, encodeValue } from '../../values/encoding.js';
import { float } from '../../values/float.js';
import { typeOf, type Value } from '../../values/value.js';
import { BUILTIN_FUNCTIONS } from './builtins.js';
import { GRAPH_FUNCTIONS } from './graph.js';

const place = (longitude: number, latitude: number) => call('point', { longitude, latitude });

test.each([
  ['size', ['a😀'], 2],
  ['substring', ['😀b', 1], 'b'],
  ['substring', ['a😀b😀', 1, 2], '😀b'],
  ['left', ['😀b', 1], '😀'],
  ['right', ['a😀', 5], 'a😀'],
  ['right', ['a😀', 0], ''],
  ['reverse', ['a😀'], '😀a'],
  ['btrim', ['😀x😁x😀', 'x😀'], '😁'],
  ['rtrim', [' a \n'], ' a'],
  ['replace', ['a.a', '.', '$&'], 'a$&a'],
  ['replace', ['😀b', '', '-'], '-😀-b-'],
  ['split', ['a😀', ''], ['a', '😀']],
  ['split', ['a,b;;c,', [';;', ',']], ['a', 'b', 'c', '']],
  ['normalize', ['é', 'NFD'], 'e\u0301'],
  ['range', [5, 0, -2], [5, 3, 1]],
  ['range', [2 ** 53 - 1, 2n ** 53n], [2 ** 53 - 1, 2n ** 53n]],
  ['last', [[]], null],
  ['isEmpty', [{}], true],
  ['abs', [-0], float(0)],
  ['sign', [-0], 0],
  ['round', [-2.5], float(-2)],
  ['round', [1.005, 2], 1.01],
  ['round', [-1.55, 1], -1.6],
  ['round', [2.5, 0, 'HALF_EVEN'], float(2)],
  ['round', [-1e-9, 1, 'FLOOR'], -0.1],
  ['round', [1250, -2, 'HALF_DOWN'], float(1200)],
  ['toInteger', ['9007199254740993'], 2n ** 53n + 1n],
  ['toInteger', [-0.5], 0],
  ['toInteger', ['1e3'], 1000],
  ['toInteger', ['0x10'], null],
  ['toIntegerList', [[1e30, [], true, ' 2.9 ']], [null, null, 1, 2]],
  ['toFloat', ['2'], float(2)],
  ['toBooleanOrNull', [1.5], null],
  ['toString', [float(2)], '2.0'],
  ['nullIf', [1, float(1)], null],
  ['coalesce', [null, false, 1], false],
  ['valueType', [[1, 'a']], 'LIST<STRING NOT NULL | INTEGER NOT NULL> NOT NULL'],
  ['valueType', [[[], null]], 'LIST<LIST<NOTHING>> NOT NULL'],
  ['timestamp', [], CONTEXT.startedAt],
  ['point', [{ x: 1, y: null }], null],
  ['point.distance', [call('point', { x: 0, y: 0 }), call('point', { x: 3, y: 4 })], float(5)],
  ['point.distance', [call('point', { x: 0, y: 0 }), place(0, 0)], null],
  ['point.distance', [place(0, 0), place(0, 90)], expect.closeTo((6_378_140 * Math.PI) / 2, 3)],
  ['point.withinBBox', [place(180, 0), place(179, -1), place(-179, 1)], true],
  ['point.withinBBox', [place(0, 0), place(179, -1), place(-179, 1)], false],
  ['vector.similarity.cosine', [[1, 0], Float32Array.of(0, 2)], 0.5],
  [
    'vector.similarity.euclidean',
    [
      [1, 0],
      [1, 2],
    ],
    0.2,
  ],
] as [string, unknown[], unknown][])('%s of %o', (name, args, expected) => {
  expect(call(name, ...args)).toStrictEqual(expected);
});

test.each([
  ['date', [], '2024-02-29'],
  ['date', [{ timezone: 'Asia/Tokyo' }], '2024-03-01'],
  ['time.statement', ['America/Lima'], '18:30:15.250-05:00'],
  ['date', [{ date: call('date'), year: 2023 }], '2023-02-28'],
  ['datetime', [call('date')], '2024-02-29T00:00Z'],
  ['datetime', [{ epochMillis: -1, timezone: '+01:00' }], '1970-01-01T00:59:59.999+01:00'],
  ['datetime', [{ epochSeconds: 1, nanosecond: 2 }], '1970-01-01T00:00:01.000000002Z'],
  ['datetime.fromEpochMillis', [2n ** 63n - 1n], '+292278994-08-17T07:12:55.807Z'],
  ['date.truncate', ['week'], '2024-02-26'],
  ['date.truncate', ['century', call('date', '-0001-06-01')], '-0100-01-01'],
  ['localtime.truncate', ['millisecond', call('time'), { microsecond: 7 }], '23:30:15.250007'],
  [
    'datetime.truncate',
    ['hour', call('datetime', '2021-10-31T02:30+01:00[Europe/Paris]')],
    '2021-10-31T02:00+01:00[Europe/Paris]',
  ],
  ['duration', [{ quarters: 1, seconds: 0.3 }], 'P3MT0.3S'],
] as [string, unknown[], string][])('%s of %o', (name, args, expected) => {
  expect(String(call(name, ...args))).toBe(expected);
});

test.each([
  ['range', [0, 1.5], 'ArgumentError: range() takes integers, not the float 1.5'],
  ['range', [0, 2n ** 62n], 'TOO_LARGE'],
  ['replace', ['a'.repeat(30_000), 'a', 'b'.repeat(30_000)], 'TOO_LARGE'],
  ['substring', ['a', -1], 'ArgumentError: substring() takes a start of 0 or more'],
  ['round', [1, 1, 'SIDEWAYS'], 'HALF_EVEN, not the string "SIDEWAYS"'],
  ['toInteger', ['9223372036854775808'], 'ArithmeticError'],
  ['date', ['soon'], 'ArgumentError: Cannot compute date("soon"). Expected a date'],
  ['date', [{ year: 2020, day: 1 }], 'day cannot be given without month'],
  ['date', [{ year: 2020, month: 1, week: 1 }], 'month and week cannot be given together'],
  ['date', [{ year: 2020, hour: 1 }], 'There is no field "hour"'],
  ['time', [{ hour: 1, minute: 1, second: 1, millisecond: 1, microsecond: 1000 }], 'from 0 to 999,'],
  ['date.truncate', ['hour'], 'Expected one of the units'],
  ['point', [{ longitude: 0, latitude: 91 }], 'latitude must be from -90 to 90'],
  ['point', [{ x: 0, y: 0, srid: 9157 }], 'has three coordinates'],
  ['vector.similarity.cosine', [[1], [1, 2]], 'not of 1 and 2'],
] as [string, unknown[], string][])('%s fails, case %#', (name, args, message) => {
  expect(failure(() => call(name, ...args))).toContain(message);
});

test.each([true, false])('randomUUID gives a new version 4 UUID each time (secure page: %s)', (secure) => {
  if (!secure) vi.stubGlobal('crypto', { getRandomValues: crypto.getRandomValues.bind(crypto) });
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(call('randomUUID')).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect(call('randomUUID')).not.toBe(call('randomUUID'));
});

test('arguments of the declared types give a result of the declared type, or an EdgewiseError', () => {
  const words = fc.constantFrom('day', 'year', '2020', '10:00', 'P1D', 'UTC', 'UP', '1e400');
  const keys = fc.constantFrom(
    'year',
    'week',
    'hour',
    'date',
    'time',
    'timezone',
    'epochMillis',
    'days',
    'x',
    'y',
  );
  const simple = fc.oneof(integers, floats, temporals, durations, words);
  const maps = fc.array(fc.tuple(keys, simple), { maxLength: 2 }).map((entries) => new Map(entries));
  const pool = fc.sample<Value>(fc.oneof(values, simple, maps), { ...SEEDED, numRuns: 1500 });
  const allocate = (bytes: number) => {
    if (bytes > 10_000) throw new LimitError('TOO_LARGE', 'Too large for this test');
  };
  for (const definition of BUILTIN_FUNCTIONS) {
    if (definition.kind !== 'scalar' || GRAPH_FUNCTIONS.some(({ apply }) => apply === definition.apply))
      continue;
    const { name, parameters, returns, required } = definition;
    const fitting = parameters.map((types) =>
      pool.filter((value) => value !== null && (types === 'any' || types.includes(typeOf(value)))),
    );
    const picks = fc.tuple(...fitting.map((options) => fc.nat(options.length - 1).map((i) => options[i])));
    const calls = fc.tuple(picks, fc.integer({ min: required ?? parameters.length, max: parameters.length }));
    for (const [args, count] of fc.sample(calls, { ...SEEDED, numRuns: 60 })) {
      let result;
      try {
        result = definition.apply(args.slice(0, count), { ...CONTEXT, allocate });
      } catch (error) {
        if (error instanceof EdgewiseError && error.code !== 'INVALID_ARGUMENT') continue;
        throw error;
      }
      expect(decodeValue(encodeValue(result)), name).toStrictEqual(result);
      if (result !== null && returns !== 'any') expect(returns, name).toContain(typeOf(result));
    }
  }
});

test('each function has a name of its own, and is in the manual', () => {
  const manual = readFileSync(new URL('../../../../../docs/functions.md', import.meta.url), 'utf8');
  const names = BUILTIN_FUNCTIONS.map(({ name }) => name);
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  // The manual shows what all five temporal types have for `date` alone.
  const shown = names.map((name) =>
    name.replace(/^\w+(?=\.(transaction|statement|realtime|truncate))/, 'date'),
  );
  expect(shown.filter((name) => !manual.includes(`\`${name}(`) && !manual.includes(`\`${name}\``))).toEqual(
    [],
  );
});
