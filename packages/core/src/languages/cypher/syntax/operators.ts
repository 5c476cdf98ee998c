import type { BinaryOperator, ComparisonOperator } from '../../../engine/ir/expression.js';
import { parseAtom } from './atoms.js';
import { acceptPrefix } from './keywords.js';
import { parseLabels } from './labels.js';
import { parseNumber } from './literals.js';
import type { Tokens } from './tokens.js';
import type { Term } from './tree.js';
import { parseType } from './type-names.js';

/** How tightly operators bind, the loosest first. */
const BINDS = { or: 1, xor: 2, and: 3, comparison: 4, predicate: 5, sum: 6, product: 7, power: 8, sign: 9 };

/** An operator that follows its first operand. `parse` starts at the operator. */
interface Infix {
  readonly binds: number;
  parse(tokens: Tokens, left: Term): Term;
}

const COMPARISONS: Partial<Record<string, ComparisonOperator>> = {
  '=': '=',
  '<>': '<>',
  '!=': '<>',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

export const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

const INFIXES: Partial<Record<string, Infix>> = {
  OR: logical('or'),
  XOR: binary('XOR', BINDS.xor),
  AND: logical('and'),
  ...Object.fromEntries(
    Object.keys(COMPARISONS).map((key) => [key, { binds: BINDS.comparison, parse: parseComparison }]),
  ),
  IN: binary('IN', BINDS.predicate),
  STARTS: binary('STARTS WITH', BINDS.predicate),
  ENDS: binary('ENDS WITH', BINDS.predicate),
  CONTAINS: binary('CONTAINS', BINDS.predicate),
  '=~': binary('=~', BINDS.predicate),
  IS: { binds: BINDS.predicate, parse: parseIs },
  '::': { binds: BINDS.predicate, parse: parseIsTest },
  '+': binary('+', BINDS.sum),
  '-': binary('-', BINDS.sum),
  '||': binary('||', BINDS.sum),
  '*': binary('*', BINDS.product),
  '/': binary('/', BINDS.product),
  '%': binary('%', BINDS.product),
  '^': binary('^', BINDS.power),
};

export function parseExpression(tokens: Tokens): Term {
  return parseOperation(tokens, BINDS.or, 1);
}

/** The expression after a keyword, if that keyword is next. */
export function acceptExpression(tokens: Tokens, keyword: string): Term | undefined {
  return tokens.accept(keyword) ? parseExpression(tokens) : undefined;
}

/** A comparison or predicate whose first operand is left out, as in `CASE x WHEN > 3`. */
export function acceptPredicateOn(tokens: Tokens, left: Term): Term | undefined {
  const infix = INFIXES[tokens.key()];
  if (infix?.binds !== BINDS.comparison && infix?.binds !== BINDS.predicate) return undefined;
  if (tokens.isName() && tokens.declared.has(tokens.spelling())) return undefined;
  return tokens.depth.nested(() => infix.parse(tokens, left));
}

/** An expression with no operator outside brackets that binds less tightly than `least`. */
function parseOperation(tokens: Tokens, least: number, levels: 0 | 1): Term {
  const around = tokens.depth.enter(levels);
  let term = parsePrefixed(tokens);
  for (let infix = INFIXES[tokens.key()]; infix && infix.binds >= least; infix = INFIXES[tokens.key()]) {
    term = infix.parse(tokens, term);
    tokens.depth.link();
  }
  if (tokens.key() === 'NOT' && tokens.key(1) === 'IN') {
    throw tokens.error('There is no NOT IN. Write `NOT value IN list`');
  }
  tokens.depth.leave(levels, around);
  return term;
}

function binary(operator: BinaryOperator, binds: number): Infix {
  const keys = operator.split(' ');
  return {
    binds,
    parse(tokens, left) {
      for (const key of keys) tokens.expect(key);
      const right = parseOperation(tokens, binds + 1, 0);
      return { kind: 'binary', operator, left, right, offset: left.offset };
    },
  };
}

function logical(operator: 'and' | 'or'): Infix {
  const key = operator.toUpperCase();
  return {
    binds: BINDS[operator],
    parse(tokens, left) {
      const operands = [left];
      while (tokens.accept(key)) operands.push(parseOperation(tokens, BINDS[operator] + 1, 0));
      return { kind: 'logical', operator, operands, offset: left.offset };
    },
  };
}

function parseComparison(tokens: Tokens, left: Term): Term {
  const operands = [left];
  const operators: ComparisonOperator[] = [];
  for (let operator = COMPARISONS[tokens.key()]; operator; operator = COMPARISONS[tokens.key()]) {
    tokens.skip();
    operands.push(parseOperation(tokens, BINDS.predicate, 0));
    // Each further comparison may become a `let` and an `and` around the rest.
    if (operators.push(operator) === 1) continue;
    tokens.depth.link();
    tokens.depth.link();
  }
  return { kind: 'comparison', operators, operands, offset: left.offset };
}

function parseIs(tokens: Tokens, subject: Term): Term {
  const { offset } = subject;
  tokens.skip();
  const negated = tokens.accept('NOT');
  if (tokens.acceptOneOf('NULL', 'UNKNOWN')) {
    return { kind: 'unary', operator: negated ? 'IS NOT NULL' : 'IS NULL', operand: subject, offset };
  }
  const test = parseIsTest(tokens, subject);
  if (!negated) return test;
  tokens.depth.link();
  return { kind: 'unary', operator: 'NOT', operand: test, offset };
}

function parseIsTest(tokens: Tokens, subject: Term): Term {
  const { offset } = subject;
  if (tokens.acceptOneOf('::', 'TYPED'))
    return { kind: 'hasType', subject, types: parseType(tokens), offset };

  const form = tokens.key(1) === 'NORMALIZED' ? tokens.acceptOneOf(...NORMAL_FORMS) : undefined;
  if (tokens.accept('NORMALIZED')) return { kind: 'isNormalized', subject, form: form ?? 'NFC', offset };

  const truth = tokens.acceptOneOf('TRUE', 'FALSE');
  if (truth) {
    const literal = (value: boolean): Term => ({ kind: 'literal', value, offset });
    const when: Term =
      truth === 'TRUE' ? subject : { kind: 'unary', operator: 'NOT', operand: subject, offset };
    tokens.depth.link();
    return { kind: 'case', branches: [{ when, then: literal(true) }], otherwise: literal(false), offset };
  }

  if (!tokens.isName() && !['!', '%', '('].includes(tokens.key())) {
    throw tokens.unexpected('NULL, `::` and a type, or a label');
  }
  tokens.accept('LABELED');
  return { kind: 'hasLabels', subject, test: parseLabels(tokens), offset };
}

function parsePrefixed(tokens: Tokens): Term {
  const offset = tokens.offset;
  if (acceptPrefix(tokens, 'NOT')) {
    return { kind: 'unary', operator: 'NOT', operand: parseOperation(tokens, BINDS.comparison, 1), offset };
  }
  const sign = tokens.key();
  if (sign !== '-' && sign !== '+') return parsePostfixed(tokens);
  tokens.skip();
  if (tokens.kind() === 'integer' || tokens.kind() === 'float') {
    return { kind: 'literal', value: parseNumber(tokens, sign === '-'), offset };
  }
  return { kind: 'unary', operator: sign, operand: parseOperation(tokens, BINDS.sign, 1), offset };
}

/** An atom with the keys, subscripts and labels that follow it. */
export function parsePostfixed(tokens: Tokens): Term {
  let subject = parseAtom(tokens);
  const { offset } = subject;
  for (;;) {
    if (tokens.accept('.')) subject = { kind: 'property', subject, key: tokens.name('a key'), offset };
    else if (tokens.accept('[')) subject = parseSubscript(tokens, subject);
    else if (tokens.accept(':')) subject = { kind: 'hasLabels', subject, test: parseLabels(tokens), offset };
    else return subject;
    tokens.depth.link();
  }
}

function parseSubscript(tokens: Tokens, subject: Term): Term {
  const { offset } = subject;
  const from = tokens.key() === '..' ? undefined : parseExpression(tokens);
  if (from && tokens.accept(']')) return { kind: 'subscript', subject, index: from, offset };
  tokens.expect('..', '`]` or `..`');
  const to = tokens.key() === ']' ? undefined : parseExpression(tokens);
  tokens.expect(']');
  return { kind: 'slice', subject, from, to, offset };
}
