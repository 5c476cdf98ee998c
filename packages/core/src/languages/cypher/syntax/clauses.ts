import { suggest } from '../../../errors/suggest.js';
import { parseLabels } from './labels.js';
import { parseLoadCsv } from './load-csv.js';
import { acceptExpression, parseExpression } from './operators.js';
import { parseMatchPaths, parsePath } from './paths.js';
import { parsePage, parseProjection } from './projections.js';
import { parseSubqueryBody } from './queries.js';
import type { Tokens } from './tokens.js';
import type { Clause, ClauseOf, ClauseShape, Name } from './tree.js';
import { parseMerge, parseRemoveItem, parseSetItem } from './updates.js';

/** Starts after the words that name the clause. */
type ClauseParser = (tokens: Tokens, offset: number) => ClauseShape;

/** The clauses, by the one or two words that they start with. */
const CLAUSES: Partial<Record<string, ClauseParser>> = {
  MATCH: (tokens) => parseMatch(tokens, false),
  'OPTIONAL MATCH': (tokens) => parseMatch(tokens, true),
  CALL: (tokens) => parseCallClause(tokens, false),
  'OPTIONAL CALL': (tokens) => parseCallClause(tokens, true),
  OPTIONAL: (tokens) => {
    throw tokens.unexpected('MATCH or CALL');
  },
  UNWIND: parseUnwind,
  FOR: parseFor,
  LET: (tokens) => ({ kind: 'let', bindings: tokens.separated(',', parseBinding) }),
  FILTER: (tokens) => ({
    kind: 'filter',
    condition: acceptExpression(tokens, 'WHERE') ?? parseExpression(tokens),
  }),
  WITH: (tokens) => ({ kind: 'with', projection: parseProjection(tokens, 'with') }),
  RETURN: (tokens) => ({ kind: 'return', projection: parseProjection(tokens, 'return') }),
  FINISH: () => ({ kind: 'finish' }),
  CREATE: parseCreate,
  INSERT: parseCreate,
  MERGE: (tokens) => parseMerge(tokens),
  SET: (tokens) => ({ kind: 'update', updates: tokens.separated(',', parseSetItem) }),
  REMOVE: (tokens) => ({ kind: 'update', updates: tokens.separated(',', parseRemoveItem) }),
  DELETE: (tokens) => parseDelete(tokens, false),
  'NODETACH DELETE': (tokens) => parseDelete(tokens, false),
  'DETACH DELETE': (tokens) => parseDelete(tokens, true),
  FOREACH: parseForeach,
  'LOAD CSV': parseLoadCsv,
  USE: unsupported('USE is not supported: a query runs on the graph that it is given to'),
};

const PAGE_WORDS = ['ORDER', 'SKIP', 'OFFSET', 'LIMIT'];
const UPDATES = new Set<Clause['kind']>(['create', 'merge', 'update', 'delete', 'foreach']);

export function isUpdate(clause: Clause): boolean {
  return UPDATES.has(clause.kind);
}

export function atClause(tokens: Tokens): boolean {
  const key = tokens.key();
  return key in CLAUSES || `${key} ${tokens.key(1)}` in CLAUSES || PAGE_WORDS.includes(key);
}

/** One or more clauses, up to a RETURN or FINISH or to what is no clause. */
export function parseClauses(tokens: Tokens): Clause[] {
  const clauses: Clause[] = [];
  for (;;) {
    const clause = parseClause(tokens);
    clauses.push(clause);
    if (clause.kind === 'return' || clause.kind === 'finish' || !atClause(tokens)) return clauses;
  }
}

/** Suggests the keyword that the next token may be a slip for. */
export function suggestKeyword(tokens: Tokens): string {
  const words = Object.keys(CLAUSES).map((start) => start.split(' ')[0]);
  const known = [...words, ...PAGE_WORDS, 'WHERE', 'UNION', 'YIELD'];
  return tokens.kind() === 'word' && !known.includes(tokens.key()) ? suggest(tokens.key(), known) : '';
}

function parseClause(tokens: Tokens): Clause {
  const offset = tokens.offset;
  if (PAGE_WORDS.includes(tokens.key())) return { kind: 'page', page: parsePage(tokens), offset };
  const ofTwoWords = CLAUSES[`${tokens.key()} ${tokens.key(1)}`];
  const parse = ofTwoWords ?? CLAUSES[tokens.key()];
  if (!parse) {
    const isGremlin = tokens.key() === 'G' && tokens.key(1) === '.';
    const hint = isGremlin ? ' For Gremlin, set the option `language` to gremlin' : suggestKeyword(tokens);
    throw tokens.unexpected('a clause, such as MATCH, CREATE or RETURN', hint);
  }
  tokens.skip(ofTwoWords ? 2 : 1);
  return { offset, ...parse(tokens, offset) };
}

