import { parseAtom } from './atoms.js';
import { parseLabels } from './labels.js';
import { acceptCount } from './literals.js';
import { acceptExpression } from './operators.js';
import type { Tokens } from './tokens.js';
import type { Bounds, EdgeSyntax, ElementSyntax } from './tree.js';

const AFTER_VARIABLE = new Set([')', ']', ':', '{', '*', 'IS', 'WHERE']);

export function parseVertex(tokens: Tokens): ElementSyntax {
  const offset = tokens.offset;
  tokens.expect('(', 'a pattern, such as `(n)`');
  return parseInside(tokens, ')', offset);
}

export function atEdge(tokens: Tokens): boolean {
  return tokens.key() === '-' || (tokens.key() === '<' && tokens.key(1) === '-');
}

/** `-[…]->`, `-->` or `->`, in any direction, and the quantifier that may follow. */
export function parseEdge(tokens: Tokens): EdgeSyntax {
  const offset = tokens.offset;
  const pointsLeft = tokens.accept('<');
  tokens.expect('-');
  const inside = tokens.accept('[') ? parseInside(tokens, ']', offset) : undefined;
  if (inside) tokens.expect('-');
  else tokens.accept('-');
  const pointsRight = tokens.accept('>');
  const quantifier = acceptQuantifier(tokens);
  if (quantifier && inside?.bounds)
    throw tokens.error('An edge cannot have both `*` and a quantifier', offset);

  const oneWay = pointsLeft ? 'in' : 'out';
  const direction = pointsLeft === pointsRight ? 'both' : oneWay;
  const { variable, labels, bounds = quantifier, properties, where } = inside ?? {};
  return { kind: 'edge', direction, variable, labels, bounds, properties, where, offset };
}

/** What lies between the brackets of a vertex or an edge. */
function parseInside(
  tokens: Tokens,
  closer: ')' | ']',
  offset: number,
): Omit<EdgeSyntax, 'kind' | 'direction'> {
  const isKeyword = ['IS', 'WHERE'].includes(tokens.key()) && !AFTER_VARIABLE.has(tokens.key(1));
  const variable = tokens.isName() && !isKeyword ? tokens.variable() : undefined;
  const labels = tokens.acceptOneOf(':', 'IS') && parseLabels(tokens);
  const bounds = closer === ']' ? acceptRange(tokens) : undefined;
  const properties = tokens.key() === '{' || tokens.kind() === 'parameter' ? parseAtom(tokens) : undefined;
  const where = acceptExpression(tokens, 'WHERE');
  tokens.expect(closer, properties || where ? undefined : `a label, properties, WHERE or \`${closer}\``);
  return { variable, labels, bounds, properties, where, offset };
}

/** `*`, `*2`, `*1..3`, `*..3` or `*2..` */
function acceptRange(tokens: Tokens): Bounds | undefined {
  if (!tokens.accept('*')) return undefined;
  const min = acceptBound(tokens);
  const max = tokens.accept('..') ? acceptBound(tokens) : min;
  return { min: min ?? 1, max: max ?? Infinity };
}

/** `+`, `*`, `{2}`, `{1,3}`, `{,3}` or `{2,}` */
export function acceptQuantifier(tokens: Tokens): Bounds | undefined {
  const offset = tokens.offset;
  if (tokens.accept('+')) return { min: 1, max: Infinity };
  if (tokens.accept('*')) return { min: 0, max: Infinity };
  if (tokens.key() === '?') throw tokens.error('The quantifier `?` is not supported. Write `{0,1}`');
  if (!tokens.accept('{')) return undefined;
  const min = acceptBound(tokens);
  if (min === undefined && tokens.key() !== ',') throw tokens.unexpected('a number of repetitions');
  const max = tokens.accept(',') ? acceptBound(tokens) : min;
  tokens.expect('}');
  const bounds = { min: min ?? 0, max: max ?? Infinity };
  if (bounds.min > bounds.max) throw tokens.error('The lower bound is above the upper bound', offset);
  return bounds;
}

function acceptBound(tokens: Tokens): number | undefined {
  if (tokens.kind() === 'parameter' || tokens.key() === '-') {
    throw tokens.error('The bound of a path must be written as a number, 0 or more');
  }
  return acceptCount(tokens);
}
