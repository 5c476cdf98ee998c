import { Point } from './point.js';
import type { Structured, StructuredType } from './structured.js';
import { fromEpochMillis } from './temporal/clock.js';
import { Duration } from './temporal/duration.js';
import { LocalDateTime } from './temporal/local-date-time.js';
import { LocalDate } from './temporal/local-date.js';
import { LocalTime } from './temporal/local-time.js';
import { inZone, restoreDateTime, type ZonedDateTime } from './temporal/zoned-date-time.js';
import { ZonedTime } from './temporal/zoned-time.js';
import { Uuid } from './uuid.js';

type Parser = (text: string) => Structured;

/** For each structured type, reads back what its `toString()` wrote. */
export const STRUCTURED_PARSERS: ReadonlyMap<StructuredType, Parser> = new Map<StructuredType, Parser>([
  ['point', (text) => Point.parse(text)],
  ['datetime', (text) => restoreDateTime(text)],
  ['localdatetime', (text) => LocalDateTime.parse(text)],
  ['date', (text) => LocalDate.parse(text)],
  ['time', (text) => ZonedTime.parse(text)],
  ['localtime', (text) => LocalTime.parse(text)],
  ['duration', (text) => Duration.parse(text)],
  ['uuid', (text) => new Uuid(text)],
]);

/** The date-time, in UTC, of a valid `Date`. */
export function fromDate(date: Date): ZonedDateTime {
  return inZone(fromEpochMillis(date.getTime()), 0);
}
