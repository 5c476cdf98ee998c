// Dates, times and offsets as ISO 8601 writes them.
import { type EdgewiseError, invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../describe-input.js';
import {
  checkDate,
  checkField,
  type DateFields,
  ordinalDate,
  quarterDate,
  toEpochDay,
  weekDate,
} from './calendar.js';
import { checkOffset, checkTime, type TimeFields, toNanoOfDay } from './clock.js';

type DateBuilder = (year: number, first: number, second: number) => number;

const calendarDate: DateBuilder = (year, month, day) => toEpochDay(checkDate({ year, month, day }));

/** A year of other than four digits has a sign, and needs the dashes. */
const DATE_FORMS: readonly (readonly [RegExp, DateBuilder])[] = [
  [/^(\d{4}|[+-]\d{1,9})(?:-(\d\d?)(?:-(\d\d?))?)?$/, calendarDate],
  [/^(\d{4})(\d\d)(\d\d)?$/, calendarDate],
  [/^(\d{4}|[+-]\d{1,9})-?W(\d\d?)(?:-?(\d))?$/, weekDate],
  [/^(\d{4}|[+-]\d{1,9})-?Q(\d)(?:-?(\d\d?))?$/, quarterDate],
  [/^(\d{4}|[+-]\d{1,9}(?=-))-?(\d{3})$/, ordinalDate],
];

const TIME_FORMS = [
  /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d{1,9}))?)?)?$/,
  /^(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d{1,9}))?)?$/,
];

const OFFSET = /^([+-])(\d\d)(?::?(\d\d)(?::?(\d\d))?)?$/;
const TIME_WITH_ZONE = /^T?([\d:.,]+)(Z|[+-][\d:]+)?(?:\[([^\]]+)\])?$/;

/** A time of day in nanoseconds, with what its text says of the zone. */
export interface TimeText {
  readonly nano: number;
  readonly offset?: number;
  readonly zone?: string;
}

/** The error for text that has none of the forms of a type. */
export function unreadable(text: unknown, expected: string): EdgewiseError {
  return invalidArgument(`Expected ${expected}, not ${describeInput(text)}`);
}

/** Gives the day, counted from 1970-01-01. As with all readers here, text of another form gives undefined. */
export function readDate(text: string): number | undefined {
  if (typeof text !== 'string') return undefined;
  for (const [form, build] of DATE_FORMS) {
    const match = form.exec(text);
    if (match) return build(Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1));
  }
  return undefined;
}

export function readTime(text: string): TimeText | undefined {
  const parts = typeof text === 'string' ? TIME_WITH_ZONE.exec(text) : null;
  const match = parts && (TIME_FORMS[0].exec(parts[1]) ?? TIME_FORMS[1].exec(parts[1]));
  if (!parts || !match) return undefined;
  const [, hour, minute = '0', second = '0', fraction = ''] = match;
  const time = checkTime({
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    nanosecond: Number(fraction.padEnd(9, '0')),
  });
  const offset = parts[2] ? readOffset(parts[2]) : undefined;
  if (parts[2] && offset === undefined) return undefined;
  return { nano: toNanoOfDay(time), offset, zone: parts[3] };
}

/** A date alone stands for its midnight. */
export function readDateTime(text: string): (TimeText & { readonly day: number }) | undefined {
  if (typeof text !== 'string') return undefined;
  const split = text.indexOf('T');
  const day = readDate(split < 0 ? text : text.slice(0, split));
  if (day === undefined) return undefined;
  const time = split < 0 ? { nano: 0 } : readTime(text.slice(split));
  return time && { day, ...time };
}

/** Gives the seconds east of UTC. */
export function readOffset(text: string): number | undefined {
  if (text === 'Z') return 0;
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes = '0', seconds = '0'] = match;
  const size =
    3600 * Number(hours) +
    60 * checkField('minute of an offset', Number(minutes), 0, 59) +
    checkField('second of an offset', Number(seconds), 0, 59);
  return checkOffset(sign === '-' ? -size : size);
}

export function formatDate({ year, month, day }: DateFields): string {
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${pad(Math.abs(year), 4)}-${pad(month)}-${pad(day)}`;
}

/** Leaves out seconds that are zero, and writes a fraction in groups of three digits. */
export function formatTime({ hour, minute, second, nanosecond }: TimeFields): string {
  const start = `${pad(hour)}:${pad(minute)}`;
  if (nanosecond === 0) return second === 0 ? start : `${start}:${pad(second)}`;
  return `${start}:${pad(second)}.${pad(nanosecond, 9).replace(/(?:000)+$/, '')}`;
}

export function formatOffset(offset: number): string {
  if (offset === 0) return 'Z';
  const size = Math.abs(offset);
  const start = `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 3600))}:${pad(Math.floor(size / 60) % 60)}`;
  return size % 60 === 0 ? start : `${start}:${pad(size % 60)}`;
}

function pad(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}
