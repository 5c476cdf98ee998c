// Orders the parts of a pattern. From each promising start it grows a plan greedily, always by the move that
// leaves the fewest rows, and it keeps the plan that costs least.
import type { Expression, Variable } from '../ir/expression.js';
import { freeVariables, variablesIn } from '../ir/visit.js';
import { EQUAL, Estimates } from './estimates.js';
import { comparisonsIn } from './expressions.js';
import { follow, intersect, type Move, type MoveContext, startAt, startAtEdge } from './moves.js';
import type { Plan } from './operation.js';
import { PartialMatch } from './partial-match.js';
import { type Arc, type Condition, type QueryGraph, queryGraphOf } from './query-graph.js';
import type { PlanContext } from './statistics.js';

/** How many starts are tried, and the size of pattern past which only the first is. */
const TRIED_STARTS = 8;
const LARGE_PATTERN = 40;

/** Up to this many rows, the input counts as a single one. */
const FEW_ROWS = 1.5;

/** A part with no key to join on is held in memory only up to this many rows. */
const LARGEST_PRODUCT = 100_000;

export interface PlannedMatch {
  readonly plan: Plan;
  readonly rows: number;
  readonly cost: number;
}

/** The variables that matching a query graph gives values, unless they have them. */
export function variablesOf({ vertices, arcs }: QueryGraph): Variable[] {
  return [...vertices, ...arcs.flatMap(({ binds }) => binds)];
}

/** @param rows - How many rows are expected to come in. */
export function planMatch(
  graph: QueryGraph,
  pending: readonly Variable[],
  rows: number,
  context: PlanContext,
): PlannedMatch {
  const estimates = new Estimates(graph, context);
  const attempt = (): Search =>
    new Search(graph, new PartialMatch(graph, pending, rows, estimates, context), estimates, context);
  const triesStarts =
    context.uses('join order') &&
    rows <= FEW_ROWS &&
    graph.arcs.length > 0 &&
    pending.length <= LARGE_PATTERN;
  let best = attempt().complete();
  for (const start of triesStarts ? attempt().rankedStarts().slice(0, TRIED_STARTS) : []) {
    if (rows * start.cost >= best.cost) continue;
    const planned = attempt().complete(start);
    if (planned.cost < best.cost) best = planned;
  }
  return best;
}

class Search {
  readonly #graph: QueryGraph;
  readonly #match: PartialMatch;
  readonly #context: MoveContext;

