import { meteredEquals } from '../../values/equality.js';
import { isNumeric } from '../../values/numbers.js';
import { compare } from '../../values/ordering.js';
import { Duration } from '../../values/temporal/duration.js';
import type { Value } from '../../values/value.js';
import type { BinaryOperator, UnaryOperator } from '../ir/expression.js';
import { itemsOf } from './access.js';
import { add, concatenate, divide, multiply, negate, power, remainder, subtract } from './arithmetic.js';
import type { FunctionContext } from './definition.js';
import { badOperands } from './failures.js';
import { containsText } from './text-search.js';

type Binary = (left: Value, right: Value, context: FunctionContext) => Value;

/** Each takes any values, nulls too. `=~` may have to wait, and so is a function: see `regex.ts`. */
export const BINARY_OPERATORS: Record<Exclude<BinaryOperator, '=~'>, Binary> = {
  '=': (left, right, context) =>
    typeof left === 'number' && typeof right === 'number'
      ? left === right
      : meteredEquals(left, right, context),
  '<>'(left, right, context) {
    if (typeof left === 'number' && typeof right === 'number') return left !== right;
    const equal = meteredEquals(left, right, context);
    return equal === null ? null : !equal;
  },
  '<'(left, right, context) {
    if (typeof left === 'number' && typeof right === 'number') return left < right;
    const difference = compare(left, right, context);
    return difference === null ? null : difference < 0;
  },
  '<='(left, right, context) {
    if (typeof left === 'number' && typeof right === 'number') return left <= right;
    const difference = compare(left, right, context);
    return difference === null ? null : difference <= 0;
  },
  '>'(left, right, context) {
    if (typeof left === 'number' && typeof right === 'number') return left > right;
    const difference = compare(left, right, context);
    return difference === null ? null : difference > 0;
  },
  '>='(left, right, context) {
    if (typeof left === 'number' && typeof right === 'number') return left >= right;
    const difference = compare(left, right, context);
    return difference === null ? null : difference >= 0;
  },
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': remainder,
  '^': power,
  '||': concatenate,
  XOR(left, right) {
    if (!isTruthValue(left) || !isTruthValue(right)) throw badOperands('XOR', left, right);
    return left === null || right === null ? null : left !== right;
  },
  IN: isIn,
  'STARTS WITH': (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? left.startsWith(right) : null,
  'ENDS WITH': (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? left.endsWith(right) : null,
  CONTAINS: (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? containsText(left, right) : null,
};

export const UNARY_OPERATORS: Record<UnaryOperator, (operand: Value) => Value> = {
  '-': negate,
  '+'(operand) {
    if (operand === null || isNumeric(operand) || operand instanceof Duration) return operand;
    throw badOperands('+', operand);
  },
  NOT(operand) {
    if (!isTruthValue(operand)) throw badOperands('NOT', operand);
    return operand === null ? null : !operand;
  },
  'IS NULL': (operand) => operand === null,
  'IS NOT NULL': (operand) => operand !== null,
};

function isTruthValue(value: Value): value is boolean | null {
  return value === null || typeof value === 'boolean';
}

function isIn(value: Value, list: Value, context: FunctionContext): boolean | null {
  if (list === null) return null;
  const items = itemsOf(list);
  if (!items) throw badOperands('IN', value, list);
  let result: boolean | null = false;
  for (const item of items) {
    const equal =
      typeof value === 'number' && typeof item === 'number'
        ? value === item
        : meteredEquals(value, item, context);
    if (equal) return true;
    if (equal === null) result = null;
  }
  return result;
}
