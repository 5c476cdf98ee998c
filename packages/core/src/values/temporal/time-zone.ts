import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../describe-input.js';
import { DAYS_PER_400_YEARS, floorMod } from './calendar.js';
import { type Moment, SECONDS_PER_DAY, shift } from './clock.js';
import { readOffset } from './iso-text.js';

/** A fixed offset in seconds east of UTC, or the name of a zone in the IANA database. */
export type Zone = number | string;

// `Intl` covers fewer years than we do. No zone changes before the first of these days, and after the
// second each repeats itself with the calendar.
const FIRST_RULED_DAY = -DAYS_PER_400_YEARS;
const LAST_RULED_DAY = DAYS_PER_400_YEARS;

interface ZoneRules {
  readonly canonicalName: string;
  readonly format: Intl.DateTimeFormat;
}

const rulesByName = new Map<string, ZoneRules>();

function rulesOf(name: string): ZoneRules {
  const key = name.toLowerCase();
  let rules = rulesByName.get(key);
  if (rules) return rules;
  try {
    const format = new Intl.DateTimeFormat('en-US', {
      timeZone: name,
      timeZoneName: 'longOffset',
      hour: 'numeric',
    });
    rules = { canonicalName: format.resolvedOptions().timeZone, format };
  } catch {
    throw invalidArgument(`Expected a time zone such as Europe/Paris or +01:00, not ${describeInput(name)}`);
  }
  rulesByName.set(key, rules);
  return rules;
}

/** Reads an offset or a name. An alias stays as it is, since runtimes disagree on which name is the main one. */
export function readZone(text: string): Zone {
  const offset = readOffset(text);
  if (offset !== undefined) return offset;
  const name = text.replaceAll(' ', '_');
  const { canonicalName } = rulesOf(name);
  return canonicalName.toLowerCase() === name.toLowerCase() ? canonicalName : name;
}

/** The offset that a zone has at a moment of UTC. */
export function offsetAt(zone: Zone, utc: Moment): number {
  if (typeof zone === 'number') return zone;
  const day =
    utc.day > LAST_RULED_DAY
      ? LAST_RULED_DAY + floorMod(utc.day, DAYS_PER_400_YEARS)
      : Math.max(utc.day, FIRST_RULED_DAY);
  const text = rulesOf(zone).format.format(day * SECONDS_PER_DAY * 1000 + Math.floor(utc.nano / 1e6));
  const offset = /GMT([+-][\d:]+)/.exec(text.replace('\u2212', '-'));
  return offset ? (readOffset(offset[1]) ?? 0) : 0;
}

/**
 * The moment of UTC at which a zone's clocks show `local`. A time that they skip moves on by the length of
 * the gap. Of one that they show twice, it is the one with the offset `preferred`, or else the first.
 */
export function toUtc(local: Moment, zone: Zone, preferred?: number): Moment {
  if (typeof zone === 'number') return shift(local, -zone);
  const holds = (offset: number): boolean => offsetAt(zone, shift(local, -offset)) === offset;
  if (preferred !== undefined && holds(preferred)) return shift(local, -preferred);
  const before = offsetAt(zone, shift(local, -SECONDS_PER_DAY));
  if (holds(before)) return shift(local, -before);
  const after = offsetAt(zone, shift(local, SECONDS_PER_DAY));
  return shift(local, holds(after) ? -after : -before);
}
