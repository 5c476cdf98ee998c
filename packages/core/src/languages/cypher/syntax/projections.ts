import { acceptPrefix } from './keywords.js';
import { acceptExpression, parseExpression } from './operators.js';
import type { Tokens } from './tokens.js';
import type { Item, Page, Projection, Term } from './tree.js';

/** What follows WITH or RETURN. */
export function parseProjection(tokens: Tokens, clause: 'with' | 'return'): Projection {
  const offset = tokens.offset;
  const distinct = acceptPrefix(tokens, 'DISTINCT');
  const star = tokens.accept('*');
  const items = !star || tokens.accept(',') ? tokens.separated(',', () => parseItem(tokens, clause)) : [];
  const groupBy = tokens.accept('GROUP', 'BY') ? parseGroupKeys(tokens) : undefined;
  const having = acceptExpression(tokens, 'HAVING');
  const page = parsePage(tokens);
  if (clause === 'return' && page.limit && ['SKIP', 'OFFSET'].includes(tokens.key())) {
    throw tokens.error(`${tokens.key()} must come before LIMIT`);
  }
  const where = clause === 'with' ? acceptExpression(tokens, 'WHERE') : undefined;
  return { distinct, star, items, groupBy, having, page, where, offset };
}

function parseItem(tokens: Tokens, clause: 'with' | 'return'): Item {
  const offset = tokens.offset;
  const value = parseExpression(tokens);
  if (tokens.accept('AS')) return { value, ...tokens.variable() };
  const named = value.kind === 'mapProjection' ? value.subject : value;
  if (named.kind === 'variable') return { name: named.name, value, offset };
  if (clause === 'with') throw tokens.error('An expression in WITH needs a name: add AS and one', offset);
  return { name: tokens.writtenSince(offset), value, offset };
}

function parseGroupKeys(tokens: Tokens): Term[] {
  return tokens.accept('(', ')') ? [] : tokens.separated(',', parseExpression);
}

/** ORDER BY, SKIP or OFFSET, and LIMIT, each if it is there. */
export function parsePage(tokens: Tokens): Page {
  let order: Page['order'] = [];
  if (tokens.accept('ORDER')) {
    tokens.expect('BY');
    order = tokens.separated(',', parseSortKey).flat();
  }
  const skip = acceptExpression(tokens, 'SKIP') ?? acceptExpression(tokens, 'OFFSET');
  return { order, skip, limit: acceptExpression(tokens, 'LIMIT') };
}

/** Null is the greatest value. Where it is wanted at the other end, a key for that comes first. */
function parseSortKey(tokens: Tokens): Page['order'] {
  const value = parseExpression(tokens);
  const direction = tokens.acceptOneOf('ASC', 'ASCENDING', 'DESC', 'DESCENDING');
  const key = { value, descending: direction?.startsWith('DESC') ?? false };
  if (!tokens.accept('NULLS')) return [key];
  const place = tokens.acceptOneOf('FIRST', 'LAST');
  if (!place) throw tokens.unexpected('FIRST or LAST');
  if ((place === 'FIRST') === key.descending) return [key];
  const isNull: Term = { kind: 'unary', operator: 'IS NULL', operand: value, offset: value.offset };
  return [{ value: isNull, descending: !key.descending }, key];
}
