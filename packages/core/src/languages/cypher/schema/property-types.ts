// Between the types of the query language and those that a schema stores.
import { formatPropertyType, type PropertyType } from '../../../kernel/constraints/property-type.js';
import { spellType, type TypeSyntax } from '../../../values/type-syntax.js';
import { isStorable } from '../../../values/value-types.js';
import type { Tokens } from '../syntax/tokens.js';
import { parseType } from '../syntax/type-names.js';

/** A type that a property can have, and whether it is NOT NULL. */
export function parseStoredType(tokens: Tokens): { text: string; required: boolean } {
  const { offset } = tokens;
  const syntax = parseType(tokens);

  function convert(alternatives: readonly TypeSyntax[], keepsNull: boolean): PropertyType {
    const options = alternatives.flatMap(({ types, items }): PropertyType => {
      return types?.map((name) => ({ name, items: items && convert(items, true) })) ?? [{ name: 'any' }];
    });
    if (options.length === 0 || options.some(({ name }) => name !== 'any' && !isStorable(name))) {
      throw tokens.error(`A property cannot be of the type ${tokens.writtenSince(offset)}`, offset);
    }
    return keepsNull && alternatives.some(({ nullable }) => nullable !== false)
      ? [...options, { name: 'null' }]
      : options;
  }
  // In `INT | STRING NOT NULL`, the last words can only be meant for the property as a whole.
  return {
    text: formatPropertyType(convert(syntax, false)),
    required: syntax.some(({ nullable }) => nullable === false),
  };
}

/** A stored type as a statement would write it. */
export function showStoredType(type: PropertyType, isItem = false): string {
  const suffix = isItem && !type.some(({ name }) => name === 'null') ? ' NOT NULL' : '';
  return type
    .filter(({ name }) => name !== 'null')
    .map(({ name, items }) => {
      const base = name === 'any' ? 'ANY' : spellType(name);
      return `${base}${items ? `<${showStoredType(items, true)}>` : ''}${suffix}`;
    })
    .join(' | ');
}
