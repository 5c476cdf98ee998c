import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { type GroupKey, groupKey } from '../../values/equality.js';
import { isContainer } from '../../values/size.js';
import { isList, type Value, type ValueList } from '../../values/value.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import type { Run } from '../execution/run.js';
import type { ValueColumn } from '../functions/definition.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from '../functions/operators.js';
import { MATCHES } from '../functions/regex.js';
import type { BinaryOperator, Expression, ExpressionOf } from '../ir/expression.js';
import { compileCall } from './calls.js';
import { elementVariable } from './columns.js';

/** A list of this length or more that comes again is searched through a set. */
const LONG_LIST = 16;

export function compileUnary({ operator, operand }: ExpressionOf<'unary'>, compiler: Compiler): Evaluator {
  const apply = UNARY_OPERATORS[operator];
  const asksForNull = operator === 'IS NULL' || operator === 'IS NOT NULL';
  const evaluate = (asksForNull && bareIds(operand)) || compiler.expression(operand);
  return (batch, run) => andThen(evaluate(batch, run), (column) => column.map((value) => apply(value)));
}

export function compileBinary(
  { operator, left, right }: ExpressionOf<'binary'>,
  compiler: Compiler,
): Evaluator {
  if (operator === '=~') return compileCall(MATCHES, [left, right], compiler);
  if (isChained(left)) return compileChain(left, { operator, right }, compiler);
  const comparesIds =
    (operator === '=' || operator === '<>') && elementVariable(left)?.kind === elementVariable(right)?.kind;
  const [first, second] = [left, right].map(
    (side) => (comparesIds && bareIds(side)) || compiler.expression(side),
  );
  const combine = columnOperator(operator);
  return (batch, run) =>
    andThen(first(batch, run), (a) => andThen(second(batch, run), (b) => combine(a, b, run)));
}

const CHAINED = ['+', '-', '*', '/', '%', '^', '||', 'XOR'] as const;

type Chained = ExpressionOf<'binary'> & { readonly operator: (typeof CHAINED)[number] };

interface ChainLink {
  readonly operator: Exclude<BinaryOperator, '=~'>;
  readonly right: Expression;
}

function isChained(expression: Expression): expression is Chained {
  return expression.kind === 'binary' && CHAINED.some((operator) => operator === expression.operator);
}

/** Works through `a + b + c` in a loop, so that a long chain takes no more stack than a short one. */
function compileChain(start: Expression, last: ChainLink, compiler: Compiler): Evaluator {
  const links = [last];
  let head = start;
  for (; isChained(head); head = head.left) links.push(head);
  const first = compiler.expression(head);
  const rest = links.reverse().map(({ operator, right }) => ({
    second: compiler.expression(right),
    combine: columnOperator(operator),
  }));
  return (batch, run) => {
    let result = first(batch, run);
    for (const { second, combine } of rest) {
      result = andThen(result, (a) => andThen(second(batch, run), (b) => combine(a, b, run)));
    }
    return result;
  };
}

function columnOperator(operator: ChainLink['operator']): ColumnOperator {
  return COLUMN_OPERATORS[operator] ?? rowByRow(BINARY_OPERATORS[operator]);
}

function bareIds(expression: Expression): Evaluator | undefined {
  const variable = elementVariable(expression);
  return variable && ((batch) => batch.column(variable));
}

type ColumnOperator = (left: ValueColumn, right: ValueColumn, run: Run) => MaybePromise<ValueColumn>;

type RowOperator = (left: Value, right: Value, run: Run) => Value;

function rowByRow(apply: RowOperator): ColumnOperator {
  return (left, right, run) => applyFrom(0, apply, left, right, new Array<Value>(left.length), run);
}

/** Fills the results from a row on, with a pause where long values have taken much time. */
function applyFrom(
  start: number,
  apply: RowOperator,
  left: ValueColumn,
  right: ValueColumn,
  results: Value[],
  run: Run,
): MaybePromise<ValueColumn> {
  for (let row = start; row < left.length; row++) {
    const pause = run.shouldYield && run.yield();
    if (pause) return pause.then(applyFrom.bind(undefined, row, apply, left, right, results, run));
    const value = left[row];
    if (typeof value !== 'number') run.examine(value);
    results[row] = apply(value, right[row], run);
  }
  return results;
}

/** Filters spend their time comparing numbers, so that is done without a call for each row. */
function comparing(
  operator: Exclude<BinaryOperator, '=~'>,
  less: boolean,
  equal: boolean,
  greater: boolean,
): ColumnOperator {
  const apply = BINARY_OPERATORS[operator];
  return (left, right, run) => {
    const results = new Array<Value>(left.length);
    for (let row = 0; row < left.length; row++) {
      const a = left[row];
      const b = right[row];
      if (typeof a !== 'number' || typeof b !== 'number') {
        if (run.shouldYield) return applyFrom(row, apply, left, right, results, run);
        run.examine(a);
        results[row] = apply(a, b, run);
      } else if (a < b) results[row] = less;
      else if (a > b) results[row] = greater;
      else results[row] = a === b ? equal : apply(a, b, run);
    }
    return results;
  };
}

const COLUMN_OPERATORS: Partial<Record<BinaryOperator, ColumnOperator>> = {
  '=': comparing('=', false, true, false),
  '<>': comparing('<>', true, false, true),
  '<': comparing('<', true, false, false),
  '<=': comparing('<=', true, true, false),
  '>': comparing('>', false, false, true),
  '>=': comparing('>=', false, true, true),
  IN(values, lists, run) {
    let last: Value = null;
    return rowByRow((value, list) => {
      const comesAgain = list === last;
      last = list;
      return isIn(value, list, comesAgain, run);
    })(values, lists, run);
  },
};

function isIn(value: Value, list: Value, comesAgain: boolean, run: Run): Value {
  if (!isList(list) || list.length < LONG_LIST) return BINARY_OPERATORS.IN(value, list, run);
  // A list or map may hold a null, and then equality has a third answer, which a set cannot give.
  if (!comesAgain || value === null || isList(value) || value instanceof Map || Number.isNaN(value)) {
    run.examine(list);
    return BINARY_OPERATORS.IN(value, list, run);
  }
  const keys = run.note(list, () => keysOf(list, run));
  return keys.has(groupKey(value)) || (keys.has(null) ? null : false);
}

function keysOf(list: ValueList, run: Run): Set<GroupKey> {
  run.allocate(40 * list.length);
  // No list or map is looked for in the set.
  return new Set(list.filter((item) => !isContainer(item)).map(groupKey));
}
