import fc from 'fast-check';
import { floatValue, integerValue } from '../src/values/numbers.js';
import { Point } from '../src/values/point.js';
import { toEpochDay } from '../src/values/temporal/calendar.js';
import { NANOS_PER_DAY } from '../src/values/temporal/clock.js';
import { Duration } from '../src/values/temporal/duration.js';
import { fromParts, TEMPORAL_TYPES } from '../src/values/temporal/temporal.js';
import type { Value } from '../src/values/value.js';

export const SEEDED = { seed: 20_240_229, numRuns: 500 };

const LAST_DAY = toEpochDay({ year: 999_999_999, month: 12, day: 30 });
const FIRST_DAY = toEpochDay({ year: -999_999_999, month: 1, day: 2 });

const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const nearSafeLimit = fc.bigInt({ min: 2n ** 53n - 3n, max: 2n ** 53n + 3n });

export const integers = fc
  .oneof(
    fc.bigInt({ min: -3n, max: 3n }),
    fc.integer().map(BigInt),
    fc.maxSafeInteger().map(BigInt),
    int64,
    nearSafeLimit,
  )
  .map(integerValue);

export const floats = fc
  .oneof(
    fc.double(),
    fc.integer({ min: -6, max: 6 }).map((halves) => halves / 2),
    fc.constantFrom(NaN, -0, 2 ** 53, Infinity),
  )
  .map(floatValue);

export const epochDays = fc.oneof(
  fc.integer({ min: -80_000, max: 80_000 }),
  fc.integer({ min: FIRST_DAY, max: LAST_DAY }),
);

const offsets = fc.integer({ min: -18 * 3600, max: 18 * 3600 });
const parts = fc.record({
  day: epochDays,
  nano: fc.oneof(
    fc.integer({ min: 0, max: NANOS_PER_DAY - 1 }),
    fc.nat(86_399).map((seconds) => seconds * 1e9),
  ),
  zone: fc.oneof(
    offsets,
    fc.constantFrom('Europe/Stockholm', 'America/St_Johns', 'Pacific/Apia', 'Etc/GMT+5', 'UTC'),
  ),
  offset: offsets,
});

export const temporals = fc
  .tuple(fc.constantFrom(...TEMPORAL_TYPES), parts)
  .map(([type, given]) => fromParts(type, given));

export const durations = fc
  .record({ months: integers, days: integers, seconds: integers, nanoseconds: fc.nat(999_999_999) })
  .map((amounts) => new Duration(amounts));

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const latitudes = fc.double({ min: -90, max: 90, noNaN: true });
const points = fc.oneof(
  fc.tuple(finite, finite).map(([x, y]) => new Point('cartesian', x, y)),
  fc.tuple(finite, latitudes, finite).map(([x, y, z]) => new Point('wgs-84-3d', x, y, z)),
);

const texts = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.constantFrom('', '\0', '$int', '$', '7', '__proto__'),
);

/** Whatever a property may hold, and null. */
export const values = fc.letrec<{ value: Value }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(integers, floats, texts, fc.boolean(), fc.constant(null)),
    fc.oneof(
      temporals,
      durations,
      points,
      fc.uint8Array({ maxLength: 3 }),
      fc.float32Array({ maxLength: 3, noNaN: true }),
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(texts, tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
  ),
})).value;
