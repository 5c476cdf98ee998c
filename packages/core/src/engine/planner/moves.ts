// The steps by which a partly matched pattern can grow.
import { OPPOSITE } from '../../kernel/adjacency.js';
import { hiddenVariable } from '../execution/compiler.js';
import type { Variable } from '../ir/expression.js';
import type { EdgeLink, PathPattern, RepeatLink } from '../ir/pattern.js';
import { bestAccess } from './access.js';
import type { Estimates } from './estimates.js';
import { same } from './expressions.js';
import type { Leg, Operation, Plan } from './operation.js';
import type { Arc, Condition } from './query-graph.js';
import type { PlanContext } from './statistics.js';

export interface Move {
  /** Made only for the move that is taken. */
  operations(): Operation[];
  readonly binds: readonly Variable[];
  readonly arcs: readonly Arc[];
  readonly settles: readonly Condition[];
  /** The rows that it gives for each row, before any condition, and the work for each. */
  readonly rows: number;
  readonly cost: number;
  /** Set if it finds elements by a scan or a seek, rather than from the row. */
  readonly start?: { readonly variable: Variable; readonly scans: boolean };
  /** Set if it joins a plan of its own, which has kept its arcs' edges apart. */
  readonly joins?: boolean;
}

export interface MoveContext extends PlanContext {
  readonly estimates: Estimates;
  /** The variables that are yet to be bound. */
  readonly pending: ReadonlySet<Variable>;
  /** Plans all matches of a path whose ends are bound. */
  planBetweenEnds(path: PathPattern, pending: readonly Variable[]): Plan;
}

/** Looking up a vertex's edges, or an edge's ends, costs as much as passing on this many rows. */
const LOOKUP_COST = 3;

type EdgeArc = Arc & { kind: 'edge' };

export function startAt(variable: Variable, context: MoveContext): Move {
  const { operation, rows, cost, settles } = bestAccess(
    variable,
    context.pending,
    context.estimates,
    context,
  );
  const start = { variable, scans: operation.kind === 'scan' };
  return { operations: () => [operation], binds: [variable], arcs: [], settles, rows, cost, start };
}

/** Finds an edge, and then its ends. */
export function startAtEdge(arc: EdgeArc, context: MoveContext): Move {
  const { variable } = arc.link;
  const { operation, rows, cost, settles, label } = bestAccess(
    variable,
    context.pending,
    context.estimates,
    context,
  );
  const isLabelSettled = label !== undefined && label === arc.link.labels?.[0];
  const ends = fromBoundEdge(
    isLabelSettled ? { ...arc, link: { ...arc.link, labels: undefined } } : arc,
    context,
  );
  return {
    operations: () => [operation, ...ends.operations()],
    binds: [variable, ...ends.binds],
    arcs: [arc],
    settles,
    rows: rows * ends.rows,
    cost: cost + rows * ends.cost,
    start: { variable, scans: operation.kind === 'scan' },
  };
}

/** The move along an arc, if enough is bound for one. */
export function follow(arc: Arc, context: MoveContext): Move | undefined {
  const { pending } = context;
  if (arc.kind === 'edge' && !pending.has(arc.link.variable)) return fromBoundEdge(arc, context);
  if (pending.has(arc.left) && pending.has(arc.right)) return undefined;
  for (const variable of arc.needs) if (pending.has(variable)) return undefined;
  if (arc.kind === 'edge') return expand(arc, context);
  if (arc.kind === 'repeat') return walk(arc, arc.link, arc.mode, undefined, context);

  const { path } = arc;
  const [link] = path.links;
  const isSimple =
    path.links.length === 1 && link.kind === 'repeat' && isSearchable(link) && path.where.length === 0;
  if (isSimple && context.uses('breadth first')) return walk(arc, link, path.mode, path.shortest, context);
  if (pending.has(arc.left) || pending.has(arc.right)) return undefined;
  const binds = arc.binds.filter((variable) => pending.has(variable));
  return {
    operations: () => [
      {
        kind: 'deepen',
        plan: context.planBetweenEnds(path, binds),
        links: path.links,
        all: path.shortest === 'all',
      },
    ],
    binds,
    arcs: [arc],
    settles: [],
    rows: 1,
    cost: context.statistics.count('edge'),
  };
}

