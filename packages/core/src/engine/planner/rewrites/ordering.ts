import type { Expression } from '../../ir/expression.js';
import { isVolatile } from '../../ir/visit.js';
import { keyOf } from '../expressions.js';
import type { Operation, OperationOf, Plan } from '../operation.js';
import type { PlanContext } from '../statistics.js';
import { positionAfter } from './stretch.js';

/**
 * Before: sort, limit 10
 * After:  sort keeping 10, limit 10
 */
export function topK(plan: Plan): Plan {
  return plan.map((operation, position) => {
    const top = operation.kind === 'sort' ? limitAfter(plan, position) : undefined;
    return top ? { ...operation, top } : operation;
  });
}

function limitAfter(plan: Plan, position: number): OperationOf<'slice'> | undefined {
  const next = plan.at(positionAfter(plan, position, (kind) => kind === 'project'));
  return next?.kind === 'slice' && next.limit && !isVolatile(next) ? next : undefined;
}

/** The operations that may stand between an index and the sort that it spares. */
const KEEPS_ORDER: ReadonlySet<Operation['kind']> = new Set<Operation['kind']>([
  'filter',
  'project',
  'expand',
  'expandInto',
  'differentEdges',
  'edgeEnds',
  'apply',
]);

/**
 * Before: scan (p:Person), …, sort by p.age, limit 10
 * After:  read the index on Person.age in order, …, limit 10
 * It fires only at the start of a plan, where there is one row, and only if the sort's keys are all those of
 * the index that no equality fixes, in one direction.
 */
export function indexOrder(plan: Plan, { catalog }: PlanContext): Plan {
  const source = plan.at(0);
  if (source?.kind !== 'scan' && source?.kind !== 'seekIndex') return plan;
  const position = positionAfter(plan, 0, (kind) => KEEPS_ORDER.has(kind));
  const sort = plan.at(position);
  if (sort?.kind !== 'sort' || !limitAfter(plan, position)) return plan;
  const { descending } = sort.keys[0];
  if (sort.keys.some((key) => key.descending !== descending)) return plan;

  const { variable, rows } = source;
  const keys = sort.keys.map(({ value }) => keyOf(resolved(value, plan.slice(1, position)), variable));
  const conditions = source.kind === 'scan' ? { equal: [] } : source.conditions;
  const candidates =
    source.kind === 'seekIndex'
      ? [source.index]
      : source.label === undefined
        ? []
        : catalog.propertyIndexes(source.element, source.label);
  const index = candidates.find((candidate) => {
    const rest = candidate.keys.slice(conditions.equal.length);
    const coversScan = source.kind === 'seekIndex' || candidate.label === source.label;
    return coversScan && rest.length === keys.length && rest.every((key, i) => key === keys[i]);
  });
  if (!index || conditions.equal.some(({ anyOf }) => anyOf)) return plan;
  const order = descending ? 'descending' : 'ascending';
  return [
    { kind: 'seekIndex', variable, index, conditions, order, rows },
    ...plan.slice(1, position),
    ...plan.slice(position + 1),
  ];
}

/** What a variable was projected from. */
function resolved(expression: Expression, before: Plan): Expression {
  if (expression.kind !== 'variable') return expression;
  const bindings = before.flatMap((operation) => (operation.kind === 'project' ? operation.items : []));
  const source = bindings.find(({ variable }) => variable === expression.variable);
  return source ? resolved(source.value, before) : expression;
}
