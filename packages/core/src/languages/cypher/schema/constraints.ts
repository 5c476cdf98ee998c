import type { ConstraintData } from '../../../kernel/catalog/schema-data.js';
import type { ElementKind } from '../../../storage/contract.js';
import type { Tokens } from '../syntax/tokens.js';
import type { QuerySyntax } from '../syntax/tree.js';
import { schemaStatement } from './command.js';
import { parseStoredType } from './property-types.js';
import { parseKeys, parseOptions, parseTarget } from './target.js';

/** `CREATE CONSTRAINT … REQUIRE (n.a, n.b) IS … [OPTIONS {…}]` */
export function parseCreateConstraint(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  tokens.skip(2);
  const target = parseTarget(tokens, 'the constraint', false);
  tokens.expect('REQUIRE');
  const { name, kind, labels, ifNotExists } = target;
  const constraint = {
    kind,
    label: labels[0],
    keys: parseKeys(tokens, target),
    ...parseDemand(tokens, kind),
  };
  // They choose among another engine's workings, and mean nothing here.
  parseOptions(tokens);
  return schemaStatement(
    tokens,
    offset,
    { action: 'createConstraint', constraint, ifNotExists },
    name ? [name] : [],
  );
}

function parseDemand(tokens: Tokens, kind: ElementKind): Pick<ConstraintData, 'type' | 'propertyType'> {
  if (tokens.accept('::') || tokens.accept('IS', '::') || tokens.accept('IS', 'TYPED')) {
    const { offset } = tokens;
    const { text, required } = parseStoredType(tokens);
    if (required)
      throw tokens.error('A type constraint cannot be NOT NULL. Add a constraint with IS NOT NULL', offset);
    return { type: 'type', propertyType: text };
  }
  tokens.expect('IS');
  if (tokens.accept('NOT', 'NULL')) return { type: 'required' };
  tokens.acceptOneOf(...(kind === 'vertex' ? ['NODE'] : ['RELATIONSHIP', 'REL', 'EDGE']));
  if (tokens.accept('UNIQUE')) return { type: 'unique' };
  tokens.expect(
    'KEY',
    `UNIQUE, NOT NULL, ${kind === 'vertex' ? 'NODE' : 'RELATIONSHIP'} KEY, or \`::\` and a type`,
  );
  return { type: 'key' };
}
