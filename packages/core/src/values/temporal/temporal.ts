// One view of the five types that tell a date or a time, so that each rule is written once for all of them.
import { typeOf, type Value } from '../value.js';
import { floorMod, fromEpochDay, toEpochDay } from './calendar.js';
import { fromNanoOfDay, NANOS_PER_DAY, toNanoOfDay } from './clock.js';
import { LocalDateTime } from './local-date-time.js';
import { LocalDate } from './local-date.js';
import { LocalTime } from './local-time.js';
import { toUtc, type Zone } from './time-zone.js';
import { inZone, type ZonedDateTime } from './zoned-date-time.js';
import { ZonedTime } from './zoned-time.js';

export type Temporal = LocalDate | LocalTime | ZonedTime | LocalDateTime | ZonedDateTime;

/** What each type has. */
export const TEMPORAL_SHAPES = {
  date: { date: true, time: false, zone: false },
  localtime: { date: false, time: true, zone: false },
  time: { date: false, time: true, zone: true },
  localdatetime: { date: true, time: true, zone: false },
  datetime: { date: true, time: true, zone: true },
} as const;

export type TemporalType = keyof typeof TEMPORAL_SHAPES;

export const TEMPORAL_TYPES = Object.keys(TEMPORAL_SHAPES) as readonly TemporalType[];

/** What a value shows on its own calendar and clock. A part that its type lacks is undefined. */
export interface TemporalParts {
  /** Counted from 1970-01-01. */
  readonly day?: number;
  /** Since midnight. */
  readonly nano?: number;
  readonly zone?: Zone;
  readonly offset?: number;
}

export function isTemporal(value: Value): value is Temporal {
  return typeOf(value) in TEMPORAL_SHAPES;
}

export function partsOf(value: Temporal): TemporalParts {
  const offset = 'offsetSeconds' in value ? value.offsetSeconds : undefined;
  return {
    day: 'year' in value ? toEpochDay(value) : undefined,
    nano: 'hour' in value ? toNanoOfDay(value) : undefined,
    zone: ('timeZone' in value ? value.timeZone : undefined) ?? offset,
    offset,
  };
}

/**
 * Makes a value from the parts that its type has. A missing time is midnight, and a missing zone UTC.
 * For a date-time, `offset` only chooses between two readings of a time that its zone shows twice.
 */
export function fromParts(
  type: TemporalType,
  { day = 0, nano = 0, zone = 0, offset }: TemporalParts,
): Temporal {
  switch (type) {
    case 'date':
      return new LocalDate(fromEpochDay(day));
    case 'localtime':
      return new LocalTime(fromNanoOfDay(floorMod(nano, NANOS_PER_DAY)));
    case 'time':
      return new ZonedTime(fromNanoOfDay(floorMod(nano, NANOS_PER_DAY)), offset ?? 0);
    case 'localdatetime':
      return new LocalDateTime(fromEpochDay(day), fromNanoOfDay(nano));
    case 'datetime':
      return inZone(toUtc({ day, nano }, zone, offset), zone);
  }
}
