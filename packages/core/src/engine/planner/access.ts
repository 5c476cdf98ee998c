// The ways to find an element that no edge leads to yet.
import type { PropertyIndex } from '../../kernel/indexes/definition.js';
import type { Expression, Variable } from '../ir/expression.js';
import { variablesIn } from '../ir/visit.js';
import { EQUAL, type Estimates, kindOf, lengthOf, RANGE } from './estimates.js';
import { type Comparison, comparisonsIn, isIdentityOf, keyOf, labelOf } from './expressions.js';
import type { IndexConditions, Operation } from './operation.js';
import type { Condition } from './query-graph.js';
import type { PlanContext } from './statistics.js';

export interface Access {
  readonly operation: Operation;
  /** The elements that it finds for each row, and the work of finding them. */
  readonly rows: number;
  readonly cost: number;
  /** The conditions that hold for all that it finds. */
  readonly settles: readonly Condition[];
  /** The label that all that it finds has. */
  readonly label?: string;
}

/** A seek costs as much as scanning this many elements. */
const SEEK_COST = 10;
const INDEX_ENTRY_COST = 2;

interface Usable extends Comparison {
  readonly condition: Condition;
}

/** The cheapest way. `pending` has the variables that cannot be looked at yet. */
export function bestAccess(
  variable: Variable,
  pending: ReadonlySet<Variable>,
  estimates: Estimates,
  context: PlanContext,
): Access {
  const conditions = estimates.conditionsOf(variable);
  const labels = estimates.labelsOf(variable);
  const element = kindOf(variable);
  const isKnown = (value: Expression, { needs }: Condition): boolean =>
    !variablesIn(value).has(variable) &&
    [...needs].every((other) => other === variable || !pending.has(other));
  const comparisons = conditions.flatMap((condition) =>
    comparisonsIn(condition.expression)
      .filter(({ value }) => !condition.isVolatile && isKnown(value, condition))
      .map((comparison) => ({ ...comparison, condition })),
  );
  const withLabel = (label: string | undefined, access: Access): Access => {
    const tests = conditions.filter(
      ({ expression }) => label !== undefined && labelOf(expression, variable) === label,
    );
    return { ...access, label, settles: [...access.settles, ...tests] };
  };

  const candidates = (labels.length > 0 ? labels : [undefined]).map((label) => {
    const rows = context.statistics.count(element, label);
    return withLabel(label, {
      operation: { kind: 'scan', element, variable, label },
      rows,
      cost: rows,
      settles: [],
    });
  });
  const seeks = context.uses('id seeks') ? idSeeks(variable, comparisons) : [];
  for (const label of context.uses('index seeks') ? labels : []) {
    for (const index of context.catalog.propertyIndexes(element, label)) {
      const access = indexSeek(variable, index, comparisons, context.statistics.count(element, label));
      if (access) seeks.push(withLabel(index.label, access));
    }
  }
  // A seek is taken even while there is little to scan, as the graph may grow during the very statement.
  return (seeks.length > 0 ? seeks : candidates).reduce((best, next) =>
    next.cost < best.cost ? next : best,
  );
}

function idSeeks(variable: Variable, comparisons: readonly Usable[]): Access[] {
  return comparisons
    .filter(
      ({ subject, operator }) => (operator === '=' || operator === 'IN') && isIdentityOf(subject, variable),
    )
    .map(({ operator, value }) => {
      const anyOf = operator === 'IN';
      const rows = anyOf ? lengthOf(value) : 1;
      return {
        operation: { kind: 'seekId', element: kindOf(variable), variable, value, anyOf },
        rows,
        cost: rows,
        settles: [],
      };
    });
}

function indexSeek(
  variable: Variable,
  index: PropertyIndex,
  comparisons: readonly Usable[],
  population: number,
): Access | undefined {
  const settles: Condition[] = [];
  const take = (key: string | undefined, ...operators: Comparison['operator'][]): Usable | undefined => {
    const found = operators
      .map((wanted) =>
        comparisons.find(({ subject, operator }) => operator === wanted && keyOf(subject, variable) === key),
      )
      .find((comparison) => key !== undefined && comparison);
    if (found) settles.push(found.condition);
    return found;
  };

  const equal: IndexConditions['equal'][number][] = [];
  let lookups = 1;
  for (const key of index.keys) {
    const found = take(key, '=', 'IN');
    if (!found) break;
    equal.push({ value: found.value, anyOf: found.operator === 'IN' });
    if (found.operator === 'IN') lookups *= lengthOf(found.value);
  }
  const next = index.keys.at(equal.length);
  const prefix = take(next, 'STARTS WITH')?.value;
  const boundOf = (strict: '<' | '>'): IndexConditions['lower'] => {
    const found = prefix ? undefined : take(next, strict, `${strict}=`);
    return found && { value: found.value, inclusive: found.operator !== strict };
  };
  const conditions = { equal, prefix, lower: boundOf('>'), upper: boundOf('<') };
  if (settles.length === 0) return undefined;

  const selectivity = EQUAL ** equal.length * RANGE ** (settles.length - equal.length);
  const rows = lookups * (index.unique && next === undefined ? 1 : Math.max(1, population * selectivity));
  return {
    operation: { kind: 'seekIndex', variable, index, conditions },
    rows,
    cost: lookups * SEEK_COST + rows * INDEX_ENTRY_COST + (index.unique ? 0 : 1),
    settles,
  };
}
