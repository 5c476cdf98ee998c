// Before: MATCH p = (a)-[*]->(b) WHERE all(r IN relationships(p) WHERE r.open)
// After:  MATCH p = (a)-[r* WHERE r.open]->(b)
// So a walk is given up at its first bad hop, and a shortest path can still be found breadth first. It does
// not fire if the path is more than one repeat of one edge, or if the test looks at the path as a whole.
import type { Expression, Variable } from '../ir/expression.js';
import type { PathPattern, RepeatLink } from '../ir/pattern.js';
import { isVolatile, variablesIn } from '../ir/visit.js';
import { intrinsicOf, isRead, read } from './expressions.js';

/**
 * Moves what it can of some conditions on a path into the path's repeat.
 * @param unavailable - Variables that a hop cannot see.
 */
export function withHopConditions(
  path: PathPattern,
  conditions: readonly Expression[],
  unavailable: ReadonlySet<Variable>,
): { path: PathPattern; rest: Expression[] } {
  const [link] = path.links;
  if (path.links.length !== 1 || link.kind !== 'repeat' || link.body.links.length !== 1)
    return { path, rest: [...conditions] };
  const hops: Expression[] = [];
  const rest = conditions.flatMap((condition) => {
    if (
      condition.kind !== 'quantifier' ||
      (condition.quantifier !== 'all' && condition.quantifier !== 'none')
    )
      return [condition];
    const items = itemsOf(condition.list, path, link);
    const isLocal = ![...variablesIn(condition.where)].some((variable) => unavailable.has(variable));
    if (!items || !isLocal || isVolatile(condition.where)) return [condition];

    const { variable, where, offset } = condition;
    const body: Expression =
      condition.quantifier === 'all' ? where : { kind: 'unary', operator: 'NOT', operand: where, offset };
    const testOf = (item: Variable): Expression => ({
      kind: 'let',
      variable,
      value: read(item),
      body,
      offset,
    });
    hops.push(testOf(items === 'edges' ? link.body.links[0].variable : link.body.vertices[1]));
    return items === 'edges' ? [] : [testOf(path.vertices[0])];
  });
  return {
    path: hops.length === 0 ? path : { ...path, links: [{ ...link, where: [...link.where, ...hops] }] },
    rest,
  };
}

function itemsOf(list: Expression, path: PathPattern, link: RepeatLink): 'edges' | 'vertices' | undefined {
  if (isRead(list, link.variable)) return 'edges';
  if (
    list.kind !== 'call' ||
    !path.variable ||
    list.args.length !== 1 ||
    !isRead(list.args[0], path.variable)
  )
    return undefined;
  const intrinsic = intrinsicOf(list);
  if (intrinsic === 'pathEdges') return 'edges';
  return intrinsic === 'pathVertices' ? 'vertices' : undefined;
}
