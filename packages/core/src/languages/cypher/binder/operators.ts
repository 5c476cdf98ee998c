import type { BinaryOperator, Expression, Variable } from '../../../engine/ir/expression.js';
import type { ValueType } from '../../../values/value.js';
import type { TermOf } from '../syntax/tree.js';
import { checkCondition, checkExpression, checkList } from './expressions.js';
import type { Scope } from './scope.js';
import { ANY, BOOLEAN, INSTANTS, mustBe, NUMBERS, type StaticType, type Typed, unionOf } from './types.js';

const SCALABLE: readonly ValueType[] = [...NUMBERS, 'duration'];

/** What each side of an operator may be. The operators that are not here take anything. */
const OPERANDS: Partial<Record<BinaryOperator, readonly ValueType[]>> = {
  '-': [...SCALABLE, ...INSTANTS],
  '*': SCALABLE,
  '/': SCALABLE,
  '%': NUMBERS,
  '^': NUMBERS,
  '||': ['string', 'list'],
};

const ARITHMETIC = new Set<BinaryOperator>(['+', '-', '*', '/', '%', '^']);

export function checkLogical(scope: Scope, { operator, operands, offset }: TermOf<'logical'>): Typed {
  const checked = operands.map((operand) => checkCondition(scope, operand, operator.toUpperCase()));
  return joinConditions(operator, checked, offset);
}

function joinConditions(kind: 'and' | 'or', conditions: readonly Expression[], offset: number): Typed {
  const operands = conditions.flatMap((each) => (each.kind === kind ? each.operands : [each]));
  return { kind, operands, type: BOOLEAN, offset };
}

export function checkUnary(scope: Scope, term: TermOf<'unary'>): Typed {
  const { operator } = term;
  if (operator === 'NOT')
    return { ...term, operand: checkCondition(scope, term.operand, 'NOT'), type: BOOLEAN };
  const operand = checkExpression(scope, term.operand);
  if (operator !== '-' && operator !== '+') return { ...term, operand, type: BOOLEAN };
  return {
    ...term,
    operand: scope.checker.require(operand, SCALABLE, `\`${operator}\``),
    type: operand.type,
  };
}

export function checkBinary(scope: Scope, term: TermOf<'binary'>): Typed {
  const { operator } = term;
  if (operator === 'XOR') {
    const left = checkCondition(scope, term.left, 'XOR');
    return { ...term, left, right: checkCondition(scope, term.right, 'XOR'), type: BOOLEAN };
  }
  const left = checkExpression(scope, term.left);
  const right = operator === 'IN' ? checkList(scope, term.right) : checkExpression(scope, term.right);
  for (const side of [left, right])
    scope.checker.require(side, OPERANDS[operator] ?? 'any', `\`${operator}\``);
  return { ...term, left, right, type: resultOf(operator, left.type, right.type) };
}

function resultOf(operator: BinaryOperator, left: StaticType, right: StaticType): StaticType {
  if (operator === '||') return { set: ['string', 'list'] };
  if (!ARITHMETIC.has(operator)) return BOOLEAN;
  if (mustBe(left, NUMBERS) && mustBe(right, NUMBERS)) {
    const isFloat = operator === '^' || mustBe(left, ['float']) || mustBe(right, ['float']);
    return { set: isFloat ? ['float'] : NUMBERS };
  }
  return mustBe(left, ['string']) && mustBe(right, ['string']) ? left : ANY;
}

/** `a < b < c` is `a < b AND b < c`, with `b` evaluated once. */
export function checkComparison(scope: Scope, term: TermOf<'comparison'>): Typed {
  const operands = term.operands.map((operand) => checkExpression(scope, operand));
  const shared = operands.map((operand, i) =>
    i > 0 && i < term.operators.length ? share(scope, operand) : { use: operand },
  );
  let rest: Typed | undefined;
  for (let i = term.operators.length - 1; i >= 0; i--) {
    const [left, right] = [shared[i].use, shared[i + 1].use];
    const { offset } = left;
    const comparison: Typed = {
      kind: 'binary',
      operator: term.operators[i],
      left,
      right,
      type: BOOLEAN,
      offset,
    };
    rest = withShared(shared[i + 1], rest ? joinConditions('and', [comparison, rest], offset) : comparison);
  }
  return rest ?? operands[0];
}

export function checkCase(scope: Scope, term: TermOf<'case'>): Typed {
  const { caseSubjects } = scope.checker;
  const subject = term.subject && share(scope, checkExpression(scope, term.subject));
  if (subject) caseSubjects.push(subject.use);
  const branches = term.branches.map(({ when, then }) => ({
    when: checkCondition(scope, when, 'WHEN'),
    then: checkExpression(scope, then),
  }));
  if (subject) caseSubjects.pop();
  const otherwise = checkExpression(scope, term.otherwise);
  const type = { set: unionOf([otherwise.type, ...branches.map(({ then }) => then.type)]) };
  const body: Typed = { kind: 'case', branches, otherwise, type, offset: term.offset };
  return subject ? withShared(subject, body) : body;
}

/** An expression that is needed more than once. `use` stands for it, inside `withShared`. */
interface Shared {
  readonly use: Typed;
  readonly binding?: { readonly variable: Variable; readonly value: Expression };
}

/** What is cheap to repeat is repeated, so that the planner sees the range in `1 < n.age < 9`. */
function share({ checker }: Scope, value: Typed): Shared {
  const root = value.kind === 'property' ? value.subject : value;
  if (root.kind === 'literal' || root.kind === 'parameter' || root.kind === 'variable') return { use: value };
  const variable = checker.newVariable(undefined, value.type);
  return { use: checker.read(variable, value), binding: { variable, value } };
}

function withShared({ binding }: Shared, body: Typed): Typed {
  return binding ? { kind: 'let', ...binding, body, type: body.type, offset: body.offset } : body;
}
