import { equals } from '../../values/equality.js';
import { randomUuidText } from '../../values/uuid.js';
import { ALL_TYPES, entryOf } from '../../values/value-types.js';
import { isList, typeOf, type Value, type ValueList } from '../../values/value.js';
import type { ScalarFunction } from './definition.js';
import { scalar, STRING } from './signatures.js';

/** The narrowest type that holds all of some values. Lists among them count as one type. */
function commonType(values: ValueList): string {
  const types = new Set(values.map(typeOf));
  const nullable = types.delete('null');
  if (types.size === 0) return nullable ? 'NULL' : 'NOTHING';
  return ALL_TYPES.filter((type) => types.has(type))
    .map((type) => (type === 'list' ? `LIST<${commonType(itemsWithin(values))}>` : entryOf(type).names[0]))
    .map((name) => (nullable ? name : `${name} NOT NULL`))
    .join(' | ');
}

function itemsWithin(values: ValueList): ValueList {
  return values.flatMap((value): ValueList => (isList(value) ? value : []));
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
  scalar('randomUUID', [], STRING, randomUuidText, { volatile: true }),
];
