import type { WriteStats } from '../kernel/changes.js';
import type { SchemaWarning } from '../kernel/constraints/violation.js';
import type { Stoppable } from '../runtime/cancellation.js';
import type { IntegerMode } from '../values/from-js.js';

/** One row of a result, keyed by column name. */
export type Row = Record<string, unknown>;

/** The values of a query's parameters, by name. */
export type Params = Readonly<Record<string, unknown>>;

/** How one query is run. */
export interface QueryOptions extends Stoppable {
  /** The language of its text: a built-in one, or one that a plug-in brings. Default: `'cypher'`. */
  readonly language?: 'cypher' | 'opencypher' | 'gremlin' | (string & {});
  /** How integers appear in its parameters and rows. Default: as the graph was opened. */
  readonly integers?: IntegerMode;
}

/** What a query gives. */
export interface QueryResult<R = Row> {
  /** The names of the columns, in order. None if the query has no RETURN. */
  columns: string[];
  /** The rows. */
  rows: R[];
  /** What the query created, changed and removed. */
  stats: WriteStats;
  /** The first 100 things that the validation mode `'warn'` let through. */
  warnings: SchemaWarning[];
  /** After EXPLAIN or PROFILE, how the query is run. */
  plan?: PlanNode;
}

/**
 * An operator of a plan. `String(plan)` draws the tree. Operators and their details may change between releases.
 */
export interface PlanNode {
  /** What it does, such as `Expand`. */
  operator: string;
  /** On what, in words close to the query's. */
  details: string;
  /** The name of the index that it reads. */
  index?: string;
  /** How many rows the planner expects it to give. */
  estimatedRows?: number;
  /** After PROFILE, how many rows it gave. */
  rows?: number;
  /** After PROFILE, the milliseconds spent in it, without its children. */
  time?: number;
  /** The operator that feeds it, if there is one, and then the plans that it runs itself. */
  children: PlanNode[];
  /** Draws the tree. */
  toString(): string;
}
