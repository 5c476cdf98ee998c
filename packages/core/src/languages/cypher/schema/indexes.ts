import type { SchemaOperand } from '../../../engine/ir/step.js';
import { PROPERTY_INDEX_TYPES } from '../../../kernel/catalog/schema-data.js';
import type { Tokens } from '../syntax/tokens.js';
import type { QuerySyntax, Term } from '../syntax/tree.js';
import { schemaStatement } from './command.js';
import { parseKeys, parseOptions, parseTarget } from './target.js';

/** `CREATE [type] INDEX … ON [EACH] (n.a, n.b) [OPTIONS {…}]` */
export function parseCreateIndex(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  tokens.skip();
  const word = tokens.key() === 'INDEX' ? 'range' : tokens.name('a type of index').toLowerCase();
  if (word === 'lookup')
    throw tokens.error('There is no LOOKUP INDEX to create: labels are always indexed', offset);
  const type = word === 'btree' ? 'range' : word;
  tokens.expect('INDEX');
  const target = parseTarget(tokens, 'the index', !PROPERTY_INDEX_TYPES.includes(type));
  tokens.expect('ON');
  if (tokens.key(1) !== '.') tokens.accept('EACH');
  const keys = parseKeys(tokens, target);
  const { name, kind, labels, ifNotExists } = target;
  const options: SchemaOperand<Term> = { field: 'options', value: parseOptions(tokens) };
  return schemaStatement(
    tokens,
    offset,
    { action: 'createIndex', index: { type, kind, labels, keys }, ifNotExists },
    name ? [options, name] : [options],
  );
}
