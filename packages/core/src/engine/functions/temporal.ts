import { durationBetween } from '../../values/temporal/arithmetic.js';
import { checkField } from '../../values/temporal/calendar.js';
import { BIG_NANOS_PER_SECOND, fromEpochNanos, NANOS_PER_SECOND } from '../../values/temporal/clock.js';
import {
  convertTemporal,
  durationFromMap,
  temporalAt,
  temporalFromMap,
  zoneField,
} from '../../values/temporal/construction.js';
import { Duration } from '../../values/temporal/duration.js';
import { readFields } from '../../values/temporal/fields.js';
import { LocalDateTime } from '../../values/temporal/local-date-time.js';
import { LocalDate } from '../../values/temporal/local-date.js';
import { LocalTime } from '../../values/temporal/local-time.js';
import { type Temporal, TEMPORAL_TYPES, type TemporalType } from '../../values/temporal/temporal.js';
import { readZone } from '../../values/temporal/time-zone.js';
import { truncate } from '../../values/temporal/truncation.js';
import { inZone, ZonedDateTime } from '../../values/temporal/zoned-date-time.js';
import { ZonedTime } from '../../values/temporal/zoned-time.js';
import { isMap, typeOf, type ValueMap } from '../../values/value.js';
import type { FunctionContext, ScalarFunction } from './definition.js';
import { withArgumentErrors } from './failures.js';
import { INTEGER, MAP, scalar, STRING } from './signatures.js';

type Integer = number | bigint;

const CLASSES: Record<TemporalType, { parse(text: string): Temporal }> = {
  date: LocalDate,
  localtime: LocalTime,
  time: ZonedTime,
  localdatetime: LocalDateTime,
  datetime: ZonedDateTime,
};

function creation(type: TemporalType): ScalarFunction {
  const apply = ([input]: [(string | ValueMap | Temporal)?], { startedAt }: FunctionContext): Temporal => {
    if (input === undefined) return temporalAt(type, startedAt);
    if (typeof input === 'string') return CLASSES[type].parse(input);
    if (isMap(input)) return temporalFromMap(type, input, startedAt);
    return typeOf(input) === type ? input : convertTemporal(type, input);
  };
  return scalar(type, [[...STRING, ...MAP, ...TEMPORAL_TYPES]], [type], apply, { required: 0 });
}

function clock(type: TemporalType, name: 'transaction' | 'statement' | 'realtime'): ScalarFunction {
  const volatile = name === 'realtime';
  const apply = ([input = 'Z']: [(string | ValueMap)?], { startedAt }: FunctionContext): Temporal => {
    const zone = typeof input === 'string' ? readZone(input) : zoneField(readFields(input, ['timezone']));
    return temporalAt(type, volatile ? Date.now() : startedAt, zone);
  };
  return scalar(`${type}.${name}`, [[...STRING, ...MAP]], [type], apply, { required: 0, volatile });
}

function truncation(type: TemporalType): ScalarFunction {
  const apply = (
    [unit, value, fields]: [string, Temporal?, ValueMap?],
    { startedAt }: FunctionContext,
  ): Temporal => truncate(type, unit, value ?? temporalAt(type, startedAt), fields ?? new Map(), startedAt);
  return scalar(`${type}.truncate`, [STRING, TEMPORAL_TYPES, MAP], [type], apply, { required: 1 });
}

function difference(name: string, unit?: 'months' | 'days' | 'seconds'): ScalarFunction {
  return scalar<[Temporal, Temporal]>(name, [TEMPORAL_TYPES, TEMPORAL_TYPES], ['duration'], ([from, to]) =>
    durationBetween(from, to, unit),
  );
}

function duration([input]: [string | ValueMap | Duration]): Duration {
  if (typeof input === 'string') return Duration.parse(input);
  return isMap(input) ? durationFromMap(input) : input;
}

function fromEpoch([seconds, nanoseconds]: [Integer, Integer]): ZonedDateTime {
  const fraction = checkField('nanosecond', Number(nanoseconds), 0, NANOS_PER_SECOND - 1);
  return inZone(fromEpochNanos(BigInt(seconds) * BIG_NANOS_PER_SECOND + BigInt(fraction)), 0);
}

export const TEMPORAL_FUNCTIONS: readonly ScalarFunction[] = [
  ...TEMPORAL_TYPES.flatMap((type) => [
    creation(type),
    clock(type, 'transaction'),
    clock(type, 'statement'),
    clock(type, 'realtime'),
    truncation(type),
  ]),
  scalar('datetime.fromEpoch', [INTEGER, INTEGER], ['datetime'], fromEpoch),
  scalar<[Integer]>('datetime.fromEpochMillis', [INTEGER], ['datetime'], ([millis]) =>
    inZone(fromEpochNanos(BigInt(millis) * 1_000_000n), 0),
  ),
  scalar('duration', [[...STRING, ...MAP, 'duration']], ['duration'], duration),
  difference('duration.between'),
  difference('duration.inMonths', 'months'),
  difference('duration.inDays', 'days'),
  difference('duration.inSeconds', 'seconds'),
  scalar('timestamp', [], INTEGER, (_, { startedAt }) => Math.floor(startedAt)),
].map(withArgumentErrors);
