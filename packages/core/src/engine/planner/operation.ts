import type { PropertyIndex } from '../../kernel/indexes/definition.js';
import type { ElementKind } from '../../storage/contract.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { EdgeLink, PathPattern, RepeatLink } from '../ir/pattern.js';
import type { SortKey, StepOf } from '../ir/step.js';

/** Operations that rows flow through, first to last. Unless it says otherwise, each keeps the order of its rows. */
export type Plan = readonly Operation[];

export type Operation = OperationShape & {
  /** How many rows the planner expects it to give. */
  readonly rows?: number;
};

export type OperationOf<Kind extends Operation['kind']> = Extract<Operation, { kind: Kind }>;

/** An edge as it is walked: the link's direction is as seen from `from`. */
export interface Leg {
  readonly from: Variable;
  readonly link: EdgeLink;
}

/** The edges of a leg that pass `where`, which sees only the edge and `to`. */
export interface Counted extends Leg {
  readonly to: Variable;
  readonly where: readonly Expression[];
  /** Each edge counts as often as the product of these, which start at `to`. */
  readonly onward: readonly Counted[];
}

/** A repeat as it is walked. Lists come out in the pattern's order, even if it is walked from its right end. */
export interface Walk {
  readonly from: Variable;
  readonly to: Variable;
  /** Whether `to` has its value already, so that only walks that end there count. */
  readonly toIsBound: boolean;
  readonly link: RepeatLink;
  readonly reversed: boolean;
  readonly mode: PathPattern['mode'];
}

/** What is asked of an index: the first keys equal something, and the next lies in a range. */
export interface IndexConditions {
  /** With `anyOf`, the value is a list, and the key equals one of its items. */
  readonly equal: readonly { readonly value: Expression; readonly anyOf: boolean }[];
  readonly lower?: { readonly value: Expression; readonly inclusive: boolean };
  readonly upper?: { readonly value: Expression; readonly inclusive: boolean };
  readonly prefix?: Expression;
}

type OperationShape =
  // These give each row with every element that they find.
  | {
      readonly kind: 'scan';
      readonly element: ElementKind;
      readonly variable: Variable;
      readonly label?: string;
    }
  /** Finds a superset of the elements that an id, the text of an id or an element could mean. */
  | {
      readonly kind: 'seekId';
      readonly element: ElementKind;
      readonly variable: Variable;
      readonly value: Expression;
      readonly anyOf: boolean;
    }
  /** With `order`, it takes one row, and gives elements as ORDER BY on the rest of the keys would. */
  | {
      readonly kind: 'seekIndex';
      readonly variable: Variable;
      readonly index: PropertyIndex;
      readonly conditions: IndexConditions;
      readonly order?: 'ascending' | 'descending';
    }
  | (Leg & { readonly kind: 'expand'; readonly to: Variable })
  /** Both ends are bound. */
  | (Leg & { readonly kind: 'expandInto'; readonly to: Variable })
  /** Finds the vertices that two legs both lead to. */
  | { readonly kind: 'intersect'; readonly legs: readonly [Leg, Leg]; readonly to: Variable }
  /** The edge is bound, and its ends are not. */
  | (Leg & { readonly kind: 'edgeEnds'; readonly to: Variable })
  | (Walk & { readonly kind: 'repeat' })
  /** Gives each end once, and no lists. The body is one edge, and `min` is at most 1. */
  | (Walk & { readonly kind: 'reach' })
  /** Searches breadth first. The body is one edge, and `min` is at most 1. */
  | (Walk & { readonly kind: 'shortest'; readonly all: boolean })
  /** For each row, runs a plan that matches a path with ever longer repeats, until it has the shortest matches. */
  | {
      readonly kind: 'deepen';
      readonly plan: Plan;
      readonly links: PathPattern['links'];
      readonly all: boolean;
    }
  /** Runs `build` once, on its own, and gives each row with those of its rows whose keys may be equal. */
  | {
      readonly kind: 'hashJoin';
      readonly build: Plan;
      readonly keys: readonly { readonly probe: Expression; readonly build: Expression }[];
    }

  // These count without listing what they count.
  /** Gives each row that has edges of all the factors, with the product of their numbers in `variable`. */
  | { readonly kind: 'degree'; readonly factors: readonly Counted[]; readonly variable: Variable }
  /** Gives each row with the stored count of elements, if there are any. */
  | {
      readonly kind: 'storedCount';
      readonly element: ElementKind;
      readonly labels?: readonly string[];
      readonly variable: Variable;
    }

  /** Keeps rows where `variable` shares no edge with the others. Each holds an edge or a list of edges. */
  | { readonly kind: 'differentEdges'; readonly variable: Variable; readonly others: readonly Variable[] }
  /** With `top`, only as many rows are kept as that slice could want. */
  | { readonly kind: 'sort'; readonly keys: readonly SortKey[]; readonly top?: StepOf<'slice'> }
  /** Takes all rows before it gives any. Writes stand between two of these, so reading and writing never mix. */
  | { readonly kind: 'barrier' }
  /**
   * Runs a plan for each row. A row for which it gives none is dropped (`inner`), or goes on with nulls
   * (`optional`); or each row goes on once, whatever it gives (`unit`).
   */
  | { readonly kind: 'apply'; readonly plan: Plan; readonly join: 'inner' | 'optional' | 'unit' }
  | {
      readonly kind: 'union';
      readonly branches: readonly { readonly plan: Plan; readonly results: readonly Variable[] }[];
      readonly variables: readonly Variable[];
    }
  /** For each row, runs `match` and then `onMatch`, or if that finds nothing, `onMissing`. */
  | { readonly kind: 'merge'; readonly match: Plan; readonly onMatch: Plan; readonly onMissing: Plan }
  /** For a MERGE, a property that is null is an error. */
  | (StepOf<'create'> & { readonly forMerge?: boolean })
  | StepOf<
      | 'unwind'
      | 'filter'
      | 'project'
      | 'aggregate'
      | 'distinct'
      | 'slice'
      | 'procedure'
      | 'update'
      | 'delete'
      | 'schema'
    >;

/** The plans that an operation runs itself. */
export function innerPlans(operation: Operation): readonly Plan[] {
  switch (operation.kind) {
    case 'apply':
    case 'deepen':
      return [operation.plan];
    case 'hashJoin':
      return [operation.build];
    case 'union':
      return operation.branches.map(({ plan }) => plan);
    case 'merge':
      return [operation.match, operation.onMatch, operation.onMissing];
    default:
      return [];
  }
}

/** The operations whose rows depend on other rows, or on the order in which rows are written. */
const ACROSS_ROWS: ReadonlySet<Operation['kind']> = new Set<Operation['kind']>([
  'aggregate',
  'distinct',
  'sort',
  'slice',
  'barrier',
  'merge',
  'create',
  'update',
  'delete',
  'schema',
]);

/** Whether running a plan on many rows at once gives what running it on each would. */
export function isRowwise(plan: readonly Pick<Operation, 'kind'>[]): boolean {
  return plan.every(({ kind }) => !ACROSS_ROWS.has(kind));
}
