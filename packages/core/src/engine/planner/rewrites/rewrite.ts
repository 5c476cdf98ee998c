import type { Plan } from '../operation.js';
import type { Rewrite } from '../rewrite-names.js';
import type { PlanContext } from '../statistics.js';
import { degreeCounts, storedCounts, treeCounts } from './counting.js';
import { frontierSearch } from './frontier-search.js';
import { lateProjection } from './late-projection.js';
import { loneGroups } from './lone-groups.js';
import { indexOrder, topK } from './ordering.js';

/** The rewrites of a finished plan, in the order in which they are tried. The others act while it is made. */
const PASSES: readonly [Rewrite, (plan: Plan, context: PlanContext) => Plan][] = [
  ['frontier search', frontierSearch],
  ['degree counts', degreeCounts],
  ['tree counts', treeCounts],
  ['stored counts', storedCounts],
  ['lone groups', loneGroups],
  ['index order', indexOrder],
  ['top-k', topK],
  ['late projection', lateProjection],
];

export function rewrite(plan: Plan, context: PlanContext): Plan {
  return PASSES.reduce(
    (current, [name, pass]) => (context.uses(name) ? pass(current, context) : current),
    plan,
  );
}
