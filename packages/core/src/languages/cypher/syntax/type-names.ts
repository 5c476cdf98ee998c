import { showName, suggest } from '../../../errors/suggest.js';
import { parseUnion, spellType, type TypeSyntax } from '../../../values/type-syntax.js';
import { ALL_TYPES } from '../../../values/value-types.js';
import { acceptBar } from './labels.js';
import type { Tokens } from './tokens.js';

/** A type, as the alternatives that it allows. Null fits each that does not say otherwise. */
export function parseType(tokens: Tokens): TypeSyntax[] {
  return parseUnion({
    accept: (...keys) => (keys[0] === '|' ? acceptBar(tokens) : tokens.accept(...keys)),
    nested: (parse) => tokens.depth.nested(parse),
    wrap: () => tokens.depth.link(),
    unexpected: (expected) =>
      expected === 'type'
        ? tokens.unexpected(
            'a type, such as INTEGER or LIST<STRING>',
            suggest(tokens.spelling(), ALL_TYPES.map(spellType)),
          )
        : tokens.unexpected(showName(expected)),
  });
}
