import { equals } from '../../values/equality.js';
import { isList, typeOf, type Value, type ValueList, type ValueType } from '../../values/value.js';
import type { ScalarFunction } from './definition.js';
import { scalar, STRING } from './signatures.js';

/** The names that GQL gives to types, in the order in which a union lists them. */
const TYPE_NAMES: Record<ValueType, string> = {
  null: 'NULL',
  boolean: 'BOOLEAN',
  string: 'STRING',
  integer: 'INTEGER',
  float: 'FLOAT',
  date: 'DATE',
  localtime: 'LOCAL TIME',
  time: 'ZONED TIME',
  localdatetime: 'LOCAL DATETIME',
  datetime: 'ZONED DATETIME',
  duration: 'DURATION',
  uuid: 'UUID',
  point: 'POINT',
  bytes: 'BYTES',
  vector: 'VECTOR',
  vertex: 'NODE',
  edge: 'RELATIONSHIP',
  map: 'MAP',
  list: 'LIST',
  path: 'PATH',
};

/** The narrowest type that holds all of some values. Lists among them count as one type. */
function commonType(values: ValueList): string {
  const types = new Set(values.map(typeOf));
  const nullable = types.delete('null');
  if (types.size === 0) return nullable ? TYPE_NAMES.null : 'NOTHING';
  return (Object.keys(TYPE_NAMES) as ValueType[])
    .filter((type) => types.has(type))
    .map((type) => (type === 'list' ? `LIST<${commonType(itemsWithin(values))}>` : TYPE_NAMES[type]))
    .map((name) => (nullable ? name : `${name} NOT NULL`))
    .join(' | ');
}

function itemsWithin(values: ValueList): ValueList {
  return values.flatMap((value): ValueList => (isList(value) ? value : []));
}

/** Browsers have `crypto.randomUUID` on secure pages only. */
function randomUuid(): string {
  if ('randomUUID' in (crypto as object)) return crypto.randomUUID();
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = 0x40 | (bytes[6] & 0x0f);
  bytes[8] = 0x80 | (bytes[8] & 0x3f);
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function coalesce(args: readonly Value[]): Value {
  return args.find((value) => value !== null) ?? null;
}

export const GENERAL_FUNCTIONS: readonly ScalarFunction[] = [
  scalar('coalesce', ['any'], 'any', coalesce, {
    variadic: true,
    takesNull: true,
    intrinsic: 'firstNonNull',
  }),
  scalar('nullIf', ['any', 'any'], 'any', ([value, other]) => (equals(value, other) ? null : value), {
    takesNull: true,
  }),
  scalar('valueType', ['any'], STRING, ([value]) => commonType([value]), { takesNull: true }),
  scalar('randomUUID', [], STRING, randomUuid, { volatile: true }),
];
