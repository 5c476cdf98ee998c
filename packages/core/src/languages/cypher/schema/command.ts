import type { SchemaOperand } from '../../../engine/ir/step.js';
import type { SchemaCommand } from '../../../kernel/catalog/schema-command.js';
import type { Tokens } from '../syntax/tokens.js';
import type { Clause, QuerySyntax, Term } from '../syntax/tree.js';

export function queryOf(clauses: readonly Clause[]): QuerySyntax {
  return [{ branches: [clauses], distinct: false }];
}

/** The schema statement that was read from `offset` on. */
export function schemaStatement(
  tokens: Tokens,
  offset: number,
  command: SchemaCommand,
  operands: readonly SchemaOperand<Term>[] = [],
): QuerySyntax {
  const text = tokens.writtenSince(offset).replace(/\s+/g, ' ');
  return queryOf([{ kind: 'schema', command, operands, text, offset }]);
}

/** The name of an index or a constraint, which may be a parameter. */
export function parseName(tokens: Tokens, what: string): SchemaOperand<Term> {
  const { offset } = tokens;
  const value: Term =
    tokens.kind() === 'parameter'
      ? { kind: 'parameter', name: tokens.parameterName(), offset }
      : { kind: 'literal', value: tokens.name(`the name of ${what}`), offset };
  return { field: 'name', value };
}

/** `DROP INDEX name [IF EXISTS]`, or `DROP CONSTRAINT …` */
export function parseDropNamed(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  const isIndex = tokens.key(1) === 'INDEX';
  tokens.skip(2);
  const name = parseName(tokens, isIndex ? 'an index' : 'a constraint');
  const action = isIndex ? 'dropIndex' : 'dropConstraint';
  return schemaStatement(tokens, offset, { action, name: '', ifExists: tokens.accept('IF', 'EXISTS') }, [
    name,
  ]);
}
