// Each operator first tries plain numbers. Adding 0 to an integer result turns -0, which is a float, into 0.
import { QueryError } from '../../errors/query-error.js';
import { showValue } from '../../values/describe.js';
import { floatValue, isInteger, isNumeric, toDouble } from '../../values/numbers.js';
import { wholeRatio } from '../../values/ratio.js';
import { addDuration, addDurations, scaleDuration } from '../../values/temporal/arithmetic.js';
import { finiteRatio } from '../../values/temporal/construction.js';
import { Duration } from '../../values/temporal/duration.js';
import { isTemporal } from '../../values/temporal/temporal.js';
import { isIntegerNumber, isList, type Numeric, type Value, type ValueList } from '../../values/value.js';
import { allocateList, allocateText } from './allocation.js';
import { textOf } from './conversion.js';
import type { FunctionContext } from './definition.js';
import { badOperands, checkedInteger, refusing } from './failures.js';

type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';

const ON_INTEGERS: Record<ArithmeticOperator, (left: bigint, right: bigint) => bigint> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

const ON_FLOATS: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

export function add(left: Value, right: Value, context: FunctionContext): Value {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (!Number.isInteger(sum) || staysSafe(left, right, sum)) return sum;
    return compute('+', left, right);
  }
  if (left === null || right === null) return null;
  if (isList(left) || isList(right)) {
    return joinLists(isList(left) ? left : [left], isList(right) ? right : [right], context);
  }
  if (typeof left === 'string' || typeof right === 'string') {
    const first = textOf(left);
    const second = textOf(right);
    if (first !== null && second !== null) return joinStrings(first, second, context);
  }
  return compute('+', left, right);
}

export function subtract(left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number') {
    const difference = left - right;
    if (!Number.isInteger(difference) || staysSafe(left, right, difference)) return difference;
  }
  return compute('-', left, right);
}

export function multiply(left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right;
    if (!Number.isInteger(product)) return product;
    if (staysSafe(left, right, product)) return product + 0;
  }
  return compute('*', left, right);
}

export function divide(left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number' && right !== 0) {
    const quotient = left / right;
    return isIntegerNumber(left) && isIntegerNumber(right) ? Math.trunc(quotient) + 0 : floatValue(quotient);
  }
  return compute('/', left, right);
}

export function remainder(left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number' && right !== 0) {
    const rest = left % right;
    return isIntegerNumber(left) && isIntegerNumber(right) ? rest + 0 : floatValue(rest);
  }
  return compute('%', left, right);
}

export function power(left: Value, right: Value): Value {
  if (isNumeric(left) && isNumeric(right)) return floatValue(toDouble(left) ** toDouble(right));
  if (left === null || right === null) return null;
  throw badOperands('^', left, right);
}

export function negate(operand: Value): Value {
  if (typeof operand === 'number' && isIntegerNumber(operand)) return 0 - operand;
  if (typeof operand === 'bigint') return checkedInteger(-operand, () => `-(${operand})`);
  if (isNumeric(operand)) return floatValue(-toDouble(operand));
  if (operand === null) return null;
  if (!(operand instanceof Duration)) throw badOperands('-', operand);
  const source = (): string => `-(${showValue(operand)})`;
  return refusing('ArithmeticError', source, () => scaleDuration(operand, wholeRatio(-1n)));
}

/** `||`, which unlike `+` converts nothing. */
export function concatenate(left: Value, right: Value, context: FunctionContext): Value {
  if (typeof left === 'string' && typeof right === 'string') return joinStrings(left, right, context);
  if (isList(left) && isList(right)) return joinLists(left, right, context);
  if (left === null || right === null) return null;
  throw badOperands('||', left, right);
}

function staysSafe(left: number, right: number, result: number): boolean {
  return isIntegerNumber(left) && isIntegerNumber(right) && Number.isSafeInteger(result);
}

function joinStrings(left: string, right: string, context: FunctionContext): string {
  allocateText(context, left.length + right.length);
  return left + right;
}

function joinLists(left: ValueList, right: ValueList, context: FunctionContext): ValueList {
  allocateList(context, left.length + right.length);
  return left.concat(right);
}

function compute(operator: ArithmeticOperator, left: Value, right: Value): Value {
  if (left === null || right === null) return null;
  if (isNumeric(left) && isNumeric(right) && !(isInteger(left) && isInteger(right))) {
    return floatValue(ON_FLOATS[operator](toDouble(left), toDouble(right)));
  }
  const source = (): string => `${showValue(left)} ${operator} ${showValue(right)}`;
  if (isInteger(left) && isInteger(right)) {
    if (right === 0 && (operator === '/' || operator === '%')) throw divisionByZero(left);
    return checkedInteger(ON_INTEGERS[operator](BigInt(left), BigInt(right)), source);
  }
  const result = refusing('ArithmeticError', source, () => computeWithDuration(operator, left, right));
  if (result === undefined) throw badOperands(operator, left, right);
  return result;
}

function computeWithDuration(operator: ArithmeticOperator, left: Value, right: Value): Value | undefined {
  if (right instanceof Duration && (operator === '+' || operator === '-')) {
    const sign = operator === '+' ? 1n : -1n;
    if (left instanceof Duration) return addDurations(left, right, sign);
    if (isTemporal(left)) return addDuration(left, right, sign);
  }
  if (right instanceof Duration && operator === '*' && isNumeric(left)) return scale(right, '*', left);
  if (!(left instanceof Duration)) return undefined;
  if (operator === '+' && isTemporal(right)) return addDuration(right, left, 1n);
  return (operator === '*' || operator === '/') && isNumeric(right)
    ? scale(left, operator, right)
    : undefined;
}

function scale(duration: Duration, operator: '*' | '/', factor: Numeric): Duration {
  const ratio = finiteRatio(factor);
  if (!ratio) throw new QueryError('ArithmeticError', `Cannot scale a duration by ${showValue(factor)}`);
  if (operator === '*') return scaleDuration(duration, ratio);
  if (ratio.numerator === 0n) throw divisionByZero(duration);
  const sign = ratio.numerator < 0n ? -1n : 1n;
  return scaleDuration(duration, {
    numerator: sign * ratio.denominator,
    denominator: sign * ratio.numerator,
  });
}

function divisionByZero(dividend: Value): QueryError {
  return new QueryError('ArithmeticError', `Cannot divide ${showValue(dividend)} by zero`);
}
