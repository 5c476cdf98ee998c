import type { ProcedureDefinition } from '../../../engine/functions/definition.js';
import type {
  BinaryOperator,
  ComparisonOperator,
  LabelTest,
  UnaryOperator,
} from '../../../engine/ir/expression.js';
import type { EdgeLink, PathPattern } from '../../../engine/ir/pattern.js';
import type { SchemaOperand, Statement, StepOf } from '../../../engine/ir/step.js';
import type { TypeSyntax } from '../../../values/type-syntax.js';
import type { Value } from '../../../values/value.js';

export interface Located {
  readonly offset: number;
}

export interface Name extends Located {
  readonly name: string;
}

export interface StatementSyntax {
  readonly mode: Statement['mode'];
  readonly query: QuerySyntax;
}

/** The parts that NEXT joins: each starts from the rows of the one before. */
export type QuerySyntax = readonly UnionSyntax[];

/** One or more branches, each of one or more clauses. */
export interface UnionSyntax {
  readonly branches: readonly (readonly Clause[])[];
  readonly distinct: boolean;
}

export type Clause = ClauseShape & Located;
export type ClauseOf<Kind extends Clause['kind']> = Extract<Clause, { kind: Kind }>;

export type ClauseShape =
  | {
      readonly kind: 'match';
      readonly optional: boolean;
      readonly paths: readonly PathSyntax[];
      /** In a query across graphs, the one that it looks in. */
      readonly graph?: Name;
      readonly where?: Term;
    }
  | { readonly kind: 'unwind'; readonly list: Term; readonly variable: Name }
  | { readonly kind: 'let'; readonly bindings: readonly { readonly variable: Name; readonly value: Term }[] }
  | { readonly kind: 'filter'; readonly condition: Term }
  | { readonly kind: 'page'; readonly page: Page }
  | { readonly kind: 'with'; readonly projection: Projection }
  | { readonly kind: 'return'; readonly projection: Projection }
  | { readonly kind: 'finish' }
  /** Without `imports`, a WITH at the start of a branch says what it sees. */
  | {
      readonly kind: 'subquery';
      readonly optional: boolean;
      readonly imports?: '*' | readonly Name[];
      readonly query: QuerySyntax;
    }
  /** Without `args`, the parameters of the same names are the arguments. */
  | {
      readonly kind: 'procedure';
      readonly optional: boolean;
      readonly procedure: Name;
      /** For SHOW, which no query can call by its name. */
      readonly definition?: ProcedureDefinition;
      readonly args?: readonly Term[];
      readonly yields?: '*' | readonly { readonly output: Name; readonly variable: Name }[];
      readonly where?: Term;
    }
  | (Omit<StepOf<'schema'>, 'operands' | 'offset'> & { readonly operands: readonly SchemaOperand<Term>[] })
  | { readonly kind: 'create'; readonly paths: readonly PathSyntax[] }
  | {
      readonly kind: 'merge';
      readonly path: PathSyntax;
      readonly onCreate: readonly UpdateSyntax[];
      readonly onMatch: readonly UpdateSyntax[];
    }
  | { readonly kind: 'update'; readonly updates: readonly UpdateSyntax[] }
  | { readonly kind: 'delete'; readonly detach: boolean; readonly targets: readonly Term[] }
  | {
      readonly kind: 'foreach';
      readonly variable: Name;
      readonly list: Term;
      readonly body: readonly Clause[];
    };

export interface Page {
  readonly order: readonly { readonly value: Term; readonly descending: boolean }[];
  readonly skip?: Term;
  readonly limit?: Term;
}

export interface Projection extends Located {
  readonly distinct: boolean;
  readonly star: boolean;
  readonly items: readonly Item[];
  readonly groupBy?: readonly Term[];
  readonly having?: Term;
  readonly page: Page;
  readonly where?: Term;
}

export interface Item extends Name {
  readonly value: Term;
}

export type UpdateSyntax =
  | { readonly kind: 'property'; readonly subject: Term; readonly key: Term; readonly value: Term }
  | { readonly kind: 'properties'; readonly subject: Term; readonly value: Term; readonly replace: boolean }
  | { readonly kind: 'labels'; readonly subject: Term; readonly test: LabelTest; readonly remove: boolean };

