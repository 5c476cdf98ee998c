// The table of value types. Order, equality, index keys, the stored form, messages and the names of types all
// come from it. Numbers, strings and booleans also have fast paths in those places, which must agree with it.
import { bytesToVector, compareBytes, fromBase64, toBase64, toBinaryString, vectorToBytes } from './bytes.js';
import { formatFloat } from './float.js';
import { floatValue, integerValue, numberIdentity, orderNumbers, toDouble } from './numbers.js';
import { Point } from './point.js';
import type { EdgeRef, PathRef, VertexRef } from './references.js';
import { compareStrings } from './strings.js';
import { SORT_KEY } from './structured.js';
import { Duration } from './temporal/duration.js';
import { LocalDateTime } from './temporal/local-date-time.js';
import { LocalDate } from './temporal/local-date.js';
import { LocalTime } from './temporal/local-time.js';
import { restoreDateTime, type ZonedDateTime } from './temporal/zoned-date-time.js';
import { ZonedTime } from './temporal/zoned-time.js';
import type { JsonCodec, KeyWriter, TypeEntry } from './type-entry.js';
import { Uuid } from './uuid.js';
import type { Numeric, Value, ValueList, ValueMap } from './value.js';

/** The types that have a class of their own, with that class. The public types are made of this, not of the table. */
export interface StructuredValues {
  point: Point;
  datetime: ZonedDateTime;
  localdatetime: LocalDateTime;
  date: LocalDate;
  time: ZonedTime;
  localtime: LocalTime;
  duration: Duration;
  uuid: Uuid;
}

/** The types whose values are instances of `Structured`. */
export type StructuredType = keyof StructuredValues;

/** The name of a value's type. */
export type ValueType =
  | 'null'
  | 'boolean'
  | 'integer'
  | 'float'
  | 'string'
  | 'bytes'
  | 'vector'
  | 'list'
  | 'map'
  | 'vertex'
  | 'edge'
  | 'path'
  | StructuredType;

const MAX_SHOWN_LENGTH = 80;

const NUMBER = {
  rank: 170,
  order: orderNumbers,
  identity: numberIdentity,
  writeKey: (value: Numeric, key: KeyWriter): void => key.number(value),
};

/** The types, in the order in which `valueType()` lists them. */
export const VALUE_TYPES = {
  null: storable<null>({
    names: ['NULL'],
    rank: 250,
    catalogOrder: 99,
    order: () => 0,
    identity: String,
    writeKey: () => undefined,
  }),
  boolean: storable<boolean>({
    names: ['BOOLEAN', 'BOOL'],
    rank: 160,
    catalogOrder: 1,
    isComparable: true,
    order: (left, right) => Number(left) - Number(right),
    identity: String,
    writeKey: (value, key) => key.byte(Number(value)),
  }),
  string: storable<string>({
    names: ['STRING', 'VARCHAR', 'TEXT'],
    rank: 150,
    catalogOrder: 4,
    isComparable: true,
    order: compareStrings,
    identity: (text) => JSON.stringify(text),
    writeKey: (text, key) => key.string(text),
    show: (text) =>
      JSON.stringify(text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text),
  }),
  integer: storable<Numeric>({
    ...NUMBER,
    names: ['INTEGER', 'INT', 'INT64', 'SIGNED INTEGER'],
    catalogOrder: 2,
    json: { tag: 'int', encode: String, decode: (text) => integerValue(BigInt(text)) },
  }),
  float: storable<Numeric>({
    ...NUMBER,
    names: ['FLOAT', 'FLOAT64', 'DOUBLE'],
    catalogOrder: 3,
    json: {
      tag: 'float',
      encode: (value) => (Object.is(value, -0) ? '-0' : String(value)),
      decode: (text) => floatValue(Number(text)),
    },
    show: (value) => formatFloat(toDouble(value)),
  }),
  date: structured({
    names: ['DATE'],
    rank: 110,
    catalogOrder: 11,
    isComparable: true,
    tag: 'date',
    parse: (text) => LocalDate.parse(text),
  }),
  localtime: structured({
    names: ['LOCAL TIME', 'TIME WITHOUT TIME ZONE', 'TIME WITHOUT TIMEZONE'],
    rank: 130,
    catalogOrder: 13,
    isComparable: true,
    tag: 'localtime',
    parse: (text) => LocalTime.parse(text),
  }),
  time: structured({
    names: ['ZONED TIME', 'TIME WITH TIME ZONE', 'TIME WITH TIMEZONE'],
    rank: 120,
    catalogOrder: 12,
    isComparable: true,
    tag: 'time',
    parse: (text) => ZonedTime.parse(text),
  }),
  localdatetime: structured({
    names: ['LOCAL DATETIME', 'TIMESTAMP WITHOUT TIME ZONE', 'TIMESTAMP WITHOUT TIMEZONE'],
    rank: 100,
    catalogOrder: 15,
    isComparable: true,
    tag: 'localdatetime',
    parse: (text) => LocalDateTime.parse(text),
  }),
  datetime: structured({
    names: ['ZONED DATETIME', 'TIMESTAMP', 'TIMESTAMP WITH TIME ZONE', 'TIMESTAMP WITH TIMEZONE'],
    rank: 90,
    catalogOrder: 14,
    isComparable: true,
    tag: 'datetime',
    parse: (text) => restoreDateTime(text),
  }),
  duration: structured({
    names: ['DURATION'],
    rank: 140,
    catalogOrder: 10,
    tag: 'duration',
    parse: (text) => Duration.parse(text),
  }),
  uuid: structured({
    names: ['UUID'],
    rank: 145,
    catalogOrder: 16,
    tag: 'uuid',
    parse: (text) => new Uuid(text),
  }),
  point: structured({
    names: ['POINT'],
    rank: 80,
    catalogOrder: 9,
    tag: 'point',
    parse: (text) => Point.parse(text),
  }),
  bytes: storable<Uint8Array>({
    names: ['BYTES'],
    rank: 60,
    catalogOrder: 5,
    order: compareBytes,
    identity: (bytes) => `bytes${JSON.stringify(toBinaryString(bytes))}`,
    writeKey: (bytes, key) => key.bytes(bytes),
    json: { tag: 'bytes', encode: toBase64, decode: fromBase64 },
    show: ({ length }) => `of length ${length}`,
    size: ({ byteLength }) => 200 + byteLength,
  }),
  vector: storable<Float32Array>({
    names: ['VECTOR'],
    rank: 70,
    catalogOrder: 6,
    parts: (vector) => Array.from(vector),
    json: {
      tag: 'vector',
      encode: (vector) => toBase64(vectorToBytes(vector)),
      decode: (text) => bytesToVector(fromBase64(text)),
    },
    show: ({ length }) => `of length ${length}`,
    size: ({ byteLength }) => 200 + byteLength,
  }),
  vertex: element<VertexRef>('vertex', 20, ['NODE', 'ANY NODE', 'ANY VERTEX']),
  edge: element<EdgeRef>('edge', 30, ['RELATIONSHIP', 'ANY RELATIONSHIP', 'ANY EDGE']),
  map: storable<ValueMap>({ names: ['MAP', 'ANY MAP'], rank: 10, catalogOrder: 8, parts: sortedEntries }),
  list: storable<ValueList>({ names: ['LIST', 'ARRAY'], rank: 40, catalogOrder: 7, parts: (items) => items }),
  path: transient<PathRef>({
    names: ['PATH'],
    rank: 50,
    parts: ({ vertices, edges }) => {
      const ids = [vertices[0]];
      for (let i = 0; i < edges.length; i++) ids.push(edges[i], vertices[i + 1]);
      return ids;
    },
    show: ({ edges }) => `of length ${edges.length}`,
    size: ({ vertices }) => 150 + 16 * vertices.length,
  }),
} satisfies Record<ValueType, object> & { [Type in StructuredType]: TextForm<StructuredValues[Type]> };

