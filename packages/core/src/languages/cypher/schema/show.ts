import type { ProcedureDefinition } from '../../../engine/functions/definition.js';
import { parseYield } from '../syntax/clauses.js';
import { acceptExpression } from '../syntax/operators.js';
import { parsePage, parseProjection } from '../syntax/projections.js';
import type { Tokens } from '../syntax/tokens.js';
import type { Name, Projection, QuerySyntax, Term } from '../syntax/tree.js';
import { queryOf } from './command.js';
import { CONSTRAINT_WORDS, CONSTRAINTS, INDEXES, KIND_WORDS, TYPES, VALIDATION } from './show-tables.js';

interface Topic {
  readonly table: ProcedureDefinition;
  /** The words that may narrow it. Any may if this is absent, as plug-ins add types of index. */
  readonly words?: readonly string[];
}

const KINDS = Object.values(KIND_WORDS).flat();
const OF_CONSTRAINTS = { table: CONSTRAINTS, words: [...KINDS, ...Object.values(CONSTRAINT_WORDS).flat()] };

const TOPICS: Partial<Record<string, Topic>> = {
  INDEX: { table: INDEXES },
  INDEXES: { table: INDEXES },
  CONSTRAINT: OF_CONSTRAINTS,
  CONSTRAINTS: OF_CONSTRAINTS,
  TYPES: { table: TYPES, words: [...KINDS, 'DOCUMENT'] },
  VALIDATION: { table: VALIDATION, words: ['SCHEMA'] },
};

/** The most that stand before a topic, as in `SHOW NODE PROPERTY EXISTENCE CONSTRAINTS`. */
const MAX_WORDS = 3;

/** `SHOW … [YIELD … [ORDER BY …] [SKIP …] [LIMIT …]] [WHERE …] [RETURN …]` */
export function parseShow(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  const { definition, words } = parseTopic(tokens);
  const args: Term[] = [{ kind: 'literal', value: words, offset }];
  const procedure = { name: definition.name, offset };
  const all = definition.outputs.map(({ name }) => ({
    output: { name, offset },
    variable: { name, offset },
  }));
  const hasYield = tokens.accept('YIELD');
  const yields = hasYield && !tokens.accept('*') ? tokens.separated(',', parseYield) : all;
  const columns = projectionOf(
    yields.map(({ variable }) => variable),
    offset,
  );
  for (const { name } of columns.items) tokens.declared.add(name);

  const before = acceptExpression(tokens, 'WHERE');
  const page = parsePage(tokens);
  const where = before ? undefined : acceptExpression(tokens, 'WHERE');
  return queryOf([
    { kind: 'procedure', optional: false, procedure, definition, args, yields, where: before, offset },
    { kind: 'with', projection: { ...columns, page, where }, offset },
    {
      kind: 'return',
      projection: tokens.accept('RETURN') ? parseProjection(tokens, 'return') : columns,
      offset,
    },
  ]);
}

function parseTopic(tokens: Tokens): { definition: ProcedureDefinition; words: string[] } {
  tokens.skip();
  tokens.accept('ALL');
  const words: string[] = [];
  while (
    !TOPICS[tokens.key(words.length)] &&
    tokens.kind(words.length) === 'word' &&
    words.length < MAX_WORDS
  ) {
    words.push(tokens.key(words.length));
  }
  const topic = TOPICS[tokens.key(words.length)];
  if (!topic || !words.every((word) => topic.words?.includes(word) ?? true)) {
    throw tokens.unexpected('INDEXES, CONSTRAINTS, TYPES or SCHEMA VALIDATION');
  }
  tokens.skip(words.length + 1);
  return { definition: topic.table, words };
}

function projectionOf(variables: readonly Name[], offset: number): Projection {
  const items = variables.map((variable) => ({
    ...variable,
    value: { kind: 'variable' as const, ...variable },
  }));
  return { distinct: false, star: false, items, page: { order: [] }, offset };
}
