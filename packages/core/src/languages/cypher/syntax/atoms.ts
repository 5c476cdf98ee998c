import type { Value } from '../../../values/value.js';
import { atCall, callOf, parseCall } from './calls.js';
import { parseBracket, parseMap, parseMapProjection } from './collections.js';
import { acceptPrefix, atReservedWord } from './keywords.js';
import { parseNumber, parseString } from './literals.js';
import { acceptExpression, acceptPredicateOn, parseExpression } from './operators.js';
import { atPattern, parsePath } from './paths.js';
import { parseSubqueryBody } from './queries.js';
import type { Tokens } from './tokens.js';
import type { Term, TermOf } from './tree.js';

const CONSTANTS: Partial<Record<string, Value>> = { TRUE: true, FALSE: false, NULL: null };

/** Unlike the constants, these give way to a variable of the same name. */
const NAMED_FLOATS: Partial<Record<string, number>> = { NAN: NaN, INF: Infinity, INFINITY: Infinity };

const SUBQUERIES: Partial<Record<string, TermOf<'subquery'>['form']>> = {
  EXISTS: 'exists',
  COUNT: 'count',
  COLLECT: 'collect',
};

/** The words that make a value of the string after them, as in `DATE '2024-05-01'`. */
const TYPED_STRINGS = new Set(['DATE', 'TIME', 'DATETIME', 'DURATION']);

export function parseAtom(tokens: Tokens): Term {
  const offset = tokens.offset;
  switch (tokens.key()) {
    case 'integer':
    case 'float':
      return { kind: 'literal', value: parseNumber(tokens, false), offset };
    case 'string':
      return { kind: 'literal', value: parseString(tokens), offset };
    case 'parameter':
      return { kind: 'parameter', name: tokens.parameterName(), offset };
    case '(':
      return atPattern(tokens, 0)
        ? { kind: 'pattern', path: parsePath(tokens), offset }
        : parseGrouped(tokens);
    case '[':
      return parseBracket(tokens);
    case '{':
      return parseMap(tokens);
    default:
      if (!tokens.isName()) throw tokens.unexpected('an expression');
      return acceptKeywordForm(tokens) ?? parseNamed(tokens);
  }
}

function parseGrouped(tokens: Tokens): Term {
  tokens.skip();
  const term = parseExpression(tokens);
  tokens.expect(')');
  return term;
}

function acceptKeywordForm(tokens: Tokens): Term | undefined {
  const offset = tokens.offset;
  const key = tokens.key();
  const value =
    key in NAMED_FLOATS && !tokens.declared.has(tokens.spelling()) ? NAMED_FLOATS[key] : CONSTANTS[key];
  if (value !== undefined) {
    tokens.skip();
    return { kind: 'literal', value, offset };
  }
  if (acceptPrefix(tokens, 'CASE')) return parseCase(tokens, offset);

  const form = SUBQUERIES[key];
  if (form && tokens.accept(key, '{')) {
    return { kind: 'subquery', form, query: parseSubqueryBody(tokens, '}'), offset };
  }
  if (TYPED_STRINGS.has(key) && tokens.kind(1) === 'string') {
    tokens.skip();
    return callOf(key, [parseAtom(tokens)], offset);
  }
  return undefined;
}

function parseNamed(tokens: Tokens): Term {
  if (atReservedWord(tokens)) throw tokens.unexpected('an expression');
  if (atCall(tokens)) return parseCall(tokens);
  const offset = tokens.offset;
  const variable: Term = { kind: 'variable', name: tokens.name('an expression'), offset };
  return tokens.key() === '{' ? parseMapProjection(tokens, variable) : variable;
}

function parseCase(tokens: Tokens, offset: number): Term {
  const subject = tokens.key() === 'WHEN' ? undefined : parseExpression(tokens);
  const branches: { when: Term; then: Term }[] = [];
  tokens.expect('WHEN');
  do {
    const when = subject ? parseCaseTests(tokens) : parseExpression(tokens);
    tokens.expect('THEN');
    branches.push({ when, then: parseExpression(tokens) });
  } while (tokens.accept('WHEN'));
  const otherwise = acceptExpression(tokens, 'ELSE');
  tokens.expect('END', otherwise ? 'END' : 'WHEN, ELSE or END');
  return {
    kind: 'case',
    subject,
    branches,
    otherwise: otherwise ?? { kind: 'literal', value: null, offset },
    offset,
  };
}

function parseCaseTests(tokens: Tokens): Term {
  const operands = tokens.separated(',', parseCaseTest);
  return operands.length === 1
    ? operands[0]
    : { kind: 'logical', operator: 'or', operands, offset: operands[0].offset };
}

function parseCaseTest(tokens: Tokens): Term {
  const offset = tokens.offset;
  const subject: Term = { kind: 'caseSubject', offset };
  const predicate = acceptPredicateOn(tokens, subject);
  return (
    predicate ?? {
      kind: 'comparison',
      operators: ['='],
      operands: [subject, parseExpression(tokens)],
      offset,
    }
  );
}
