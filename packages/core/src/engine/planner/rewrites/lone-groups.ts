// Before: scan (a), degree of a, sum of it for each a
// After:  scan (a), degree of a, under the sum's name
// Each vertex comes once for each row that enters the plan, so each group is one row and needs no table. It
// fires only at the start of a plan, and only if no operation between multiplies rows.
import { SUM } from '../../functions/aggregates.js';
import type { Binding } from '../../ir/step.js';
import { isRead } from '../expressions.js';
import type { Plan } from '../operation.js';
import { positionAfter } from './stretch.js';

export function loneGroups(plan: Plan): Plan {
  const source = plan.at(0);
  if (source?.kind !== 'scan') return plan;
  const position = positionAfter(
    plan,
    0,
    (kind) => kind === 'filter' || kind === 'project' || kind === 'degree',
  );
  const aggregate = plan.at(position);
  if (aggregate?.kind !== 'aggregate' || !aggregate.keys.includes(source.variable)) return plan;

  const degrees = plan
    .slice(0, position)
    .flatMap((operation) => (operation.kind === 'degree' ? [operation.variable] : []));
  const items = aggregate.aggregates.flatMap(({ variable, callee, args }): Binding[] =>
    callee === SUM && degrees.some((degree) => isRead(args[0], degree)) ? [{ variable, value: args[0] }] : [],
  );
  if (items.length === 0 || items.length < aggregate.aggregates.length) return plan;
  return plan.with(position, { kind: 'project', items, rows: plan[position - 1].rows });
}
