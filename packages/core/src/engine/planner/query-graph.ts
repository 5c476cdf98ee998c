import type { Expression, Variable } from '../ir/expression.js';
import type { EdgeLink, PathPattern, RepeatLink } from '../ir/pattern.js';
import type { Binding, StepOf } from '../ir/step.js';
import { contains, isSubquery, isVolatile, variablesIn } from '../ir/visit.js';
import { conjuncts, isAcyclic, pathOf } from './expressions.js';
import { withHopConditions } from './hop-conditions.js';
import type { PlanContext } from './statistics.js';

/** What some MATCH clauses ask for, in no order yet. */
export interface QueryGraph {
  readonly vertices: readonly Variable[];
  readonly arcs: readonly Arc[];
  readonly conditions: readonly Condition[];
  /** The named paths. */
  readonly paths: readonly Binding[];
}

/** Joins two vertices of a query graph. */
export type Arc = {
  readonly left: Variable;
  readonly right: Variable;
  /** What matching it binds, beside its ends. */
  readonly binds: readonly Variable[];
  /** What its own conditions mention. */
  readonly needs: ReadonlySet<Variable>;
  /** Arcs with the same group may share no edge. */
  readonly group?: object;
} & (
  | { readonly kind: 'edge'; readonly link: EdgeLink }
  | { readonly kind: 'repeat'; readonly link: RepeatLink; readonly mode: PathPattern['mode'] }
  /** A whole path, with the conditions that apply before the shortest are chosen. */
  | { readonly kind: 'selector'; readonly path: PathPattern }
);

export interface Condition {
  readonly expression: Expression;
  /** What it mentions, with the parts of each named path in the path's place. */
  readonly needs: ReadonlySet<Variable>;
  readonly hasSubquery: boolean;
  /** It must see whole matches, each once. */
  readonly isVolatile: boolean;
}

/** A MATCH, or a filter between two. */
export type Constraint = StepOf<'match' | 'filter'>;

export function queryGraphOf(steps: readonly Constraint[], context: PlanContext): QueryGraph {
  const vertices = new Set<Variable>();
  const arcs: Arc[] = [];
  const paths: Binding[] = [];
  const expressions: Expression[] = [];
  const lists = new Set(steps.flatMap((step) => (step.kind === 'match' ? step.paths.flatMap(listsOf) : [])));
  const moveIn = (path: PathPattern, where: readonly Expression[]): ReturnType<typeof withHopConditions> =>
    context.uses('hop conditions') && lists.size > 0
      ? withHopConditions(path, where, lists)
      : { path, rest: [...where] };

  for (const step of steps) {
    let where = (step.kind === 'filter' ? [step.condition] : step.where).flatMap(conjuncts);
    for (const written of step.kind === 'match' ? step.paths : []) {
      let { path, rest: own } = moveIn(written, written.where.flatMap(conjuncts));
      if (path.shortest) {
        const arc = selectorArc(path, own);
        arcs.push(arc);
        own = own.filter((condition) => !arc.path.where.includes(condition));
        vertices.add(arc.left).add(arc.right);
      } else {
        ({ path, rest: where } = moveIn(path, where));
        arcs.push(...plainArcs(path, path.mode === 'walk' ? undefined : step));
        if (path.mode === 'acyclic') own.push(isAcyclic(path));
        for (const vertex of path.vertices) vertices.add(vertex);
      }
      expressions.push(...own);
      if (path.variable) paths.push({ variable: path.variable, value: pathOf(path) });
    }
    for (const condition of where) expressions.push(condition);
  }
  return {
    vertices: [...vertices],
    arcs,
    paths,
    conditions: expressions.map((each) => conditionOf(each, paths)),
  };
}

/** The variables that exist only once a repeat or a whole path has been matched. */
function listsOf({ variable, links }: PathPattern): Variable[] {
  const lists = links.flatMap((link) => (link.kind === 'repeat' ? bindsOf(link) : []));
  return variable ? [variable, ...lists] : lists;
}

function bindsOf(link: EdgeLink | RepeatLink): Variable[] {
  return link.kind === 'edge' ? [link.variable] : [link.variable, ...link.groups.map(({ list }) => list)];
}

function plainArcs({ vertices, links, mode }: PathPattern, group: object | undefined): Arc[] {
  return links.map((link, i) => {
    const common = { left: vertices[i], right: vertices[i + 1], binds: bindsOf(link), group };
    if (link.kind === 'edge') return { ...common, kind: 'edge', link, needs: new Set() };
    return { ...common, kind: 'repeat', link, mode, needs: variablesIn(link.where) };
  });
}

/** Conditions on the two ends alone hold for all paths between them or for none, and so stay outside. */
function selectorArc(path: PathPattern, conditions: readonly Expression[]): Arc & { kind: 'selector' } {
  const [left, right] = [path.vertices[0], path.vertices[path.vertices.length - 1]];
  const binds = [
    ...path.vertices.filter((vertex) => vertex !== left && vertex !== right),
    ...path.links.flatMap(bindsOf),
  ];
  const inside = new Set(path.variable ? [...binds, path.variable] : binds);
  const where = conditions.filter((condition) =>
    [...variablesIn(condition)].some((variable) => inside.has(variable)),
  );
  const mentioned = variablesIn([where, path.links.map((link) => link.kind === 'repeat' && link.where)]);
  const needs = new Set([...mentioned].filter((variable) => !inside.has(variable)));
  return { kind: 'selector', left, right, binds, needs, path: { ...path, where } };
}

function conditionOf(expression: Expression, paths: readonly Binding[]): Condition {
  const needs = variablesIn(expression);
  for (const { variable, value } of paths) {
    if (needs.has(variable)) for (const part of variablesIn(value)) needs.add(part);
  }
  return {
    expression,
    needs,
    hasSubquery: contains(expression, isSubquery),
    isVolatile: isVolatile(expression),
  };
}
