// The day and the time of day that fields such as `{year: 1984, week: 10, hour: 12}` describe.
import { invalidArgument } from '../../errors/errors.js';
import {
  addMonths,
  checkDate,
  checkField,
  dayOfWeek,
  daysInMonth,
  fromEpochDay,
  ordinalDate,
  quarterDate,
  quarterOf,
  toEpochDay,
  weekDate,
  weekOf,
} from './calendar.js';
import { checkTime, fromNanoOfDay, toNanoOfDay } from './clock.js';
import { type Fields, integerField } from './fields.js';

interface DateForm {
  /** Its fields beside the year, largest first. */
  readonly names: readonly string[];
  /** `base` gives what the fields leave out. Without it, that is 1. */
  build(year: number, values: readonly (number | undefined)[], base: number | undefined): number;
  /** The year of a base, where that is not its calendar year. */
  yearOf?(base: number): number;
}

const CALENDAR_FORM: DateForm = {
  names: ['month', 'day'],
  build(year, [givenMonth, givenDay], base) {
    const defaults = base === undefined ? { month: 1, day: 1 } : fromEpochDay(base);
    const month = givenMonth ?? defaults.month;
    const day = givenDay ?? Math.min(defaults.day, daysInMonth(year, month));
    return toEpochDay(checkDate({ year, month, day }));
  },
};

const DATE_FORMS: readonly DateForm[] = [
  CALENDAR_FORM,
  {
    names: ['week', 'dayOfWeek'],
    yearOf: (base) => weekOf(base).year,
    build(year, [week, weekday], base) {
      if (base === undefined) return weekDate(year, week ?? 1, weekday ?? 1);
      return weekDate(year, week ?? weekOf(base).week, weekday ?? dayOfWeek(base));
    },
  },
  {
    names: ['quarter', 'dayOfQuarter'],
    build(year, [quarter, day], base) {
      if (base === undefined) return quarterDate(year, quarter ?? 1, day ?? 1);
      const date = fromEpochDay(base);
      if (day !== undefined) return quarterDate(year, quarter ?? quarterOf(date), day);
      const quarters = checkField('quarter', quarter ?? 1, 1, 4) - quarterOf(date);
      return addMonths(base, 12 * (year - date.year) + 3 * quarters);
    },
  },
  { names: ['ordinalDay'], build: (year, [day]) => ordinalDate(year, day ?? 1) },
];

const CLOCK_FIELDS = ['hour', 'minute', 'second'];
const FRACTION_FIELDS = [
  ['millisecond', 1e6],
  ['microsecond', 1e3],
  ['nanosecond', 1],
] as const;

export const DATE_FIELDS = ['year', ...DATE_FORMS.flatMap((form) => form.names)];
export const TIME_FIELDS = [...CLOCK_FIELDS, ...FRACTION_FIELDS.map(([name]) => name)];

/** The day, counted from 1970-01-01, that the fields describe, or make of `base`. */
export function dayFromFields(fields: Fields<string>, base: number | undefined): number {
  const forms = DATE_FORMS.filter(({ names }) => names.some((name) => fields.has(name)));
  if (forms.length > 1) {
    const [first, second] = forms.map(({ names }) => names.find((name) => fields.has(name)));
    throw invalidArgument(`The fields ${first} and ${second} cannot be given together`);
  }
  const form = forms.at(0) ?? CALENDAR_FORM;
  let year = integerField(fields, 'year');
  if (base === undefined) requireLarger(fields, form.names);
  else year ??= form.yearOf?.(base) ?? fromEpochDay(base).year;
  if (year === undefined) throw invalidArgument('The field year is missing');
  const values = form.names.map((name) => integerField(fields, name));
  return form.build(year, values, base);
}

/** The nanoseconds since midnight that the fields describe, or make of `base`. */
export function nanoFromFields(fields: Fields<string>, base: number | undefined): number {
  const fractionField = FRACTION_FIELDS.find(([name]) => fields.has(name))?.[0];
  if (base === undefined) requireLarger(fields, [...CLOCK_FIELDS, fractionField ?? 'nanosecond']);
  const defaults = fromNanoOfDay(base ?? 0);
  const time = checkTime({
    hour: integerField(fields, 'hour') ?? defaults.hour,
    minute: integerField(fields, 'minute') ?? defaults.minute,
    second: integerField(fields, 'second') ?? defaults.second,
    nanosecond: fractionField ? fractionFromFields(fields) : defaults.nanosecond,
  });
  return toNanoOfDay(time);
}

/** Each field must stay below one of the next larger that is given. */
function fractionFromFields(fields: Fields<string>): number {
  let nanos = 0;
  let room = 1e9;
  for (const [name, size] of FRACTION_FIELDS) {
    const count = integerField(fields, name);
    if (count === undefined) continue;
    nanos += size * checkField(name, count, 0, room / size - 1);
    room = size;
  }
  return nanos;
}

function requireLarger(fields: Fields<string>, names: readonly string[]): void {
  for (let i = 1; i < names.length; i++) {
    if (fields.has(names[i]) && !fields.has(names[i - 1])) {
      throw invalidArgument(`The field ${names[i]} cannot be given without ${names[i - 1]}`);
    }
  }
}