/** The types that a property, or an item of one, can have. */
export type StorableType = Exclude<ValueType, 'vertex' | 'edge' | 'path'>;

export const ALL_TYPES = Object.keys(VALUE_TYPES) as readonly ValueType[];
export const STRUCTURED_TYPES = ALL_TYPES.filter(
  (type): type is StructuredType => 'parse' in VALUE_TYPES[type],
);

/** The entry of a type. Its methods must be given values of that type alone. */
export function entryOf(type: ValueType): TypeEntry {
  return VALUE_TYPES[type];
}

export function isStorable(type: ValueType): type is StorableType {
  return VALUE_TYPES[type].catalogOrder !== undefined;
}

type StorableEntry<T> = TypeEntry<T> & { readonly catalogOrder: number };

interface TextForm<T> {
  readonly tag: JsonCodec<T>['tag'];
  /** Reads what the class's `toString()` wrote. */
  readonly parse: (text: string) => T;
}

function storable<T>(entry: StorableEntry<T>): StorableEntry<T> {
  return entry;
}

/** A type that exists in queries only. */
function transient<T>(entry: TypeEntry<T>): TypeEntry<T> {
  return entry;
}

/** A subclass of `Structured`: it is ordered by its sort key, and stored as its text. */
function structured<T extends { [SORT_KEY](): ValueList; toString(): string }>(
  entry: Pick<StorableEntry<T>, 'names' | 'rank' | 'catalogOrder' | 'isComparable' | 'size'> & TextForm<T>,
): StorableEntry<T> & TextForm<T> {
  return {
    ...entry,
    parts: (value: T) => value[SORT_KEY](),
    json: { tag: entry.tag, encode: (value) => value.toString(), decode: entry.parse },
  };
}

function element<T extends { id: number }>(
  kind: string,
  rank: number,
  names: TypeEntry['names'],
): TypeEntry<T> {
  return {
    names,
    rank,
    order: (left, right) => left.id - right.id,
    identity: ({ id }) => `${kind}${id}`,
    writeKey: ({ id }, key) => key.id(id),
    show: ({ id }) => `#${id}`,
  };
}

/** Each key and then its value, in the order of the keys. */
function sortedEntries(map: ValueMap): ValueList {
  const parts: Value[] = [];
  for (const [key, item] of [...map].sort(([a], [b]) => compareStrings(a, b))) parts.push(key, item);
  return parts;
}
