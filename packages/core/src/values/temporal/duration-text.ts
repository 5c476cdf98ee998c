import { decimalRatio, type Ratio } from '../ratio.js';
import { BIG_NANOS_PER_SECOND } from './clock.js';
import { type DurationAmounts, type DurationUnit, sumUnits } from './duration-units.js';

const COUNT = String.raw`([+-]?\d{1,30}(?:[.,]\d{1,30})?)`;
const SECONDS = String.raw`(\d\d(?:[.,]\d{1,9})?)`;
const counts = (letters: string): string =>
  Array.from(letters, (letter) => `(?:${COUNT}${letter})?`).join('');

/** Each form, with the unit of each of its groups. */
const FORMS: readonly (readonly [RegExp, readonly DurationUnit[]])[] = [
  [
    new RegExp(`^[+-]?P(?!$)${counts('YMWD')}(?:T(?!$)${counts('HMS')})?$`, 'i'),
    ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'],
  ],
  [
    new RegExp(String.raw`^[+-]?P(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d)(?::?${SECONDS})?)?$`, 'i'),
    ['years', 'months', 'days', 'hours', 'minutes', 'seconds'],
  ],
];

/** Reads an ISO 8601 duration. Text of another form gives undefined. */
export function readDuration(text: string): DurationAmounts | undefined {
  if (typeof text !== 'string') return undefined;
  for (const [form, units] of FORMS) {
    const match = form.exec(text);
    if (!match) continue;
    const terms: [DurationUnit, Ratio][] = [];
    units.forEach((unit, i) => {
      if (match[i + 1]) terms.push([unit, decimalRatio(match[i + 1])]);
    });
    const { months, days, nanos } = sumUnits(terms);
    return text.startsWith('-') ? { months: -months, days: -days, nanos: -nanos } : { months, days, nanos };
  }
  return undefined;
}

export function formatDuration({ months, days, nanos }: DurationAmounts): string {
  const minutes = nanos / (60n * BIG_NANOS_PER_SECOND);
  const date = term(months / 12n, 'Y') + term(months % 12n, 'M') + term(days, 'D');
  const time =
    term(minutes / 60n, 'H') + term(minutes % 60n, 'M') + secondsTerm(nanos % (60n * BIG_NANOS_PER_SECOND));
  if (time !== '') return `P${date}T${time}`;
  return date === '' ? 'PT0S' : `P${date}`;
}

function term(count: bigint, letter: string): string {
  return count === 0n ? '' : `${count}${letter}`;
}

function secondsTerm(nanos: bigint): string {
  if (nanos === 0n) return '';
  const digits = String(nanos < 0n ? -nanos : nanos).padStart(10, '0');
  const fraction = digits.slice(-9).replace(/0+$/, '');
  return `${nanos < 0n ? '-' : ''}${digits.slice(0, -9)}${fraction && `.${fraction}`}S`;
}
