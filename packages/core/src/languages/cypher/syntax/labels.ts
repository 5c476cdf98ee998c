import type { LabelTest } from '../../../engine/ir/expression.js';
import type { Tokens } from './tokens.js';

/** What follows the `:` or `IS` of a vertex, an edge or a predicate: `A:B`, `A|B`, `!A&(B|%)`. */
export function parseLabels(tokens: Tokens): LabelTest {
  const offset = tokens.offset;
  const operands = tokens.separated(':', parseAlternatives);
  if (operands.length > 1 && operands.some((operand) => operand.kind === 'or')) {
    throw tokens.error('Labels cannot be joined with both `:` and `|`. Write `&` for `:`', offset);
  }
  return join('and', operands);
}

/** Takes a `|` unless it starts the result of a comprehension. */
export function acceptBar(tokens: Tokens): boolean {
  return !tokens.comprehensionBars.has(tokens.offset) && tokens.accept('|');
}

function parseAlternatives(tokens: Tokens): LabelTest {
  const operands = [parseConjunction(tokens)];
  while (acceptBar(tokens)) {
    tokens.accept(':');
    operands.push(parseConjunction(tokens));
  }
  return join('or', operands);
}

function parseConjunction(tokens: Tokens): LabelTest {
  return join('and', tokens.separated('&', parseLabel));
}

function parseLabel(tokens: Tokens): LabelTest {
  if (tokens.accept('%')) return { kind: 'any' };
  if (tokens.accept('!')) return { kind: 'not', operand: tokens.depth.nested(() => parseLabel(tokens)) };
  if (tokens.kind() === 'parameter') {
    throw tokens.unexpected('a label', ' A label cannot be a parameter: write it with quoteIdentifier()');
  }
  if (!tokens.accept('(')) return { kind: 'label', label: tokens.name('a label') };
  const test = tokens.depth.nested(() => parseAlternatives(tokens));
  tokens.expect(')');
  return test;
}

function join(kind: 'and' | 'or', operands: readonly LabelTest[]): LabelTest {
  if (operands.length === 1) return operands[0];
  return { kind, operands: operands.flatMap((each) => (each.kind === kind ? each.operands : [each])) };
}
