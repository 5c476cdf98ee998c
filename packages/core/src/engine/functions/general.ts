import { meteredEquals } from '../../values/equality.js';
import { randomUuidText } from '../../values/uuid.js';
import { ALL_TYPES, entryOf } from '../../values/value-types.js';
import { isList, typeOf, type Value, type ValueList } from '../../values/value.js';
import type { FunctionContext, ScalarFunction } from './definition.js';
import { scalar, STRING } from './signatures.js';

/** The narrowest type that holds all of some values. Lists among them count as one type. */
function commonType(values: ValueList, context: FunctionContext): string {
  const types = new Set(values.map(typeOf));
  const nullable = types.delete('null');
  if (types.size === 0) return nullable ? 'NULL' : 'NOTHING';
  return ALL_TYPES.filter((type) => types.has(type))
    .map((type) =>
      type === 'list' ? `LIST<${commonType(itemsWithin(values, context), context)}>` : entryOf(type).names[0],
    )
    .map((name) => (nullable ? name : `${name} NOT NULL`))
    .join(' | ');
}

function itemsWithin(values: ValueList, context: FunctionContext): ValueList {
  // A list that is there many times adds no type.
  return [...new Set(values.filter(isList))].flatMap((list) => {
    context.spend(list.length);
    return list;
  });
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
  scalar(
    'nullIf',
    ['any', 'any'],
    'any',
    ([value, other], context) => (meteredEquals(value, other, context) ? null : value),
    {
      takesNull: true,
    },
  ),
  scalar('valueType', ['any'], STRING, ([value], context) => commonType([value], context), {
    takesNull: true,
  }),
  scalar('randomUUID', [], STRING, randomUuidText, { volatile: true }),
];
