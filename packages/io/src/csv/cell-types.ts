import { EdgewiseError, LocalDate, LocalDateTime, Point, ZonedDateTime, ZonedTime } from '@edgewise/core';
import {
  floatValue,
  STRUCTURED_TYPES,
  type StructuredType,
  type Value,
  VALUE_TYPES,
} from '@edgewise/core/internal';
import { type NumberStyle, parseDouble, parseInteger, plainNumber } from './numbers.js';

/** How the values of a file are written. */
export interface ValueStyle extends NumberStyle {
  readonly arrayDelimiter: string;
  readonly dateOrder: 'dmy' | 'mdy' | undefined;
}

/** What a neo4j-admin header says of the values that do not say it themselves. */
export interface ValueDefaults {
  readonly timezone?: string;
  readonly crs?: string;
}

/** Gives `undefined`, or throws an `EdgewiseError`, if the text is not of its type. */
type Parser = (text: string, style: ValueStyle, defaults: ValueDefaults) => Value | undefined;

const BOOLEANS = new Map([
  ...['true', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'no', '0'].map((word) => [word, false] as const),
]);

/** The types that files write in more ways than we do. */
const LENIENT_PARSERS = {
  string: (text) => text,
  boolean: (text) => BOOLEANS.get(text.toLowerCase()),
  integer: (text, style) => parseInteger(plainNumber(text, style)),
  float: (text, style) => {
    const value = parseDouble(plainNumber(text, style));
    return value === undefined ? undefined : floatValue(value);
  },
  date: (text, style) => {
    const iso = isoDate(text, style);
    // Gremlin's Date may have a time of day.
    return iso.includes('T') ? ZonedDateTime.parse(iso) : LocalDate.parse(iso);
  },
  datetime: (text, style, { timezone }) => ZonedDateTime.parse(withZone(isoDate(text, style), timezone)),
  localdatetime: (text, style) => LocalDateTime.parse(isoDate(text, style)),
  time: (text, _, { timezone }) => ZonedTime.parse(HAS_ZONE.test(text) ? text : text + (timezone ?? '')),
  point: (text, _, { crs }) => parsePoint(text, crs),
  bytes: (text) =>
    /^[\w+/-]*={0,2}$/.test(text) && text.length % 4 !== 1
      ? new Uint8Array(Buffer.from(text, 'base64'))
      : undefined,
  vector: (text, { arrayDelimiter }) => {
    const items =
      text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1).split(',') : text.split(arrayDelimiter);
    const numbers = items.map((item) => parseDouble(item.trim()));
    return numbers.every((number) => number !== undefined) ? Float32Array.from(numbers) : undefined;
  },
} satisfies Record<string, Parser>;

export type ItemType = keyof typeof LENIENT_PARSERS | StructuredType;

const PARSERS = Object.fromEntries([
  ...Object.entries<Parser>(LENIENT_PARSERS),
  ...STRUCTURED_TYPES.filter((type) => !(type in LENIENT_PARSERS)).map((type): [string, Parser] => [
    type,
    VALUE_TYPES[type].parse,
  ]),
]) as Readonly<Record<ItemType, Parser>>;

/** What the cells of a column hold. */
export interface CellType extends ValueDefaults {
  readonly item: ItemType;
  readonly isList: boolean;
  /** If the type is a guess: the spellings that bear it out. */
  readonly expects?: number;
}

/** The names that Gremlin-style and neo4j-admin headers have, beside our own. */
const ALIASES = new Map<string, ItemType>([
  ...(Object.keys(PARSERS) as ItemType[]).map((name) => [name, name] as const),
  ...['byte', 'short', 'int', 'long'].map((name) => [name, 'integer'] as const),
  ['char', 'string'],
  ['bool', 'boolean'],
  ['double', 'float'],
]);

export const TYPE_NAMES = Object.keys(PARSERS);

export function parseCellType(name: string): CellType | undefined {
  const isList = name.endsWith('[]');
  const item = ALIASES.get((isList ? name.slice(0, -2) : name).toLowerCase());
  return item && { item, isList };
}

/** The text of a cell is not of its column's type. The message, if there is one, says more. */
export class NotOfType extends Error {}

export function parseCell(text: string, type: CellType, style: ValueStyle): Value {
  if (!type.isList) return parseItem(text, type, style);
  return splitList(text, style.arrayDelimiter).map((part) => parseItem(part, type, style));
}

/** A backslash makes the delimiter after it plain text. */
export function splitList(text: string, delimiter: string): string[] {
  const items: string[] = [];
  for (const part of text.split(delimiter)) {
    const last = items.at(-1);
    if (last?.endsWith('\\')) items[items.length - 1] = last.slice(0, -1) + delimiter + part;
    else items.push(part);
  }
  return items;
}

function parseItem(text: string, cellType: CellType, style: ValueStyle): Value {
  const type = cellType.item;
  try {
    const value = PARSERS[type](type === 'string' ? text : text.trim(), style, cellType);
    if (value !== undefined) return value;
  } catch (error) {
    if (!(error instanceof EdgewiseError)) throw error;
  }
  const mayBeGrouped = (type === 'integer' || type === 'float') && !style.grouped && /\d[.,\s]\d/.test(text);
  throw new NotOfType(mayBeGrouped ? 'The option decimal says how numbers are written' : '');
}

/** Puts a date as people write it, with or without a time, into ISO 8601. */
function isoDate(text: string, { dateOrder }: ValueStyle): string {
  const match = /^(\d{1,2}|\d{4})([./-])(\d{1,2})\2(\d{1,4})(?:[ T]\s*(\S+))?$/.exec(text);
  if (!match) return text;
  const [, first, , second, third, time] = match;
  let fields = [first, second, third];
  if (first.length < 4) {
    if (third.length < 4) return text;
    if (!dateOrder) throw new NotOfType("The option dateOrder, 'dmy' or 'mdy', says which comes first");
    fields = dateOrder === 'dmy' ? [third, second, first] : [third, first, second];
  }
  const date = fields.map((field) => field.padStart(2, '0')).join('-');
  return time ? `${date}T${time.replace(/^\d:/, '0$&')}` : date;
}

/** The end of a time of day that has an offset or a zone. */
const HAS_ZONE = /(?:[Z\]]|[+-][\d:]+)$/i;

function withZone(dateTime: string, zone: string | undefined): string {
  if (zone === undefined) return dateTime;
  const [, time] = dateTime.split(/(?<=\d)[T ]/i) as [string, string?];
  if (time !== undefined && HAS_ZONE.test(time)) return dateTime;
  return `${dateTime}${time === undefined ? 'T00:00' : ''}${/^(?:Z$|[+-])/.test(zone) ? zone : `[${zone}]`}`;
}

/** Reads our own form, and that of neo4j-admin: `{latitude: 55.6, longitude: 12.9}`. */
function parsePoint(text: string, usualCrs: string | undefined): Point | undefined {
  if (!text.startsWith('{')) return Point.parse(text);
  const pairs = text.toLowerCase().matchAll(/\b(\w+)['"]?\s*:\s*['"]?([\w.+-]+)/g);
  const fields = Object.fromEntries([...pairs].map(([, name, value]) => [name, value])) as Partial<
    Record<string, string>
  >;
  const { longitude, latitude, height, x = longitude, y = latitude, z = height } = fields;
  const crs =
    fields.crs ?? usualCrs?.toLowerCase() ?? `${longitude ? 'wgs-84' : 'cartesian'}${z ? '-3d' : ''}`;
  return new Point(crs as Point['crs'], Number(x), Number(y), z ? Number(z) : undefined);
}