  constructor(graph: QueryGraph, match: PartialMatch, estimates: Estimates, context: PlanContext) {
    this.#graph = graph;
    this.#match = match;
    this.#context = {
      ...context,
      estimates,
      pending: match.pending,
      planBetweenEnds(path, pending) {
        const paths = [{ ...path, shortest: undefined }];
        return planMatch(
          queryGraphOf([{ kind: 'match', optional: false, paths, where: [] }], context),
          pending,
          1,
          context,
        ).plan;
      },
    };
  }

  complete(first?: Move): PlannedMatch {
    const match = this.#match;
    if (first) match.take(first);
    while (!match.isComplete) {
      this.#context.checkCancelled();
      match.take(this.#context.uses('join order') ? this.#bestMove() : this.#nextAsWritten());
    }
    match.finish();
    return { plan: match.operations, rows: match.rows, cost: match.cost };
  }

  /** The ways to start somewhere new, those that leave the fewest rows first. */
  rankedStarts(): Move[] {
    const { pending, arcs } = this.#match;
    const moves = this.#pendingVertices().map((vertex) => startAt(vertex, this.#context));
    for (const arc of first(arcs)) {
      if (arc.kind === 'edge' && pending.has(arc.link.variable)) moves.push(startAtEdge(arc, this.#context));
    }
    return this.#ranked(moves);
  }

  #pendingVertices(): Variable[] {
    return first(this.#graph.vertices, (vertex) => this.#match.pending.has(vertex));
  }

  #nextAsWritten(): Move {
    return this.#continuations().at(0) ?? this.#orJoin(startAt(this.#pendingVertices()[0], this.#context));
  }

  #bestMove(): Move {
    const continuations = this.#continuations();
    const starts = this.rankedStarts();
    if (continuations.length === 0) return this.#orJoin(starts[0]);
    // With edges still to follow, a new start multiplies the rows, and only a few are worth that.
    const singles = starts.filter((move) => !move.start?.scans && move.rows <= 1);
    const [best] = this.#ranked([...continuations, ...singles]);
    return this.#otherEnd(best, starts) ?? best;
  }

  /** A search from both ends of a shortest path beats one from a single end by far, if the ends are few. */
  #otherEnd({ arcs: [arc], binds }: Move, starts: readonly Move[]): Move | undefined {
    const end =
      arc?.kind === 'selector' ? binds.find((end) => end === arc.left || end === arc.right) : undefined;
    const move = starts.find(({ start }) => end !== undefined && start?.variable === end);
    if (!move?.start?.scans) return move;
    return this.#match.growth(move) <= Math.max(1, 2 * EQUAL * move.rows) ? this.#orJoin(move) : undefined;
  }

  #ranked(moves: readonly Move[]): Move[] {
    const scored = moves.map((move) => ({ move, growth: this.#match.growth(move) }));
    return scored.sort((a, b) => a.growth - b.growth || a.move.cost - b.move.cost).map(({ move }) => move);
  }

  /** The moves that go on from what is bound. */
  #continuations(): Move[] {
    const { arcs, pending } = this.#match;
    const moves: Move[] = [];
    const leadingTo = new Map<Variable, Arc & { kind: 'edge' }>();
    for (const arc of arcs) {
      const move = follow(arc, this.#context);
      if (!move) continue;
      if (moves.push(move) > LARGE_PATTERN) break;
      const to = [arc.left, arc.right].find((end) => pending.has(end));
      if (
        !to ||
        arc.kind !== 'edge' ||
        !pending.has(arc.link.variable) ||
        !this.#context.uses('intersection')
      )
        continue;
      const other = leadingTo.get(to);
      if (other && other.link.variable !== arc.link.variable)
        moves.unshift(intersect(to, [other, arc], this.#context));
      else leadingTo.set(to, arc);
    }
    return moves;
  }

  /** Scanning again for each row is slow, so the whole unconnected part is matched once and joined. */
  #orJoin(move: Move): Move {
    const { start } = move;
    if (!start || this.#match.rows <= FEW_ROWS || !this.#context.uses('hash joins')) return move;
    const part = this.#partAround(move.binds);
    if (!part) return move;
    const own = new Set(variablesOf(part));
    const isCorrelated = move.settles.some((condition) => !part.conditions.includes(condition));
    if (!start.scans && (isCorrelated || move.settles.length === 0)) return move;

    const build = planMatch(part, [...own], 1, this.#context);
    const keys = this.#joinKeys(own, part.conditions);
    if (keys.length === 0 && build.rows > LARGEST_PRODUCT) return move;
    return {
      operations: () => [{ kind: 'hashJoin', build: build.plan, keys }],
      binds: [...own],
      arcs: part.arcs,
      settles: part.conditions,
      rows: build.rows,
      cost: 1 + build.cost / this.#match.rows,
      joins: true,
    };
  }

  /** All that is connected with some variables, if it depends on nothing else. */
  #partAround(seeds: readonly Variable[]): QueryGraph | undefined {
    const { pending } = this.#match;
    const own = new Set(seeds);
    const arcs = new Set<Arc>();
    for (const variable of own) {
      for (const arc of this.#match.arcs) {
        if (arc.left !== variable && arc.right !== variable) continue;
        arcs.add(arc);
        for (const other of [arc.left, arc.right, ...arc.binds]) own.add(other);
      }
    }
    const isShared = (arc: Arc): boolean => !arcs.has(arc) && arc.binds.some((variable) => own.has(variable));
    if ([...own].some((variable) => !pending.has(variable)) || [...this.#match.arcs].some(isShared))
      return undefined;
    if ([...arcs].some(({ needs }) => needs.size > 0)) return undefined;

    const isLocal = (condition: Condition): boolean =>
      this.#match.conditions.has(condition) && !condition.isVolatile && isWithin(condition.expression, own);
    const conditions = new Set(
      [...own].flatMap((variable) => this.#context.estimates.conditionsOf(variable)).filter(isLocal),
    );
    return {
      vertices: this.#graph.vertices.filter((vertex) => own.has(vertex)),
      arcs: [...arcs],
      conditions: this.#graph.conditions.filter((condition) => conditions.has(condition)),
      paths: [],
    };
  }

  /** The equalities between a part and what is bound. They are tested again after the join. */
  #joinKeys(
    own: ReadonlySet<Variable>,
    local: readonly Condition[],
  ): { probe: Expression; build: Expression }[] {
    const { pending, conditions } = this.#match;
    const isBound = (variable: Variable): boolean =>
      !pending.has(variable) && !this.#graph.paths.some((path) => path.variable === variable);
    return [...new Set([...own].flatMap((variable) => this.#context.estimates.conditionsOf(variable)))]
      .filter((condition) => conditions.has(condition) && !condition.isVolatile && !local.includes(condition))
      .flatMap(({ expression }) => comparisonsIn(expression))
      .filter(
        ({ subject, operator, value }) =>
          operator === '=' && isWithin(subject, own) && [...variablesIn(value)].every(isBound),
      )
      .map(({ subject, value }) => ({ build: subject, probe: value }));
  }
}

function isWithin(expression: Expression, variables: ReadonlySet<Variable>): boolean {
  return [...freeVariables(expression)].every((variable) => variables.has(variable));
}

/** The first few items that pass, so that planning a huge pattern does not take cubic time. */
function first<T>(items: Iterable<T>, test: (item: T) => boolean = () => true): T[] {
  const found: T[] = [];
  for (const item of items) {
    if (test(item) && found.push(item) === LARGE_PATTERN) break;
  }
  return found;
}