/** Whether a breadth-first search can stand in for the repeat's walks. */
export function isSearchable({ min, max, body }: RepeatLink): boolean {
  return min <= 1 && min <= max && body.links.length === 1 && body.vertices[0] !== body.vertices[1];
}

/** The links of a repeat's body, as they are walked from its right end. */
export function turnedLinks({ body }: RepeatLink): EdgeLink[] {
  return body.links.map((link) => ({ ...link, direction: OPPOSITE[link.direction] })).reverse();
}

/** The arc as it is walked from one of its ends. */
function legOf({ left, right, link }: EdgeArc, reversed: boolean): Leg {
  return reversed
    ? { from: right, link: { ...link, direction: OPPOSITE[link.direction] } }
    : { from: left, link };
}

function expand(arc: EdgeArc, { pending, estimates }: MoveContext): Move {
  const reversed = pending.has(arc.left);
  const leg = legOf(arc, reversed);
  const to = reversed ? arc.left : arc.right;
  const degree = estimates.degree(leg.from, leg.link, to);
  const isInto = !pending.has(to);
  return {
    operations: () => [{ kind: isInto ? 'expandInto' : 'expand', ...leg, to }],
    binds: isInto ? arc.binds : [...arc.binds, to],
    arcs: [arc],
    settles: [],
    rows: isInto ? Math.min(1, degree * estimates.chanceOf(to)) : degree,
    cost: LOOKUP_COST + (isInto ? Math.log2(1 + degree) : estimates.degree(leg.from, leg.link)),
  };
}

/** Comes to a vertex along two arcs at once. The other end of each is bound. */
export function intersect(to: Variable, arcs: readonly [EdgeArc, EdgeArc], { estimates }: MoveContext): Move {
  const [first, second] = arcs.map((arc) => legOf(arc, arc.left === to));
  const [a, b] = [first, second].map(({ from, link }) => estimates.degree(from, link, to));
  return {
    operations: () => [{ kind: 'intersect', legs: [first, second], to }],
    binds: [to, first.link.variable, second.link.variable],
    arcs,
    settles: [],
    rows: Math.min(a, b, a * b * estimates.chanceOf(to)),
    cost: 2 * LOOKUP_COST + (a + b) / 4,
  };
}

function fromBoundEdge(arc: EdgeArc, { pending, estimates }: MoveContext): Move {
  const { left, right, link } = arc;
  const from = pending.has(left) ? left : hiddenVariable(`${left.name}'`, 'vertex');
  const to = pending.has(right) && right !== left ? right : hiddenVariable(`${right.name}"`, 'vertex');
  const checks = [
    [from, left],
    [to, right],
  ].filter(([found, wanted]) => found !== wanted);
  return {
    operations: () => [
      { kind: 'edgeEnds', from, link, to },
      ...checks.map(([found, wanted]): Operation => ({ kind: 'filter', condition: same(found, wanted) })),
    ],
    binds: [left, right].filter((end) => pending.has(end)),
    arcs: [arc],
    settles: [],
    rows: checks.reduce(
      (rows, [, wanted]) => rows * estimates.chanceOf(wanted),
      link.direction === 'both' ? 2 : 1,
    ),
    cost: LOOKUP_COST,
  };
}

function walk(
  arc: Arc,
  link: RepeatLink,
  mode: PathPattern['mode'],
  shortest: PathPattern['shortest'],
  context: MoveContext,
): Move {
  const { pending, estimates, statistics } = context;
  const reversed = pending.has(arc.left);
  const [from, to] = reversed ? [arc.right, arc.left] : [arc.left, arc.right];
  const toIsBound = !pending.has(to);
  const links = reversed ? turnedLinks(link) : link.body.links;
  const walks = Math.min(
    estimates.walks(from, link, links),
    shortest ? statistics.count('vertex') : Infinity,
  );
  const operation = { from, to, toIsBound, link, reversed, mode };
  return {
    operations: () => [
      shortest
        ? { kind: 'shortest', ...operation, all: shortest === 'all' }
        : { kind: 'repeat', ...operation },
    ],
    binds: toIsBound ? arc.binds : [...arc.binds, to],
    arcs: [arc],
    settles: [],
    rows: toIsBound ? walks * estimates.chanceOf(to) : walks,
    cost: LOOKUP_COST * (1 + (shortest && toIsBound ? Math.sqrt(walks) : walks)),
  };
}
