import type { SchemaCommand } from '../../kernel/catalog/schema-command.js';
import type { PropertyData } from '../../kernel/catalog/schema-data.js';
import type { AggregateFunction, ProcedureDefinition } from '../functions/definition.js';
import type { Expression, Variable } from './expression.js';
import type { PathPattern } from './pattern.js';

/** A statement that is known to be valid. Its steps start from one row with no variables. */
export interface Statement {
  readonly mode: 'run' | 'explain' | 'profile';
  readonly steps: readonly Step[];
  /** None if the statement returns nothing. */
  readonly columns: readonly { readonly name: string; readonly variable: Variable }[];
  /** Each parameter that it uses, with the offset of its first use. */
  readonly parameters: ReadonlyMap<string, number>;
}

/**
 * Turns rows into rows. Clauses come down to these: a RETURN, for one, is some of `project`, `aggregate`,
 * `distinct`, `sort` and `slice`. A row keeps every variable that it was given, except across `aggregate`,
 * after which it has only the keys, the aggregates, and the variables around an enclosing subquery.
 */
export type Step =
  /** `where` holds the conditions that AND joins at the top of the WHERE. */
  | {
      readonly kind: 'match';
      readonly optional: boolean;
      readonly paths: readonly PathPattern[];
      readonly where: readonly Expression[];
    }
  | { readonly kind: 'unwind'; readonly list: Expression; readonly variable: Variable }
  | { readonly kind: 'filter'; readonly condition: Expression }
  /**
   * Gives new variables their values; an item does not see the others. A value that goes into a variable
   * that holds vertices or edges must be one, or null: that is how one from UNWIND gets into a pattern.
   */
  | { readonly kind: 'project'; readonly items: readonly Binding[] }
  /** With no keys it gives one row, even for none. */
  | {
      readonly kind: 'aggregate';
      readonly keys: readonly Variable[];
      readonly aggregates: readonly Aggregate[];
    }
  /** Keeps the first of the rows that agree in these variables. */
  | { readonly kind: 'distinct'; readonly keys: readonly Variable[] }
  | { readonly kind: 'sort'; readonly keys: readonly SortKey[] }
  /** The expressions use no variable from outside themselves. */
  | { readonly kind: 'slice'; readonly skip?: Expression; readonly limit?: Expression }
  /** For each row, the rows of all branches, with each branch's `results` in `variables`. */
  | {
      readonly kind: 'union';
      readonly branches: readonly UnionBranch[];
      readonly variables: readonly Variable[];
    }
  /**
   * `CALL { … }`: runs the steps for each row, and joins the row with their `results`. With no results,
   * each row passes once. FOREACH is one with no results, whose steps start with `unwind`.
   */
  | {
      readonly kind: 'subquery';
      readonly optional: boolean;
      readonly steps: readonly Step[];
      readonly results: readonly Variable[];
    }
  /** `output` is a position in the procedure's outputs. If it has none, each row passes once. */
  | {
      readonly kind: 'procedure';
      readonly procedure: ProcedureDefinition;
      readonly args: readonly Expression[];
      readonly yields: readonly { readonly output: number; readonly variable: Variable }[];
      readonly offset: number;
    }
  /** Changes the schema. A plan is for one catalog, so a statement that has it has no other kind of step. */
  | {
      readonly kind: 'schema';
      readonly command: SchemaCommand;
      readonly operands: readonly SchemaOperand[];
      readonly text: string;
      readonly offset: number;
    }
  /** The elements are made in this order, and each sees those before it. */
  | { readonly kind: 'create'; readonly elements: readonly NewElement[] }
  /** `elements` makes the parts of `path` that are not bound, into the same variables. `path` has no variable. */
  | {
      readonly kind: 'merge';
      readonly path: PathPattern;
      readonly elements: readonly NewElement[];
      /** The variable of the whole path, which the updates may use. */
      readonly named?: Binding;
      readonly onCreate: readonly Update[];
      readonly onMatch: readonly Update[];
    }
  /** SET and REMOVE. */
  | { readonly kind: 'update'; readonly updates: readonly Update[] }
  | { readonly kind: 'delete'; readonly detach: boolean; readonly targets: readonly Expression[] };

export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

export interface Binding {
  readonly variable: Variable;
  readonly value: Expression;
}

/** A part of a schema command that is known only when it runs, and takes the place of what the command has there. */
export interface SchemaOperand<E = Expression> {
  readonly field: SchemaField;
  readonly value: E;
}

/** The name of an index or a constraint, the options of an index, or the default of a property of the command. */
export type SchemaField = 'name' | 'options' | { readonly defaultOf: PropertyData };

export interface Aggregate {
  readonly variable: Variable;
  readonly callee: AggregateFunction;
  /** None for `count(*)`. */
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  readonly offset: number;
}

export interface SortKey {
  readonly value: Expression;
  readonly descending: boolean;
}

export interface UnionBranch {
  readonly steps: readonly Step[];
  readonly results: readonly Variable[];
}

/** `properties` gives a map. Labels are distinct. */
export type NewElement =
  | {
      readonly kind: 'vertex';
      readonly variable: Variable;
      readonly labels: readonly string[];
      readonly properties?: Expression;
    }
  | {
      readonly kind: 'edge';
      readonly variable: Variable;
      readonly label: string;
      readonly source: Variable;
      readonly target: Variable;
      readonly properties?: Expression;
    };

/** One item of SET or REMOVE. `REMOVE n.p` sets null, and the key of `SET n.p` is a literal. */
export type Update =
  | {
      readonly kind: 'property';
      readonly subject: Expression;
      readonly key: Expression;
      readonly value: Expression;
    }
  /** `SET n = map` replaces, and `SET n += map` does not. */
  | {
      readonly kind: 'properties';
      readonly subject: Expression;
      readonly value: Expression;
      readonly replace: boolean;
    }
  | {
      readonly kind: 'labels';
      readonly subject: Expression;
      readonly labels: readonly string[];
      readonly remove: boolean;
    };
