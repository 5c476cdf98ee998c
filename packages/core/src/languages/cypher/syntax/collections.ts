import { acceptExpression, parseExpression } from './operators.js';
import { atPattern, parsePath } from './paths.js';
import type { Tokens } from './tokens.js';
import type { Entry, Iteration, Term, TermOf } from './tree.js';

/** A list, a list comprehension or a pattern comprehension. */
export function parseBracket(tokens: Tokens): Term {
  const isConstant = ['TRUE', 'FALSE', 'NULL'].includes(tokens.key(1));
  const iterates = tokens.isName(1) && tokens.key(2) === 'IN' && !isConstant;
  if (iterates && tokens.findInBracket(',').length === 0) return parseComprehension(tokens);
  const patternAhead = tokens.isName(1) && tokens.key(2) === '=' ? 3 : 1;
  const matches = atPattern(tokens, patternAhead) && tokens.findInBracket('|').length > 0;
  return matches ? parsePatternComprehension(tokens) : parseList(tokens);
}

function parseList(tokens: Tokens): Term {
  const offset = tokens.offset;
  tokens.skip();
  const items = tokens.listUntil(']', parseExpression);
  if (!items.every((item) => item.kind === 'literal')) return { kind: 'list', items, offset };
  return { kind: 'literal', value: items.map((item) => item.value), offset };
}

export function parseIteration(tokens: Tokens): Iteration {
  const variable = tokens.variable();
  tokens.expect('IN');
  return { variable, list: parseExpression(tokens), where: acceptExpression(tokens, 'WHERE') };
}

function parseComprehension(tokens: Tokens): Term {
  const offset = tokens.offset;
  reserveBar(tokens, tokens.spelling(1));
  tokens.skip();
  const over = parseIteration(tokens);
  const result = acceptExpression(tokens, '|');
  tokens.expect(']', result ? '`]`' : '`|` or `]`');
  return { kind: 'comprehension', over, result: result ?? { kind: 'variable', ...over.variable }, offset };
}

function parsePatternComprehension(tokens: Tokens): Term {
  const offset = tokens.offset;
  reserveBar(tokens);
  tokens.skip();
  const path = parsePath(tokens);
  const where = acceptExpression(tokens, 'WHERE');
  tokens.expect('|');
  const result = parseExpression(tokens);
  tokens.expect(']');
  return { kind: 'patternComprehension', path, where, result, offset };
}

/**
 * Decides which `|` starts the result in `[x IN list WHERE x:A|B | x:C|D]`: the last with a space beside
 * it, or else the last. In `[x IN list WHERE x:A|B]` none does, unless `B` is a variable.
 */
function reserveBar(tokens: Tokens, loopVariable?: string): void {
  const bars = tokens.findInBracket('|');
  const spaced = bars.findLast((ahead) => tokens.span(ahead + 1).start - tokens.span(ahead - 1).end > 1);
  const bar = spaced ?? bars.at(-1);
  if (bar === undefined) return;
  const next = tokens.spelling(bar + 1);
  const endsInName = tokens.isName(bar + 1) && tokens.key(bar + 2) === ']';
  const isVariable = loopVariable === undefined || next === loopVariable || tokens.declared.has(next);
  if (spaced !== undefined || !endsInName || isVariable) tokens.comprehensionBars.add(tokens.span(bar).start);
}

export function parseMap(tokens: Tokens): Term {
  const offset = tokens.offset;
  tokens.skip();
  const entries = tokens.listUntil('}', parseEntry);
  if (!entries.every(isLiteralEntry)) return { kind: 'map', entries, offset };
  return { kind: 'literal', value: new Map(entries.map(({ key, value }) => [key, value.value])), offset };
}

function isLiteralEntry(entry: Entry): entry is Entry & { value: TermOf<'literal'> } {
  return entry.value.kind === 'literal';
}

function parseEntry(tokens: Tokens): Entry {
  if (tokens.kind() === 'string') throw tokens.unexpected('a key', ' Write it bare or in backticks');
  const key = tokens.name('a key');
  tokens.expect(':');
  return { key, value: parseExpression(tokens) };
}

export function parseMapProjection(tokens: Tokens, subject: TermOf<'variable'>): Term {
  tokens.skip();
  const parts = tokens.listUntil('}', (): Entry | '*' => {
    const offset = tokens.offset;
    if (tokens.accept('.', '*')) return '*';
    if (tokens.key(1) === ':') return parseEntry(tokens);
    const isProperty = tokens.accept('.');
    const key = tokens.name('a key');
    if (isProperty) return { key, value: { kind: 'property', subject, key, offset } };
    return { key, value: { kind: 'variable', name: key, offset } };
  });
  const entries = parts.filter((part) => part !== '*');
  return { kind: 'mapProjection', subject, all: parts.includes('*'), entries, offset: subject.offset };
}
