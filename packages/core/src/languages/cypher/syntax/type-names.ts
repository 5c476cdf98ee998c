import { suggest } from '../../../errors/suggest.js';
import type { ValueType } from '../../../values/value.js';
import { acceptBar } from './labels.js';
import type { Tokens } from './tokens.js';
import type { TypeSyntax } from './tree.js';

/** A spelling comes before any that is the start of it. */
const SPELLINGS: readonly (readonly [ValueType, ...string[]])[] = [
  ['boolean', 'BOOLEAN', 'BOOL'],
  ['string', 'STRING', 'VARCHAR'],
  ['integer', 'INTEGER', 'INT', 'INT64', 'SIGNED INTEGER'],
  ['float', 'FLOAT', 'FLOAT64'],
  ['date', 'DATE'],
  ['localtime', 'LOCAL TIME', 'TIME WITHOUT TIME ZONE', 'TIME WITHOUT TIMEZONE'],
  ['time', 'ZONED TIME', 'TIME WITH TIME ZONE', 'TIME WITH TIMEZONE'],
  ['localdatetime', 'LOCAL DATETIME', 'TIMESTAMP WITHOUT TIME ZONE', 'TIMESTAMP WITHOUT TIMEZONE'],
  ['datetime', 'ZONED DATETIME', 'TIMESTAMP WITH TIME ZONE', 'TIMESTAMP WITH TIMEZONE'],
  ['duration', 'DURATION'],
  ['uuid', 'UUID'],
  ['point', 'POINT'],
  ['bytes', 'BYTES'],
  ['vector', 'VECTOR'],
  ['vertex', 'NODE', 'VERTEX', 'ANY NODE', 'ANY VERTEX'],
  ['edge', 'RELATIONSHIP', 'EDGE', 'ANY RELATIONSHIP', 'ANY EDGE'],
  ['map', 'MAP', 'ANY MAP'],
  ['path', 'PATH'],
];

/** Spellings that other databases have. Some are the start of one above, so they are tried afterwards. */
const ALIASES: Partial<Record<string, ValueType>> = {
  DATETIME: 'datetime',
  TIMESTAMP: 'datetime',
  LOCALDATETIME: 'localdatetime',
  TIME: 'time',
  LOCALTIME: 'localtime',
  DOUBLE: 'float',
  TEXT: 'string',
};

export function spellType(type: ValueType): string {
  return SPELLINGS.find(([name]) => name === type)?.[1] ?? type.toUpperCase();
}

/** A type, as the alternatives that it allows: `INTEGER NOT NULL | LIST<STRING>`. */
export function parseType(tokens: Tokens): TypeSyntax[] {
  return tokens.depth.nested(() => {
    const alternatives = [parseAlternative(tokens)];
    while (acceptBar(tokens)) alternatives.push(parseAlternative(tokens));
    return alternatives.flat();
  });
}

function parseAlternative(tokens: Tokens): TypeSyntax[] {
  let types = parseNullability(tokens, parseBase(tokens));
  while (tokens.acceptOneOf('LIST', 'ARRAY')) {
    tokens.depth.link();
    types = parseNullability(tokens, [{ types: ['list'], items: types, nullable: true }]);
  }
  return types;
}

function parseNullability(tokens: Tokens, types: TypeSyntax[]): TypeSyntax[] {
  const required = tokens.accept('NOT', 'NULL') || tokens.accept('!');
  return required ? types.map((type) => ({ ...type, nullable: false })) : types;
}

function parseBase(tokens: Tokens): TypeSyntax[] {
  for (const [type, ...spellings] of SPELLINGS) {
    const found = spellings.some((spelling) => tokens.accept(...spelling.split(' ')));
    if (found)
      return [
        { types: [type], items: type === 'map' ? acceptTypeArgument(tokens) : undefined, nullable: true },
      ];
  }
  const alias = ALIASES[tokens.key()];
  if (alias && tokens.accept(tokens.key())) return [{ types: [alias], nullable: true }];
  if (tokens.accept('NULL')) return [{ types: [], nullable: true }];
  if (tokens.accept('NOTHING')) return [{ types: [], nullable: false }];
  if (tokens.acceptOneOf('LIST', 'ARRAY')) {
    return [{ types: ['list'], items: acceptTypeArgument(tokens), nullable: true }];
  }
  if (tokens.accept('ANY')) {
    tokens.accept('VALUE');
    return acceptTypeArgument(tokens) ?? [{ nullable: true }];
  }
  const known = SPELLINGS.map(([, spelling]) => spelling);
  throw tokens.unexpected('a type, such as INTEGER or LIST<STRING>', suggest(tokens.spelling(), known));
}

function acceptTypeArgument(tokens: Tokens): TypeSyntax[] | undefined {
  if (!tokens.accept('<')) return undefined;
  const types = parseType(tokens);
  tokens.expect('>');
  return types;
}
