import { parseDropNamed } from '../schema/command.js';
import { parseCreateConstraint } from '../schema/constraints.js';
import { parseCreateIndex } from '../schema/indexes.js';
import { parseShow } from '../schema/show.js';
import { parseAlterType, parseCreateType, parseDropType, parseSetValidation } from '../schema/types.js';
import { parseQuery } from './queries.js';
import type { Tokens } from './tokens.js';
import type { QuerySyntax, StatementSyntax } from './tree.js';

/** Starts at the statement's first word. */
type StatementParser = (tokens: Tokens) => QuerySyntax;

/** The statements that are not made of clauses, by the first words. `*` stands for any one. */
const STATEMENTS: Partial<Record<string, StatementParser>> = {
  'CREATE INDEX': parseCreateIndex,
  'CREATE * INDEX': parseCreateIndex,
  'DROP INDEX': parseDropNamed,
  'CREATE CONSTRAINT': parseCreateConstraint,
  'DROP CONSTRAINT': parseDropNamed,
  'CREATE * TYPE': parseCreateType,
  'ALTER * TYPE': parseAlterType,
  'DROP * TYPE': parseDropType,
  'SET * VALIDATION': parseSetValidation,
  'CREATE DATABASE': unsupported('CREATE DATABASE'),
  'CREATE GRAPH': unsupported('CREATE GRAPH'),
  ALTER: expecting('NODE TYPE, EDGE TYPE or DOCUMENT TYPE'),
  DROP: expecting('INDEX, CONSTRAINT, NODE TYPE, EDGE TYPE or DOCUMENT TYPE'),
  SHOW: parseShow,
};

const TERMINATORS = [';', 'end'];

/** Reads a statement, up to the `;` or the end that must follow it. */
export function parseStatement(tokens: Tokens): StatementSyntax {
  skipOptions(tokens);
  const mode = parseMode(tokens);
  skipOptions(tokens);
  const parse = findParser(tokens);
  const query = parse ? parse(tokens) : parseQuery(tokens, TERMINATORS);
  if (!TERMINATORS.includes(tokens.key())) throw tokens.unexpected('the end of the statement');
  return { mode, query };
}

/** Takes any number of `;`, and tells whether there is more. */
export function seekStatement(tokens: Tokens): boolean {
  while (tokens.key() === ';') tokens.skip();
  return tokens.kind() !== 'end';
}

function findParser(tokens: Tokens): StatementParser | undefined {
  const [first, second, third] = [tokens.key(), tokens.key(1), tokens.key(2)];
  const namesPath = third === '=';
  if (namesPath || tokens.kind(1) !== 'word') return STATEMENTS[first];
  return STATEMENTS[`${first} ${second}`] ?? STATEMENTS[`${first} * ${third}`] ?? STATEMENTS[first];
}

function parseMode(tokens: Tokens): StatementSyntax['mode'] {
  if (tokens.accept('EXPLAIN')) return 'explain';
  return tokens.accept('PROFILE') ? 'profile' : 'run';
}

/** `CYPHER 5 runtime=slotted` chooses among another engine's workings, and means nothing here. */
function skipOptions(tokens: Tokens): void {
  if (!tokens.accept('CYPHER')) return;
  tokens.acceptOneOf('integer', 'float');
  while (tokens.isName() && tokens.key(1) === '=' && tokens.isName(2)) tokens.skip(3);
}

function expecting(choices: string): StatementParser {
  return (tokens) => {
    tokens.skip();
    throw tokens.unexpected(choices);
  };
}

function unsupported(statement: string): StatementParser {
  return (tokens) => {
    throw tokens.error(`${statement} is not supported`);
  };
}
