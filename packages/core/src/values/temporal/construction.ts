// Dates, times and durations from maps of fields, from each other, and from the clock.
import { invalidArgument } from '../../errors/errors.js';
import { describeValue } from '../describe.js';
import { isInteger, isNumeric, toDouble } from '../numbers.js';
import { decimalRatio, type Ratio } from '../ratio.js';
import type { Value, ValueMap } from '../value.js';
import { BIG_NANOS_PER_SECOND, fromEpochMillis, fromEpochNanos, NANOS_PER_SECOND } from './clock.js';
import { DATE_FIELDS, dayFromFields, nanoFromFields, TIME_FIELDS } from './date-fields.js';
import { DURATION_UNITS, type DurationUnit, sumUnits } from './duration-units.js';
import { type Duration, durationOf } from './duration.js';
import { type Fields, readFields, wrongField } from './fields.js';
import {
  fromParts,
  isTemporal,
  partsOf,
  type Temporal,
  TEMPORAL_SHAPES,
  type TemporalParts,
  type TemporalType,
} from './temporal.js';
import { offsetAt, readZone, type Zone } from './time-zone.js';
import { instantOf, inZone, type ZonedDateTime } from './zoned-date-time.js';

const DATE_SOURCES = ['date', ...DATE_FIELDS];
const TIME_SOURCES = ['time', ...TIME_FIELDS];
const EPOCH_FIELDS = { epochSeconds: BIG_NANOS_PER_SECOND, epochMillis: 1_000_000n };

const FIELD_NAMES: Record<TemporalType, readonly string[]> = {
  date: [...DATE_SOURCES, 'datetime', 'timezone'],
  localtime: [...TIME_SOURCES, 'datetime', 'timezone'],
  time: [...TIME_SOURCES, 'datetime', 'timezone'],
  localdatetime: [...DATE_SOURCES, ...TIME_SOURCES, 'datetime', 'timezone'],
  datetime: [...DATE_SOURCES, ...TIME_SOURCES, 'datetime', 'timezone', ...Object.keys(EPOCH_FIELDS)],
};

/** What the clocks of a zone show at `now`, in milliseconds since 1970. */
export function temporalAt(type: TemporalType, now: number, zone: Zone = 0): Temporal {
  return fromParts(type, partsOf(inZone(fromEpochMillis(now), zone)));
}

/** Takes from a value the parts that another type has. */
export function convertTemporal(type: TemporalType, value: Temporal): Temporal {
  const parts = partsOf(value);
  const needed = TEMPORAL_SHAPES[type].date ? 'day' : 'nano';
  if (parts[needed] === undefined)
    throw invalidArgument(`Cannot make a ${type} from ${describeValue(value)}`);
  return fromParts(type, parts);
}

/** @param now - For a map that holds only a zone, and for the offset that a named zone gives to a time. */
export function temporalFromMap(type: TemporalType, map: ValueMap, now: number): Temporal {
  const shape = TEMPORAL_SHAPES[type];
  const fields = readFields(map, FIELD_NAMES[type]);
  const zone = zoneField(fields);
  if (zone !== undefined && fields.size === 1) return temporalAt(type, now, zone);
  if (zone !== undefined && !shape.zone) {
    throw invalidArgument(`A ${type} has no zone, so the field timezone can only be given alone`);
  }

  const epoch = epochField(fields, zone ?? 0);
  const date = epoch ?? selected(fields, 'date', shape.date);
  const time = epoch ?? selected(fields, 'time', shape.time);
  if (!shape.date && !time && !fields.has('hour')) throw invalidArgument('The field hour is missing');
  const day = shape.date ? dayFromFields(fields, date?.day) : undefined;
  const nano = nanoFromFields(fields, time?.nano);

  // A time that was taken with its zone keeps its instant when it is given another.
  if (zone === undefined) return fromParts(type, { ...time, day, nano });
  if (type === 'time') {
    const offset = offsetAt(zone, fromEpochMillis(now));
    return fromParts(type, { nano: nano + (offset - (time?.offset ?? offset)) * NANOS_PER_SECOND, offset });
  }
  const value = fromParts(type, { day, nano, zone: time?.zone ?? zone, offset: time?.offset });
  return time?.zone === undefined ? value : inZone(instantOf(value as ZonedDateTime), zone);
}

export function zoneField(fields: Fields<string>): Zone | undefined {
  const value = fields.get('timezone');
  if (value === undefined) return undefined;
  if (typeof value !== 'string') throw wrongField('timezone', 'a string', value);
  return readZone(value);
}

/** The value from which the field `date` or `time`, or else `datetime`, takes that part. */
function selected(fields: Fields<string>, part: 'date' | 'time', needed: boolean): TemporalParts | undefined {
  refuseTogether(fields, part, ['datetime']);
  const name = fields.has(part) ? part : 'datetime';
  const value = fields.get(name);
  if (value === undefined || !needed) return undefined;
  const parts = isTemporal(value) ? partsOf(value) : {};
  if (parts[part === 'date' ? 'day' : 'nano'] === undefined)
    throw wrongField(name, `a value with a ${part}`, value);
  return parts;
}

function epochField(fields: Fields<string>, zone: Zone): TemporalParts | undefined {
  for (const [name, size] of Object.entries(EPOCH_FIELDS)) {
    const value = fields.get(name);
    if (value === undefined) continue;
    if (!isInteger(value)) throw wrongField(name, 'an integer', value);
    refuseTogether(fields, name, ['date', 'time', 'datetime', ...Object.keys(EPOCH_FIELDS)]);
    return partsOf(inZone(fromEpochNanos(BigInt(value) * size), zone));
  }
  return undefined;
}

function refuseTogether(fields: Fields<string>, name: string, rivals: readonly string[]): void {
  const rival = rivals.find((other) => other !== name && fields.has(other));
  if (rival && fields.has(name))
    throw invalidArgument(`The fields ${name} and ${rival} cannot be given together`);
}

export function durationFromMap(map: ValueMap): Duration {
  const fields = readFields(map, Object.keys(DURATION_UNITS) as DurationUnit[]);
  const terms = Array.from(fields, ([unit, value]) => {
    const count = finiteRatio(value);
    if (!count) throw wrongField(unit, 'a finite number', value);
    return [unit, count] as const;
  });
  return durationOf(sumUnits(terms));
}

/** The exact value of a finite number, and undefined for anything else. */
export function finiteRatio(value: Value): Ratio | undefined {
  if (typeof value === 'bigint') return decimalRatio(value);
  return isNumeric(value) && Number.isFinite(toDouble(value)) ? decimalRatio(toDouble(value)) : undefined;
}
