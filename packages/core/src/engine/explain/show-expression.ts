import { showValue } from '../../values/describe.js';
import type { Expression, LabelTest, MapEntry } from '../ir/expression.js';

/** Writes an expression for a plan, much as a query would. */
export function showExpression(expression: Expression): string {
  const show = showExpression;
  switch (expression.kind) {
    case 'literal':
      return showValue(expression.value);
    case 'parameter':
      return `$${expression.name}`;
    case 'variable':
      return expression.variable.name;
    case 'list':
      return `[${showList(expression.items)}]`;
    case 'map':
      return `{${showEntries(expression.entries).join(', ')}}`;
    case 'mapProjection':
      return `${operand(expression.subject)} {${[...(expression.all ? ['.*'] : []), ...showEntries(expression.entries)].join(', ')}}`;
    case 'property':
      return `${operand(expression.subject)}.${expression.key}`;
    case 'subscript':
      return `${operand(expression.subject)}[${show(expression.index)}]`;
    case 'slice':
      return `${operand(expression.subject)}[${[expression.from, expression.to].map((end) => (end ? show(end) : '')).join('..')}]`;
    case 'hasLabels':
      return `${operand(expression.subject)}:${showLabels(expression.test)}`;
    case 'and':
    case 'or':
      return expression.operands.map(operand).join(` ${expression.kind.toUpperCase()} `);
    case 'unary': {
      const { operator } = expression;
      const inner = operand(expression.operand);
      if (operator.startsWith('IS')) return `${inner} ${operator}`;
      return operator === 'NOT' ? `NOT ${inner}` : operator + inner;
    }
    case 'binary':
      return `${operand(expression.left)} ${expression.operator} ${operand(expression.right)}`;
    case 'call':
      return `${expression.callee.name}(${showList(expression.args)})`;
    case 'let':
      return `LET ${expression.variable.name} = ${show(expression.value)} IN ${show(expression.body)} END`;
    case 'case': {
      const branches = expression.branches.map(({ when, then }) => `WHEN ${show(when)} THEN ${show(then)}`);
      return `CASE ${branches.join(' ')} ELSE ${show(expression.otherwise)} END`;
    }
    case 'comprehension': {
      const where = expression.where ? ` WHERE ${show(expression.where)}` : '';
      return `[${expression.variable.name} IN ${show(expression.list)}${where} | ${show(expression.result)}]`;
    }
    case 'quantifier':
      return `${expression.quantifier}(${expression.variable.name} IN ${show(expression.list)} WHERE ${show(expression.where)})`;
    case 'reduce': {
      const { accumulator, initial, variable, list, result } = expression;
      return `reduce(${accumulator.name} = ${show(initial)}, ${variable.name} IN ${show(list)} | ${show(result)})`;
    }
    case 'exists':
    case 'count':
    case 'collect':
      return `${expression.kind.toUpperCase()} { … }`;
    case 'path':
      return `path(${[expression.start, ...expression.links].map(({ name }) => name).join(', ')})`;
  }
}

export function showList(expressions: readonly Expression[]): string {
  return expressions.map(showExpression).join(', ');
}

function operand(expression: Expression): string {
  const text = showExpression(expression);
  return ['and', 'or', 'binary', 'unary'].includes(expression.kind) ? `(${text})` : text;
}

function showEntries(entries: readonly MapEntry[]): string[] {
  return entries.map(({ key, value }) => `${key}: ${showExpression(value)}`);
}

function showLabels(test: LabelTest): string {
  switch (test.kind) {
    case 'label':
      return test.label;
    case 'any':
      return '%';
    case 'not':
      return `!${showLabels(test.operand)}`;
    case 'and':
    case 'or':
      return `(${test.operands.map(showLabels).join(test.kind === 'and' ? '&' : '|')})`;
  }
}
