import { invalidArgument } from '../../errors/errors.js';
import { describeValue } from '../describe.js';
import type { ValueMap } from '../value.js';
import {
  dayOfWeek,
  fromEpochDay,
  quarterOf,
  startOfQuarter,
  startOfWeekYear,
  startOfYear,
  weekOf,
} from './calendar.js';
import { fromEpochMillis, NANOS_PER_DAY, NANOS_PER_SECOND } from './clock.js';
import { zoneField } from './construction.js';
import { DATE_FIELDS, dayFromFields, nanoFromFields, TIME_FIELDS } from './date-fields.js';
import { readFields } from './fields.js';
import { fromParts, partsOf, type Temporal, TEMPORAL_SHAPES, type TemporalType } from './temporal.js';
import { offsetAt } from './time-zone.js';

interface Unit {
  readonly name: string;
  /** Its length in nanoseconds, or that of a day if it is longer. */
  readonly nanos: number;
  /** For a unit longer than a day, its first day. */
  readonly start?: (day: number) => number;
}

function calendarUnit(name: string, start: (day: number) => number): Unit {
  return { name, nanos: NANOS_PER_DAY, start };
}

function yearsUnit(name: string, years: number): Unit {
  return calendarUnit(name, (day) => startOfYear(Math.floor(fromEpochDay(day).year / years) * years));
}

const UNITS: readonly Unit[] = [
  yearsUnit('millennium', 1000),
  yearsUnit('century', 100),
  yearsUnit('decade', 10),
  yearsUnit('year', 1),
  calendarUnit('weekYear', (day) => startOfWeekYear(weekOf(day).year)),
  calendarUnit('quarter', (day) => startOfQuarter(fromEpochDay(day).year, quarterOf(fromEpochDay(day)))),
  calendarUnit('month', (day) => day - fromEpochDay(day).day + 1),
  calendarUnit('week', (day) => day - dayOfWeek(day) + 1),
  { name: 'day', nanos: NANOS_PER_DAY },
  { name: 'hour', nanos: 3600 * NANOS_PER_SECOND },
  { name: 'minute', nanos: 60 * NANOS_PER_SECOND },
  { name: 'second', nanos: NANOS_PER_SECOND },
  { name: 'millisecond', nanos: 1e6 },
  { name: 'microsecond', nanos: 1e3 },
];

/** Goes back to the start of a unit, and then sets the fields of `map`. A zone there replaces the value's own. */
export function truncate(
  type: TemporalType,
  unitName: string,
  value: Temporal,
  map: ValueMap,
  now: number,
): Temporal {
  const shape = TEMPORAL_SHAPES[type];
  const unit = unitOf(type, unitName);
  const parts = partsOf(value);
  const needsTime = !shape.date || unit.nanos < NANOS_PER_DAY;
  if ((shape.date && parts.day === undefined) || (needsTime && parts.nano === undefined)) {
    throw invalidArgument(`Cannot truncate ${describeValue(value)} to the ${unit.name} of a ${type}`);
  }
  const fields = readFields(map, [
    ...(shape.date ? DATE_FIELDS : []),
    ...(shape.time ? TIME_FIELDS : []),
    ...(shape.zone ? ['timezone'] : []),
  ]);

  const { day: fullDay = 0, nano: fullNano = 0 } = parts;
  const start = fullNano - (fullNano % unit.nanos);
  // Smaller fields add to the fraction of a second that is kept, where they would otherwise replace it.
  if (unit.nanos < NANOS_PER_SECOND && !fields.has('millisecond') && !fields.has(unit.name)) {
    fields.set(unit.name, (start % NANOS_PER_SECOND) / unit.nanos);
  }
  const day = dayFromFields(fields, unit.start?.(fullDay) ?? fullDay);
  const nano = nanoFromFields(fields, start);
  const zone = zoneField(fields);
  if (zone === undefined) return fromParts(type, { ...parts, day, nano });
  const offset = type === 'time' ? offsetAt(zone, fromEpochMillis(now)) : undefined;
  return fromParts(type, { day, nano, zone, offset });
}

function unitOf(type: TemporalType, name: string): Unit {
  const { date, time } = TEMPORAL_SHAPES[type];
  const units = UNITS.filter((unit) => (date || !unit.start) && (time || unit.nanos === NANOS_PER_DAY));
  const unit = units.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (unit) return unit;
  const names = units.map((candidate) => candidate.name).join(', ');
  throw invalidArgument(`Expected one of the units ${names}, not ${describeValue(name)}`);
}
