import type { Token } from './tokens.js';

/** A test of a value, made by {@link P} or {@link TextP}. */
export class Predicate<Operand = unknown> {
  /** Its name, such as `gt`. */
  readonly operator: string;
  /** What it compares with. For `and`, `or` and `not`, other predicates. */
  readonly operands: readonly (Operand | Predicate<Operand>)[];

  /** @internal */
  constructor(operator: string, operands: readonly (Operand | Predicate<Operand>)[]) {
    this.operator = operator;
    this.operands = operands;
  }

  /** Passes what passes both. */
  and<Other>(other: Predicate<Other>): Predicate<Operand | Other> {
    return new Predicate<Operand | Other>('and', [this, other]);
  }

  /** Passes what passes either. */
  or<Other>(other: Predicate<Other>): Predicate<Operand | Other> {
    return new Predicate<Operand | Other>('or', [this, other]);
  }

  /** Passes what this one does not. */
  negate(): Predicate<Operand> {
    return new Predicate<Operand>('not', [this]);
  }
}

type Members<V> = readonly V[] | readonly [readonly V[] | ReadonlySet<V>];

/**
 * Predicates on any value. A comparison of values that cannot be compared is false.
 *
 * @example
 * ```ts
 * await db.g.V().has('age', P.gte(18).and(P.lt(65))).count().one();
 * ```
 */
export const P = {
  /** Equal. 1 equals 1.0. */
  eq: <V>(value: V): Predicate<V> => new Predicate<V>('eq', [value]),
  /** Not equal. */
  neq: <V>(value: V): Predicate<V> => new Predicate<V>('neq', [value]),
  /** Less. */
  lt: <V>(value: V): Predicate<V> => new Predicate<V>('lt', [value]),
  /** Less or equal. */
  lte: <V>(value: V): Predicate<V> => new Predicate<V>('lte', [value]),
  /** Greater. */
  gt: <V>(value: V): Predicate<V> => new Predicate<V>('gt', [value]),
  /** Greater or equal. */
  gte: <V>(value: V): Predicate<V> => new Predicate<V>('gte', [value]),
  /** From `low` up to, but without, `high`. */
  between: <V>(low: V, high: V): Predicate<V> => new Predicate<V>('between', [low, high]),
  /** Greater than `low` and less than `high`. */
  inside: <V>(low: V, high: V): Predicate<V> => new Predicate<V>('inside', [low, high]),
  /** Less than `low` or greater than `high`. */
  outside: <V>(low: V, high: V): Predicate<V> => new Predicate<V>('outside', [low, high]),
  /** Equal to one of the values, which may come as one array or set. */
  within: <V>(...values: Members<V>): Predicate<V> => new Predicate<V>('within', values as readonly V[]),
  /** Equal to none of the values, which may come as one array or set. */
  without: <V>(...values: Members<V>): Predicate<V> => new Predicate<V>('without', values as readonly V[]),
  /** Of a type, given as a `GType` or by its Java name, such as `'String'`. */
  typeOf: (type: Token<'GType'> | string): Predicate<never> => new Predicate('typeOf', [type as never]),
  /** Passes what another predicate does not. */
  not: <V>(predicate: Predicate<V>): Predicate<V> => new Predicate<V>('not', [predicate]),
};

const onText =
  (operator: string) =>
  (text: string): Predicate<string> =>
    new Predicate(operator, [text]);

/** Predicates on strings. No other value passes one, not even one whose name begins with `not`. */
export const TextP = {
  /** Has the text in it. */
  containing: onText('containing'),
  /** Does not have the text in it. */
  notContaining: onText('notContaining'),
  /** Starts with the text. */
  startingWith: onText('startingWith'),
  /** Does not start with the text. */
  notStartingWith: onText('notStartingWith'),
  /** Ends with the text. */
  endingWith: onText('endingWith'),
  /** Does not end with the text. */
  notEndingWith: onText('notEndingWith'),
  /** Has a part that matches a regular expression, in the syntax of RE2. */
  regex: onText('regex'),
  /** Has no part that matches a regular expression. */
  notRegex: onText('notRegex'),
};
