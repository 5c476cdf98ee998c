import type { BinaryOperator, Expression, Variable } from '../../../engine/ir/expression.js';
import type { ValueType } from '../../../values/value.js';
import type { TermOf } from '../syntax/tree.js';
import { bindCondition, bindExpression, bindList } from './expressions.js';
import type { VariableScope } from './scope.js';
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

export function bindLogical(scope: VariableScope, { operator, operands, offset }: TermOf<'logical'>): Typed {
  const checked = operands.map((operand) => bindCondition(scope, operand, operator.toUpperCase()));
  return joinConditions(operator, checked, offset);
}

function joinConditions(kind: 'and' | 'or', conditions: readonly Expression[], offset: number): Typed {
  const operands = conditions.flatMap((each) => (each.kind === kind ? each.operands : [each]));
  return { kind, operands, type: BOOLEAN, offset };
}

export function bindUnary(scope: VariableScope, term: TermOf<'unary'>): Typed {
  const { operator } = term;
  if (operator === 'NOT')
    return { ...term, operand: bindCondition(scope, term.operand, 'NOT'), type: BOOLEAN };
  const operand = bindExpression(scope, term.operand);
  if (operator !== '-' && operator !== '+') return { ...term, operand, type: BOOLEAN };
  return {
    ...term,
    operand: scope.binder.require(operand, SCALABLE, `\`${operator}\``),
    type: operand.type,
  };
}

export function bindBinary(scope: VariableScope, term: TermOf<'binary'>): Typed {
  const { operator } = term;
  if (operator === 'XOR') {
    const left = bindCondition(scope, term.left, 'XOR');
    return { ...term, left, right: bindCondition(scope, term.right, 'XOR'), type: BOOLEAN };
  }
  const left = bindExpression(scope, term.left);
  const right = operator === 'IN' ? bindList(scope, term.right) : bindExpression(scope, term.right);
  for (const side of [left, right])
    scope.binder.require(side, OPERANDS[operator] ?? 'any', `\`${operator}\``);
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
export function bindComparison(scope: VariableScope, term: TermOf<'comparison'>): Typed {
  const operands = term.operands.map((operand) => bindExpression(scope, operand));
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

export function bindCase(scope: VariableScope, term: TermOf<'case'>): Typed {
  const { caseSubjects } = scope.binder;
  const subject = term.subject && share(scope, bindExpression(scope, term.subject));
  if (subject) caseSubjects.push(subject.use);
  const branches = term.branches.map(({ when, then }) => ({
    when: bindCondition(scope, when, 'WHEN'),
    then: bindExpression(scope, then),
  }));
  if (subject) caseSubjects.pop();
  const otherwise = bindExpression(scope, term.otherwise);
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
function share({ binder }: VariableScope, value: Typed): Shared {
  const root = value.kind === 'property' ? value.subject : value;
  if (root.kind === 'literal' || root.kind === 'parameter' || root.kind === 'variable') return { use: value };
  const variable = binder.newVariable(undefined, value.type);
  return { use: binder.read(variable, value), binding: { variable, value } };
}

function withShared({ binding }: Shared, body: Typed): Typed {
  return binding ? { kind: 'let', ...binding, body, type: body.type, offset: body.offset } : body;
}
