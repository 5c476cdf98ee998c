// Before: repeat (a)-[*1..3]->(c), …, count(DISTINCT c)
// After:  reach (a)-[*1..3]->(c), …, count(DISTINCT c)
// It does not fire if the walked edges are used, if it matters how often a row comes, or if a walk must have
// two edges or more: then a vertex's distance no longer says whether a trail reaches it.
import { isSearchable } from '../moves.js';
import { isRowwise, type Plan } from '../operation.js';
import { ignoresDuplicates, mentionsAny, positionAfter } from './stretch.js';

export function frontierSearch(plan: Plan): Plan {
  return plan.map((operation, position) => {
    if (operation.kind !== 'repeat' || !isSearchable(operation.link)) return operation;
    const end = positionAfter(plan, position, (kind) => kind !== 'procedure' && isRowwise([{ kind }]));
    const lists = [operation.link.variable, ...operation.link.groups.map(({ list }) => list)];
    const fires = ignoresDuplicates(plan.at(end)) && !mentionsAny(plan.slice(position + 1, end + 1), lists);
    return fires ? { ...operation, kind: 'reach' } : operation;
  });
}