/** `links[i]` joins `vertices[i]` and `vertices[i + 1]`. `where` is from brackets around parts of it. */
export interface Chain {
  readonly vertices: readonly ElementSyntax[];
  readonly links: readonly (EdgeSyntax | GroupSyntax)[];
  readonly where: readonly Term[];
}

export interface PathSyntax extends Chain, Located {
  readonly variable?: Name;
  readonly mode?: PathPattern['mode'];
  readonly shortest?: PathPattern['shortest'];
  /** It is written as a call of `shortestPath` or `allShortestPaths`. */
  readonly isCall?: boolean;
}

export interface ElementSyntax extends Located {
  readonly variable?: Name;
  readonly labels?: LabelTest;
  /** A map or a parameter. */
  readonly properties?: Term;
  readonly where?: Term;
}

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

export interface EdgeSyntax extends ElementSyntax {
  readonly kind: 'edge';
  readonly direction: EdgeLink['direction'];
  readonly bounds?: Bounds;
}

/** A quantified path. */
export interface GroupSyntax extends Chain, Located {
  readonly kind: 'group';
  readonly bounds: Bounds;
}

export interface Entry {
  readonly key: string;
  readonly value: Term;
}

/** `variable IN list`, with the condition that may follow. */
export interface Iteration {
  readonly variable: Name;
  readonly list: Term;
  readonly where?: Term;
}

/** An expression as it is written. */
export type Term = TermShape & Located;
export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

type TermShape =
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'list'; readonly items: readonly Term[] }
  | { readonly kind: 'map'; readonly entries: readonly Entry[] }
  | {
      readonly kind: 'mapProjection';
      readonly subject: TermOf<'variable'>;
      readonly all: boolean;
      readonly entries: readonly Entry[];
    }
  | { readonly kind: 'property'; readonly subject: Term; readonly key: string }
  | { readonly kind: 'subscript'; readonly subject: Term; readonly index: Term }
  | { readonly kind: 'slice'; readonly subject: Term; readonly from?: Term; readonly to?: Term }
  | { readonly kind: 'hasLabels'; readonly subject: Term; readonly test: LabelTest }
  | { readonly kind: 'hasType'; readonly subject: Term; readonly types: readonly TypeSyntax[] }
  | { readonly kind: 'isNormalized'; readonly subject: Term; readonly form: string }
  | { readonly kind: 'logical'; readonly operator: 'and' | 'or'; readonly operands: readonly Term[] }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Term }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Term; readonly right: Term }
  /** `operators[i]` compares `operands[i]` with `operands[i + 1]`. */
  | {
      readonly kind: 'comparison';
      readonly operators: readonly ComparisonOperator[];
      readonly operands: readonly Term[];
    }
  /** `name` is `written` in lower case. */
  | {
      readonly kind: 'call';
      readonly name: string;
      readonly written: string;
      readonly args: readonly Term[];
      readonly distinct: boolean;
      readonly star: boolean;
    }
  /** Each `when` is a condition, in which `caseSubject` stands for the subject. */
  | {
      readonly kind: 'case';
      readonly subject?: Term;
      readonly branches: readonly { readonly when: Term; readonly then: Term }[];
      readonly otherwise: Term;
    }
  | { readonly kind: 'caseSubject' }
  | { readonly kind: 'comprehension'; readonly over: Iteration; readonly result: Term }
  | {
      readonly kind: 'quantifier';
      readonly quantifier: 'all' | 'any' | 'none' | 'single';
      readonly over: Required<Iteration>;
    }
  | {
      readonly kind: 'reduce';
      readonly accumulator: Name;
      readonly initial: Term;
      readonly over: Iteration;
      readonly result: Term;
    }
  | { readonly kind: 'subquery'; readonly form: 'exists' | 'count' | 'collect'; readonly query: QuerySyntax }
  /** A pattern as a condition, or a call of `shortestPath` or `allShortestPaths`. */
  | { readonly kind: 'pattern'; readonly path: PathSyntax }
  | {
      readonly kind: 'patternComprehension';
      readonly path: PathSyntax;
      readonly where?: Term;
      readonly result: Term;
    };
