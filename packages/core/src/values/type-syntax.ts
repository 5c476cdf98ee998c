// The one grammar of types, for queries, schemas and registered functions. Each refuses what it has no use for.
//
//   union       = alternative { "|" alternative }
//   alternative = base [nullability] { ("LIST" | "ARRAY") [nullability] }
//   base        = name ["?"] [ "<" union ">" | "OF" alternative ]
//   nullability = "?" | "!" | "NOT NULL"
import { ALL_TYPES, entryOf, type ValueType } from './value-types.js';

/** One alternative of a union. */
export interface TypeSyntax {
  /** Absent for ANY, and empty for NULL and NOTHING. */
  readonly types?: readonly ValueType[];
  /** What the items of a list or a map must be. */
  readonly items?: readonly TypeSyntax[];
  /** Absent unless the text says whether null fits. */
  readonly nullable?: boolean;
}

/** Where the parser gets its words and symbols. */
export interface TypeTokens {
  /** Takes the next tokens if they are these, in any case. Words are given in capitals. */
  accept(...tokens: string[]): boolean;
  /** Parses one level further down, or throws if that is too deep. */
  nested<T>(parse: () => T): T;
  /** Counts a level that is put on top of what has been parsed, or throws if that is too deep. */
  wrap(): void;
  /** The error for a next token that is not what was expected. */
  unexpected(expected: 'type' | '>'): Error;
}

/** The names that stand for no one type. */
const GENERAL_NAMES: readonly (readonly [string, TypeSyntax])[] = [
  ['ANY', {}],
  ['ANY VALUE', {}],
  ['NUMBER', { types: ['integer', 'float'] }],
  ['NOTHING', { types: [], nullable: false }],
];

interface Spelling {
  readonly words: readonly string[];
  readonly type: TypeSyntax;
}

let spellings: readonly Spelling[] | undefined;

/** Every name. The longest come first, as one may be the start of another. */
function allSpellings(): readonly Spelling[] {
  const ofType = (type: ValueType): (readonly [string, TypeSyntax])[] =>
    [type.toUpperCase(), ...entryOf(type).names].map((name) => [
      name,
      { types: type === 'null' ? [] : [type] },
    ]);
  return (spellings ??= [...GENERAL_NAMES, ...ALL_TYPES.flatMap(ofType)]
    .map(([name, type]) => ({ words: name.split(' '), type }))
    .sort((a, b) => b.words.length - a.words.length));
}

/** A type as GQL spells it. */
export function spellType(type: ValueType): string {
  return entryOf(type).names[0];
}

/** Reads a type, as the alternatives that it allows: `INTEGER NOT NULL | LIST<STRING>`. */
export function parseUnion(tokens: TypeTokens): TypeSyntax[] {
  return tokens.nested(() => {
    const alternatives = [parseAlternative(tokens)];
    while (tokens.accept('|')) alternatives.push(parseAlternative(tokens));
    return alternatives.flat();
  });
}

/**
 * Reads a text that is a type and nothing else.
 * @param refusal - Makes the error for any other text.
 * @param maxDepth - How many lists and maps may lie inside each other.
 */
export function parseTypeText(text: string, refusal: () => Error, maxDepth = Infinity): TypeSyntax[] {
  const words = (text.match(/\w+|\S/g) ?? []).map((word) => word.toUpperCase());
  let position = 0;
  let depth = -1;
  let deepest = 0;
  const reach = (level: number): void => {
    deepest = Math.max(deepest, level);
    if (deepest > maxDepth) throw refusal();
  };
  const type = parseUnion({
    accept(...wanted) {
      const isNext = wanted.every((word, i) => words[position + i] === word);
      if (isNext) position += wanted.length;
      return isNext;
    },
    nested(parse) {
      reach(++depth);
      const result = parse();
      depth--;
      return result;
    },
    wrap: () => reach(deepest + 1),
    unexpected: refusal,
  });
  if (position < words.length) throw refusal();
  return type;
}

function parseAlternative(tokens: TypeTokens): TypeSyntax[] {
  let types = parseNullability(tokens, parseBase(tokens));
  while (entryOf('list').names.some((name) => tokens.accept(name))) {
    tokens.wrap();
    types = parseNullability(tokens, [{ types: ['list'], items: types }]);
  }
  return types;
}

function parseNullability(tokens: TypeTokens, types: TypeSyntax[]): TypeSyntax[] {
  const nullable = tokens.accept('?');
  const isSaid = nullable || tokens.accept('NOT', 'NULL') || tokens.accept('!');
  return isSaid ? types.map((type) => ({ ...type, nullable })) : types;
}

function parseBase(tokens: TypeTokens): TypeSyntax[] {
  const type = allSpellings().find(({ words }) => tokens.accept(...words))?.type;
  if (!type) throw tokens.unexpected('type');
  if (!type.types) return acceptArgument(tokens) ?? [type];
  const [name] = type.types;
  if (name !== 'list' && name !== 'map') return [type];
  const container = tokens.accept('?') ? { ...type, nullable: true } : type;
  const items =
    name === 'list' && tokens.accept('OF')
      ? tokens.nested(() => parseAlternative(tokens))
      : acceptArgument(tokens);
  return [{ ...container, items }];
}

function acceptArgument(tokens: TypeTokens): TypeSyntax[] | undefined {
  if (!tokens.accept('<')) return undefined;
  const types = parseUnion(tokens);
  if (!tokens.accept('>')) throw tokens.unexpected('>');
  return types;
}
