import { parseIteration } from './collections.js';
import { acceptPrefix } from './keywords.js';
import { NORMAL_FORMS, parseExpression } from './operators.js';
import { parseShortestCall } from './paths.js';
import { parseSubqueryBody } from './queries.js';
import type { Tokens } from './tokens.js';
import type { Term, TermOf } from './tree.js';

/** Starts after the opening bracket. Where it takes nothing and gives nothing, the call is a plain one. */
type SpecialForm = (tokens: Tokens, offset: number) => Term | undefined;

/** What looks like a call, but has a syntax of its own. */
const SPECIAL_FORMS: Partial<Record<string, SpecialForm>> = {
  ALL: quantifier('all'),
  ANY: quantifier('any'),
  NONE: quantifier('none'),
  SINGLE: quantifier('single'),
  REDUCE: parseReduce,
  EXISTS: parseExists,
  TRIM: parseTrim,
  NORMALIZE: parseNormalize,
  COUNT: (tokens, offset) =>
    tokens.accept('*', ')') ? { ...callOf('count', [], offset), star: true } : undefined,
  SHORTESTPATH: (tokens, offset) => ({ kind: 'pattern', path: parseShortestCall(tokens, 'any'), offset }),
  ALLSHORTESTPATHS: (tokens, offset) => ({ kind: 'pattern', path: parseShortestCall(tokens, 'all'), offset }),
};

const TRIMS = { BOTH: 'btrim', LEADING: 'ltrim', TRAILING: 'rtrim' };

export function callOf(written: string, args: readonly Term[], offset: number): TermOf<'call'> {
  return { kind: 'call', name: written.toLowerCase(), written, args, distinct: false, star: false, offset };
}

export function atCall(tokens: Tokens): boolean {
  let ahead = 1;
  while (tokens.key(ahead) === '.' && tokens.isName(ahead + 1)) ahead += 2;
  return tokens.key(ahead) === '(';
}

export function parseCall(tokens: Tokens): Term {
  const offset = tokens.offset;
  const form = tokens.key(1) === '(' ? SPECIAL_FORMS[tokens.key()] : undefined;
  const name = tokens.dottedName('the name of a function');
  tokens.expect('(');
  tokens.callees.functions.add(name);
  const special = form?.(tokens, offset);
  if (special) return special;
  const distinct = acceptPrefix(tokens, 'DISTINCT');
  return { ...callOf(name, tokens.listUntil(')', parseExpression), offset), distinct };
}

function quantifier(name: TermOf<'quantifier'>['quantifier']): SpecialForm {
  return (tokens, offset) => {
    const { variable, list, where } = parseIteration(tokens);
    if (!where) throw tokens.unexpected('WHERE');
    tokens.expect(')');
    return { kind: 'quantifier', quantifier: name, over: { variable, list, where }, offset };
  };
}

function parseReduce(tokens: Tokens, offset: number): Term {
  const accumulator = tokens.variable();
  tokens.expect('=');
  const initial = parseExpression(tokens);
  tokens.expect(',');
  const variable = tokens.variable();
  tokens.expect('IN');
  const list = parseExpression(tokens);
  tokens.expect('|');
  const result = parseExpression(tokens);
  tokens.expect(')');
  return { kind: 'reduce', accumulator, initial, over: { variable, list }, result, offset };
}

function parseExists(tokens: Tokens, offset: number): Term {
  const isSubquery =
    tokens.key() === '(' ? !['.', '['].includes(tokens.key(tokens.after(0))) : atMatch(tokens);
  if (isSubquery) return { kind: 'subquery', form: 'exists', query: parseSubqueryBody(tokens, ')'), offset };
  const operand = parseExpression(tokens);
  if (operand.kind !== 'property' && operand.kind !== 'subscript') {
    throw tokens.error('exists() takes a pattern or a property', operand.offset);
  }
  tokens.expect(')');
  return { kind: 'unary', operator: 'IS NOT NULL', operand, offset };
}

function atMatch(tokens: Tokens): boolean {
  return tokens.key() === 'MATCH' && tokens.key(1) !== '.';
}

/** `trim([[BOTH | LEADING | TRAILING] [characters] FROM] text)` */
function parseTrim(tokens: Tokens, offset: number): Term {
  const side = (['BOTH', 'LEADING', 'TRAILING'] as const).find((word) => acceptPrefix(tokens, word));
  let characters: Term[] = [];
  if (!acceptPrefix(tokens, 'FROM')) {
    characters = tokens.separated(',', parseExpression);
    if (!side && tokens.accept(')')) return callOf('trim', characters, offset);
    tokens.expect('FROM', side ? 'FROM' : '`)`');
  }
  const text = parseExpression(tokens);
  tokens.expect(')');
  return callOf(TRIMS[side ?? 'BOTH'], [text, ...characters], offset);
}

/** The form is a bare word: `normalize(text, NFKC)`. */
function parseNormalize(tokens: Tokens, offset: number): Term {
  const args = tokens.listUntil(')', (): Term => {
    const form = tokens.declared.has(tokens.spelling()) ? undefined : tokens.acceptOneOf(...NORMAL_FORMS);
    return form ? { kind: 'literal', value: form, offset } : parseExpression(tokens);
  });
  return callOf('normalize', args, offset);
}
