import { atClause, parseClauses, parseMatch, suggestKeyword } from './clauses.js';
import type { Tokens } from './tokens.js';
import type { QuerySyntax, UnionSyntax } from './tree.js';

/** A query, which must be followed by one of `closers`. That one is not taken. */
export function parseQuery(tokens: Tokens, closers: readonly string[]): QuerySyntax {
  const query = tokens.separated('NEXT', parseUnion);
  if (closers.includes(tokens.key())) return query;
  const last = query.at(-1)?.branches.at(-1)?.at(-1)?.kind;
  const closer = closers.includes('end') ? 'the end of the query' : `\`${closers[0]}\``;
  if (last !== 'return' && last !== 'finish') {
    throw tokens.unexpected(`another clause or ${closer}`, suggestKeyword(tokens));
  }
  const hint = atClause(tokens)
    ? ` ${last.toUpperCase()} ends a query: go on with WITH, or end it with \`;\``
    : '';
  throw tokens.unexpected(closer, hint || suggestKeyword(tokens));
}

/** What follows the opening bracket of a subquery. In an expression, it may be a MATCH without that word. */
export function parseSubqueryBody(tokens: Tokens, closer: string, allowsPattern = true): QuerySyntax {
  return tokens.depth.nested(() => {
    const offset = tokens.offset;
    const isPattern = allowsPattern && (!atClause(tokens) || tokens.key(1) === '=');
    const query = isPattern
      ? [{ branches: [[{ ...parseMatch(tokens, false), offset }]], distinct: false }]
      : parseQuery(tokens, [closer]);
    tokens.expect(closer);
    return query;
  });
}

function parseUnion(tokens: Tokens): UnionSyntax {
  const branches = [parseClauses(tokens)];
  let distinct = false;
  for (let offset = tokens.offset; tokens.accept('UNION'); offset = tokens.offset) {
    const isDistinct = tokens.acceptOneOf('ALL', 'DISTINCT') !== 'ALL';
    if (branches.length > 1 && isDistinct !== distinct) {
      throw tokens.error('UNION and UNION ALL cannot be mixed. Put one of them in CALL { … }', offset);
    }
    distinct = isDistinct;
    branches.push(parseClauses(tokens));
  }
  if (['EXCEPT', 'INTERSECT', 'OTHERWISE'].includes(tokens.key())) {
    throw tokens.error(`${tokens.key()} is not supported`);
  }
  return { branches, distinct };
}
