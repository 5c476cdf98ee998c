import { add, divide, multiply, subtract } from '../../../engine/functions/arithmetic.js';
import type { FunctionContext } from '../../../engine/functions/definition.js';
import { QueryError } from '../../../errors/query-error.js';
import { floatValue, isInteger, toDouble } from '../../../values/numbers.js';
import type { Numeric, Value } from '../../../values/value.js';
import type { Operator, Token } from '../builder/tokens.js';
import { compareItems, isNumber } from './comparison.js';
import { isList, type Item, ItemMap, ItemSet, membersOf } from './item.js';
import { describeItem } from './text.js';

export type Combine = (left: Item, right: Item, context: FunctionContext) => Item;

function refusal(verb: string, left: Item, right: Item): QueryError {
  return new QueryError('TypeError', `Cannot ${verb} ${describeItem(left)} and ${describeItem(right)}`);
}

/** Where one side is null, the result is the other. */
const skippingNull =
  (combine: Combine): Combine =>
  (left, right, context) =>
    left === null || right === null ? (left ?? right) : combine(left, right, context);

const onNumbers = (
  verb: string,
  compute: (left: Numeric, right: Numeric, context: FunctionContext) => Value,
): Combine =>
  skippingNull((left, right, context) => {
    if (!isNumber(left) || !isNumber(right)) throw refusal(verb, left, right);
    return compute(left, right, context) as Numeric;
  });

const onBooleans = (compute: (left: boolean, right: boolean) => boolean): Combine =>
  skippingNull((left, right) => {
    if (typeof left !== 'boolean' || typeof right !== 'boolean') throw refusal('combine', left, right);
    return compute(left, right);
  });

/** Of an integer and a float, the result is a float. NaN loses to any number. */
const extreme = (sign: number): Combine =>
  skippingNull((left, right) => {
    const result = compareItems(left, right);
    if (isNumber(left) && isNumber(right)) {
      const chosen = sign * result < 0 || Number.isNaN(left) ? right : left;
      return isInteger(left) && isInteger(right) ? chosen : floatValue(toDouble(chosen));
    }
    if (Number.isNaN(result)) throw refusal('compare', left, right);
    return sign * result >= 0 ? left : right;
  });

const addAll: Combine = (left, right, context) => {
  if (left instanceof ItemMap && right instanceof ItemMap) {
    return new ItemMap([...left.entries(), ...right.entries()]);
  }
  const added = membersOf(right) ?? [right];
  if (left instanceof ItemSet) return new ItemSet([...left.items(), ...added]);
  if (!isList(left)) throw refusal('join', left, right);
  context.allocate(8 * (left.length + added.length));
  return [...left, ...added];
};

export const OPERATORS: Record<keyof typeof Operator, Combine> = {
  sum: onNumbers('add', add),
  sumLong: onNumbers('add', add),
  minus: onNumbers('subtract', subtract),
  mult: onNumbers('multiply', multiply),
  div: onNumbers('divide', divide),
  min: extreme(-1),
  max: extreme(1),
  assign: (_, right) => right,
  and: onBooleans((left, right) => left && right),
  or: onBooleans((left, right) => left || right),
  addAll: skippingNull(addAll),
};

export function operatorOf(token: Token): Combine {
  return OPERATORS[token.name as keyof typeof Operator];
}
