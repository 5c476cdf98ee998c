import { invalidArgument } from '../../../errors/errors.js';
import { withoutIndex } from '../../../kernel/catalog/named.js';
import { type IndexOptions, PROPERTY_INDEX_TYPES } from '../../../kernel/catalog/schema-data.js';
import { WRITING } from '../../../kernel/parts.js';
import { describeValue } from '../../../values/describe.js';
import { toJs } from '../../../values/to-js.js';
import { isMap } from '../../../values/value.js';
import type { Tokens } from '../syntax/tokens.js';
import type { QuerySyntax } from '../syntax/tree.js';
import { command, nameIn, parseName } from './command.js';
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
  const args = [parseOptions(tokens), ...(name ? [name] : [])];

  return command(tokens, offset, args, (writer, [settings, given]) => {
    if (!isMap(settings)) throw invalidArgument(`OPTIONS takes a map, not ${describeValue(settings)}`);
    const options = toJs(settings, 'number') as IndexOptions;
    return WRITING.loaded.createIndex(
      writer,
      { name: name && nameIn(given), type, kind, labels, keys, options },
      { ifNotExists },
    );
  });
}

/** `DROP INDEX name [IF EXISTS]` */
export function parseDropIndex(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  tokens.skip(2);
  const name = parseName(tokens, 'an index');
  const ifExists = tokens.accept('IF', 'EXISTS');
  return command(tokens, offset, [name], (writer, [given]) =>
    WRITING.loaded.editSchema(writer, (data) => withoutIndex(data, nameIn(given), ifExists)),
  );
}
