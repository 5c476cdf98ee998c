import type { Expression, ExpressionOf, Variable } from './expression.js';
import type { Step } from './step.js';

/** Fields that lead out of the tree. */
const OUTSIDE: ReadonlySet<string> = new Set(['callee', 'procedure', 'index', 'command', 'field']);

/**
 * Visits every object in a piece of the IR or a plan, parents first.
 * @param enter - Gives false to pass over what is inside.
 */
export function visit(node: unknown, enter: (node: object) => boolean | void): void {
  if (typeof node !== 'object' || node === null) return;
  if (Array.isArray(node)) {
    for (const item of node) visit(item, enter);
    return;
  }
  if (enter(node) === false || isVariable(node) || isKind(node, 'literal')) return;
  const isSubscript = isKind(node, 'subscript');
  for (const key in node) {
    if (isSubscript || !OUTSIDE.has(key)) visit(node[key as keyof object], enter);
  }
}

export function isKind<Kind extends Expression['kind']>(
  node: object,
  kind: Kind,
): node is ExpressionOf<Kind> {
  return (node as { kind?: unknown }).kind === kind;
}

function isVariable(node: object): node is Variable {
  return 'slot' in node;
}

export type Subquery = ExpressionOf<'exists' | 'count' | 'collect'>;

export function isSubquery(node: object): node is Subquery {
  return isKind(node, 'exists') || isKind(node, 'count') || isKind(node, 'collect');
}

/** Whether it is an expression that goes through a list, with a variable for each item. */
export function isLoop(node: object): node is ExpressionOf<'comprehension' | 'quantifier' | 'reduce'> {
  return isKind(node, 'comprehension') || isKind(node, 'quantifier') || isKind(node, 'reduce');
}

/** Every variable that is used or declared anywhere in a node. */
export function variablesIn(node: unknown): Set<Variable> {
  const variables = new Set<Variable>();
  visit(node, (inner) => {
    if (isVariable(inner)) variables.add(inner);
  });
  return variables;
}

/** The variables that an expression takes from its row. With a subquery in it, they may be too many. */
export function freeVariables(node: Expression | readonly Expression[]): Set<Variable> {
  const variables = variablesIn(node);
  visit(node, (inner) => {
    if (isKind(inner, 'reduce')) variables.delete(inner.accumulator);
    if (isKind(inner, 'let') || isLoop(inner)) variables.delete(inner.variable);
  });
  return variables;
}

export function contains(node: unknown, test: (node: object) => boolean): boolean {
  let found = false;
  visit(node, (inner) => !(found ||= test(inner)));
  return found;
}

/** Whether evaluating it twice may give two results. */
export function isVolatile(node: unknown): boolean {
  return contains(node, (inner) => isKind(inner, 'call') && inner.callee.volatile === true);
}

const WRITES: ReadonlySet<Step['kind']> = new Set(['create', 'merge', 'update', 'delete', 'schema']);

export function writes(steps: readonly Step[]): boolean {
  return steps.some((step) => {
    if (step.kind === 'subquery') return writes(step.steps);
    if (step.kind === 'union') return step.branches.some((branch) => writes(branch.steps));
    if (step.kind === 'procedure') return step.procedure.writes === true;
    return WRITES.has(step.kind);
  });
}
