import { integerValue, isInteger } from '../../values/numbers.js';
import { isMap, type Value, type ValueList, type ValueMap } from '../../values/value.js';
import { slice, subscript } from './access.js';
import { allocateList } from './allocation.js';
import { countCodePoints } from './code-points.js';
import type { FunctionContext, ScalarFunction } from './definition.js';
import { badArgument } from './failures.js';
import { BOOLEAN, INTEGER, LIST, LIST_OR_VECTOR, MAP, scalar, STRING } from './signatures.js';

type Sequence = string | ValueList | Float32Array;

const SEQUENCE = [...LIST_OR_VECTOR, ...STRING];

function range(args: readonly Value[], context: FunctionContext): ValueList {
  const [start, end, step = 1n] = args.map((bound) => {
    if (!isInteger(bound)) throw badArgument('range', 'integers', bound);
    return BigInt(bound);
  });
  if (step === 0n) throw badArgument('range', 'a step other than zero', 0);
  if (step > 0n ? start > end : start < end) return [];
  const length = Number((end - start) / step) + 1;
  allocateList(context, length);
  const items: Value[] = [];
  if (args.every((bound) => typeof bound === 'number')) {
    const stride = Number(step);
    for (let i = 0, item = Number(start); i < length; i++, item += stride) items.push(item);
  } else {
    for (let i = 0, item = start; i < length; i++, item += step) items.push(integerValue(item));
  }
  return items;
}

function reverse([value]: [Sequence], context: FunctionContext): Value {
  allocateList(context, value.length);
  return typeof value === 'string' ? Array.from(value).reverse().join('') : value.toReversed();
}

function tail([list]: [ValueList | Float32Array], context: FunctionContext): Value {
  allocateList(context, list.length);
  return slice(list, 1, undefined);
}

export const LIST_FUNCTIONS: readonly ScalarFunction[] = [
  scalar('range', ['any', 'any', 'any'], LIST, range, { required: 2, intrinsic: 'integerRange' }),
  scalar('head', [LIST_OR_VECTOR], 'any', ([list]) => subscript(list, 0)),
  scalar('last', [LIST_OR_VECTOR], 'any', ([list]) => subscript(list, -1)),
  scalar('tail', [LIST_OR_VECTOR], LIST_OR_VECTOR, tail),
  scalar('reverse', [SEQUENCE], SEQUENCE, reverse),
  scalar<[Sequence | Uint8Array]>('size', [[...SEQUENCE, 'bytes']], INTEGER, ([value]) =>
    typeof value === 'string' ? countCodePoints(value) : value.length,
  ),
  scalar<[Sequence | Uint8Array | ValueMap]>(
    'isEmpty',
    [[...SEQUENCE, 'bytes', ...MAP]],
    BOOLEAN,
    ([value]) => (isMap(value) ? value.size === 0 : value.length === 0),
  ),
];