function unsupported(message: string): ClauseParser {
  return (tokens, offset) => {
    throw tokens.error(message, offset);
  };
}

export function parseMatch(tokens: Tokens, optional: boolean): ClauseShape {
  const paths = parseMatchPaths(tokens);
  while (tokens.accept('USING')) skipHint(tokens);
  const graph = acceptGraph(tokens);
  const where = acceptExpression(tokens, 'WHERE');
  return { kind: 'match', optional, paths, graph: graph ?? acceptGraph(tokens), where };
}

function acceptGraph(tokens: Tokens): Name | undefined {
  const { offset } = tokens;
  if (!tokens.accept('FROM')) return undefined;
  const name = tokens.name('the name of a graph');
  tokens.graphs.add(name);
  return { name, offset };
}

/** Hints are read and ignored: the planner makes its own choice. */
function skipHint(tokens: Tokens): void {
  if (tokens.accept('JOIN', 'ON')) {
    tokens.separated(',', () => tokens.variable());
    return;
  }
  const scans = tokens.accept('SCAN');
  if (!scans) {
    tokens.acceptOneOf('RANGE', 'TEXT', 'POINT', 'BTREE');
    tokens.expect('INDEX', 'INDEX, SCAN or JOIN ON');
    if (tokens.key(1) !== ':') tokens.accept('SEEK');
  }
  tokens.variable();
  tokens.expect(':');
  parseLabels(tokens);
  if (scans) return;
  tokens.expect('(');
  tokens.listUntil(')', () => tokens.name('a key'));
}

function parseUnwind(tokens: Tokens): ClauseShape {
  const list = parseExpression(tokens);
  tokens.expect('AS');
  return { kind: 'unwind', list, variable: tokens.variable() };
}

function parseFor(tokens: Tokens): ClauseShape {
  const variable = tokens.variable();
  tokens.expect('IN');
  const list = parseExpression(tokens);
  const counts = tokens.key() === 'WITH' && ['ORDINALITY', 'OFFSET'].includes(tokens.key(1));
  if (counts && !tokens.declared.has(tokens.spelling(1))) {
    throw tokens.error(`FOR … WITH ${tokens.key(1)} is not supported`);
  }
  return { kind: 'unwind', list, variable };
}

function parseBinding(tokens: Tokens): ClauseOf<'let'>['bindings'][number] {
  const variable = tokens.variable();
  tokens.expect('=');
  return { variable, value: parseExpression(tokens) };
}

function parseCreate(tokens: Tokens): ClauseShape {
  return { kind: 'create', paths: tokens.separated(',', parsePath) };
}

function parseDelete(tokens: Tokens, detach: boolean): ClauseShape {
  return { kind: 'delete', detach, targets: tokens.separated(',', parseExpression) };
}

function parseForeach(tokens: Tokens): ClauseShape {
  tokens.expect('(');
  const variable = tokens.variable();
  tokens.expect('IN');
  const list = parseExpression(tokens);
  tokens.expect('|');
  const body = tokens.depth.nested(() => parseClauses(tokens));
  const reading = body.find((clause) => !isUpdate(clause));
  if (reading) {
    throw tokens.error('FOREACH can hold only clauses that write. Use UNWIND or CALL { … }', reading.offset);
  }
  tokens.expect(')');
  return { kind: 'foreach', variable, list, body };
}

function parseCallClause(tokens: Tokens, optional: boolean): ClauseShape {
  if (tokens.isName()) return parseProcedureCall(tokens, optional);
  let imports: '*' | Name[] | undefined;
  if (tokens.accept('(', '*', ')')) imports = '*';
  else if (tokens.accept('(')) imports = tokens.listUntil(')', () => tokens.variable());
  tokens.expect('{', imports ? '`{`' : 'the name of a procedure, or `{`');
  const query = parseSubqueryBody(tokens, '}', false);
  if (tokens.key() === 'IN') {
    throw tokens.error('CALL { … } IN TRANSACTIONS is not supported: a statement is always one transaction');
  }
  return { kind: 'subquery', optional, imports, query };
}

function parseProcedureCall(tokens: Tokens, optional: boolean): ClauseShape {
  const procedure = { offset: tokens.offset, name: tokens.dottedName('the name of a procedure') };
  tokens.callees.procedures.add(procedure.name);
  const args = tokens.accept('(') ? tokens.listUntil(')', parseExpression) : undefined;
  if (!tokens.accept('YIELD')) return { kind: 'procedure', optional, procedure, args };
  const yields = tokens.accept('*') ? '*' : tokens.separated(',', parseYield);
  return { kind: 'procedure', optional, procedure, args, yields, where: acceptExpression(tokens, 'WHERE') };
}

export function parseYield(tokens: Tokens): { output: Name; variable: Name } {
  const output = tokens.variable();
  return { output, variable: tokens.accept('AS') ? tokens.variable() : output };
}
