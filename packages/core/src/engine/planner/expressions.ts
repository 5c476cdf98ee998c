// Makes the expressions that the planner adds, and recognises those that it can use.
import type { PathRef } from '../../values/references.js';
import type { ScalarFunction } from '../functions/definition.js';
import type { ComparisonOperator, Expression, Variable } from '../ir/expression.js';
import type { PathPattern } from '../ir/pattern.js';

export function read(variable: Variable): Expression {
  return { kind: 'variable', variable, offset: 0 };
}

export function same(left: Variable, right: Variable): Expression {
  return { kind: 'binary', operator: '=', left: read(left), right: read(right), offset: 0 };
}

export function isNotNull(variable: Variable): Expression {
  return { kind: 'unary', operator: 'IS NOT NULL', operand: read(variable), offset: 0 };
}

export function pathOf({ vertices, links }: PathPattern): Expression {
  return { kind: 'path', start: vertices[0], links: links.map(({ variable }) => variable), offset: 0 };
}

const IS_ACYCLIC: ScalarFunction = {
  kind: 'scalar',
  name: 'isAcyclic',
  parameters: [['path']],
  returns: ['boolean'],
  apply: ([path]) => new Set((path as PathRef).vertices).size === (path as PathRef).vertices.length,
};

export function isAcyclic(path: PathPattern): Expression {
  return { kind: 'call', callee: IS_ACYCLIC, args: [pathOf(path)], offset: 0 };
}

export function conjuncts(condition: Expression): readonly Expression[] {
  return condition.kind === 'and' ? condition.operands.flatMap(conjuncts) : [condition];
}

export function isRead(expression: Expression, variable: Variable): boolean {
  return expression.kind === 'variable' && expression.variable === variable;
}

/** The operation of the engine that an expression stands for, if it calls a function that declares one. */
export function intrinsicOf(expression: Expression): ScalarFunction['intrinsic'] {
  return expression.kind === 'call' && expression.callee.kind === 'scalar'
    ? expression.callee.intrinsic
    : undefined;
}

/** Whether an expression tells one element of a variable from all others: it is the variable, or its id. */
export function isIdentityOf(expression: Expression, variable: Variable): boolean {
  if (expression.kind !== 'call') return isRead(expression, variable);
  return (
    intrinsicOf(expression) === 'elementId' &&
    expression.args.length === 1 &&
    isRead(expression.args[0], variable)
  );
}

/** The key, if the expression is a property of the variable. */
export function keyOf(expression: Expression, variable: Variable): string | undefined {
  return expression.kind === 'property' && isRead(expression.subject, variable) ? expression.key : undefined;
}

/** The label, if the condition is that the variable has it. */
export function labelOf(condition: Expression, variable: Variable): string | undefined {
  const isTest = condition.kind === 'hasLabels' && isRead(condition.subject, variable);
  return isTest && condition.test.kind === 'label' ? condition.test.label : undefined;
}

/** A condition, read from one of its sides. */
export interface Comparison {
  readonly subject: Expression;
  readonly operator: ComparisonOperator | 'IN' | 'STARTS WITH';
  readonly value: Expression;
}

const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** Each way to read a condition as a comparison: `1 < n.x` is also `n.x > 1`. */
export function comparisonsIn(condition: Expression): Comparison[] {
  if (condition.kind !== 'binary') return [];
  const { left, operator, right } = condition;
  if (operator === 'IN' || operator === 'STARTS WITH') return [{ subject: left, operator, value: right }];
  if (!Object.hasOwn(MIRRORED, operator)) return [];
  return [
    { subject: left, operator: operator as ComparisonOperator, value: right },
    { subject: right, operator: MIRRORED[operator as ComparisonOperator], value: left },
  ];
}
