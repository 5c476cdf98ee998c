import { parseQuery } from './queries.js';
import type { Tokens } from './tokens.js';
import type { QuerySyntax, StatementSyntax } from './tree.js';

/** Starts at the statement's first word. */
type StatementParser = (tokens: Tokens) => QuerySyntax;

/** The statements that are not made of clauses, by the one or two words that they start with. */
const STATEMENTS: Partial<Record<string, StatementParser>> = {
  'CREATE INDEX': unsupported('CREATE INDEX'),
  'CREATE CONSTRAINT': unsupported('CREATE CONSTRAINT'),
  'CREATE DATABASE': unsupported('CREATE DATABASE'),
  'CREATE GRAPH': unsupported('CREATE GRAPH'),
  DROP: unsupported('DROP'),
  SHOW: unsupported('SHOW'),
};

const TERMINATORS = [';', 'end'];

/** Reads a statement, up to the `;` or the end that must follow it. */
export function parseStatement(tokens: Tokens): StatementSyntax {
  skipOptions(tokens);
  const mode = parseMode(tokens);
  skipOptions(tokens);
  const namesPath = tokens.key(2) === '=';
  const parse = namesPath
    ? undefined
    : (STATEMENTS[`${tokens.key()} ${tokens.key(1)}`] ?? STATEMENTS[tokens.key()]);
  const query = parse ? parse(tokens) : parseQuery(tokens, TERMINATORS);
  if (!TERMINATORS.includes(tokens.key())) throw tokens.unexpected('the end of the statement');
  return { mode, query };
}

/** Takes any number of `;`, and tells whether there is more. */
export function seekStatement(tokens: Tokens): boolean {
  while (tokens.key() === ';') tokens.skip();
  return tokens.kind() !== 'end';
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

function unsupported(statement: string): StatementParser {
  return (tokens) => {
    throw tokens.error(`${statement} is not supported`);
  };
}
