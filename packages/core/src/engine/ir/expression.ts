import type { Value } from '../../values/value.js';
import type { GraphFunction, ScalarFunction } from '../functions/definition.js';
import type { Step } from './step.js';

/**
 * A name that has been resolved. Scopes are gone: each declaration makes one variable, which every use
 * shares, and which is given its value in one place. `WITH a AS b` declares nothing.
 */
export interface Variable {
  /** Its number, unique in the statement. */
  readonly slot: number;
  /** Its name in the text, or a made-up one such as `anon_3`. For messages and plans only. */
  readonly name: string;
  /** A variable that holds vertices or edges keeps bare ids, or null. Only those can stand in a pattern. */
  readonly kind: 'vertex' | 'edge' | 'value';
}

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** An operator with two operands. */
export type BinaryOperator =
  | ComparisonOperator
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '^'
  | '||'
  | 'XOR'
  | 'IN'
  | 'STARTS WITH'
  | 'ENDS WITH'
  | 'CONTAINS'
  | '=~';

/** An operator with one operand. */
export type UnaryOperator = '-' | '+' | 'NOT' | 'IS NULL' | 'IS NOT NULL';

/** A condition on the labels of a vertex or the label of an edge. `any` is `%`: it has some label. */
export type LabelTest =
  | { readonly kind: 'label'; readonly label: string }
  | { readonly kind: 'any' }
  | { readonly kind: 'not'; readonly operand: LabelTest }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly LabelTest[] };

export interface MapEntry {
  readonly key: string;
  readonly value: Expression;
}

/** An expression with its names resolved and no aggregate in it. */
export type Expression = ExpressionShape & {
  /** Where it starts in the text, for errors while it runs. */
  readonly offset: number;
};

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

type ExpressionShape =
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  | { readonly kind: 'map'; readonly entries: readonly MapEntry[] }
  /** Null if the subject is. With `all` (`.*`), the entries are laid over the subject's properties. */
  | {
      readonly kind: 'mapProjection';
      readonly subject: Expression;
      readonly all: boolean;
      readonly entries: readonly MapEntry[];
    }
  | { readonly kind: 'property'; readonly subject: Expression; readonly key: string }
  | { readonly kind: 'subscript'; readonly subject: Expression; readonly index: Expression }
  | {
      readonly kind: 'slice';
      readonly subject: Expression;
      readonly from?: Expression;
      readonly to?: Expression;
    }
  | { readonly kind: 'hasLabels'; readonly subject: Expression; readonly test: LabelTest }
  | { readonly kind: 'and'; readonly operands: readonly Expression[] }
  | { readonly kind: 'or'; readonly operands: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'call';
      readonly callee: ScalarFunction | GraphFunction;
      readonly args: readonly Expression[];
    }
  /** Evaluates `value` once, and then `body` with it: for `CASE x WHEN …`, and the middle of `a < b < c`. */
  | {
      readonly kind: 'let';
      readonly variable: Variable;
      readonly value: Expression;
      readonly body: Expression;
    }
  | {
      readonly kind: 'case';
      readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
      readonly otherwise: Expression;
    }
  | {
      readonly kind: 'comprehension';
      readonly variable: Variable;
      readonly list: Expression;
      readonly where?: Expression;
      readonly result: Expression;
    }
  | {
      readonly kind: 'quantifier';
      readonly quantifier: 'all' | 'any' | 'none' | 'single';
      readonly variable: Variable;
      readonly list: Expression;
      readonly where: Expression;
    }
  | {
      readonly kind: 'reduce';
      readonly accumulator: Variable;
      readonly initial: Expression;
      readonly variable: Variable;
      readonly list: Expression;
      readonly result: Expression;
    }
  /** `EXISTS { … }` or a pattern as a predicate, and `COUNT { … }`. The steps see the variables around them. */
  | { readonly kind: 'exists'; readonly steps: readonly Step[] }
  | { readonly kind: 'count'; readonly steps: readonly Step[] }
  /** `COLLECT { … }` or a pattern comprehension: `result` for each row of the steps, nulls too. */
  | { readonly kind: 'collect'; readonly steps: readonly Step[]; readonly result: Expression }
  /** The path from a vertex along variables that each hold an edge or a list of edges. */
  | { readonly kind: 'path'; readonly start: Variable; readonly links: readonly Variable[] };
