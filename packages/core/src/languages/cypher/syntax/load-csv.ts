import { acceptExpression, parseExpression } from './operators.js';
import type { Tokens } from './tokens.js';
import type { ClauseShape, Term } from './tree.js';

/** The procedure that reads the file. Core has no files, so it is a plug-in's. */
export const LOAD_CSV = 'csv.load';

/** `LOAD CSV [WITH HEADERS] FROM url AS row [FIELDTERMINATOR text]`, as a call of {@link LOAD_CSV}. */
export function parseLoadCsv(tokens: Tokens, offset: number): ClauseShape {
  const withHeaders: Term = { kind: 'literal', value: tokens.accept('WITH', 'HEADERS'), offset };
  tokens.callees.procedures.add(LOAD_CSV);
  tokens.expect('FROM', 'FROM or WITH HEADERS FROM');
  const args = [parseExpression(tokens), withHeaders];
  tokens.expect('AS');
  const yields = [{ output: { name: 'row', offset }, variable: tokens.variable() }];
  const terminator = acceptExpression(tokens, 'FIELDTERMINATOR');
  if (terminator) args.push(terminator);
  return { kind: 'procedure', optional: false, procedure: { name: LOAD_CSV, offset }, args, yields };
}
