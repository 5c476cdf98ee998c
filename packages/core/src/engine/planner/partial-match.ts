import type { Variable } from '../ir/expression.js';
import type { EdgeLink } from '../ir/pattern.js';
import type { Binding } from '../ir/step.js';
import type { Estimates } from './estimates.js';
import type { Move } from './moves.js';
import type { Operation } from './operation.js';
import type { Arc, Condition, QueryGraph } from './query-graph.js';
import type { PlanContext } from './statistics.js';

/** Testing a condition with a subquery costs as much as passing on this many rows. */
const SUBQUERY_COST = 20;

/** A plan for a query graph while it grows: what it has matched, and what that costs. */
export class PartialMatch {
  readonly operations: Operation[] = [];
  readonly pending: Set<Variable>;
  /** The arcs and conditions that are yet to be matched and tested. */
  readonly arcs: Set<Arc>;
  readonly conditions: Set<Condition>;
  rows: number;
  cost = 0;
  readonly #paths: Set<Binding>;
  readonly #matched: Arc[] = [];
  readonly #estimates: Estimates;
  readonly #context: PlanContext;

  constructor(
    graph: QueryGraph,
    pending: Iterable<Variable>,
    rows: number,
    estimates: Estimates,
    context: PlanContext,
  ) {
    this.pending = new Set(pending);
    this.arcs = new Set(graph.arcs);
    this.conditions = new Set(graph.conditions);
    this.rows = rows;
    this.#paths = new Set(graph.paths);
    this.#estimates = estimates;
    this.#context = context;
    this.#test(graph.conditions.filter((condition) => this.#isReady(condition, [])));
  }

  get isComplete(): boolean {
    return this.pending.size === 0 && this.arcs.size === 0;
  }

  /** The rows that there would be for each of the present ones, after a move and the tests that it allows. */
  growth(move: Move): number {
    return this.#readyAfter(move).reduce(
      (rows, condition) => rows * this.#selectivityAfter(move, condition),
      move.rows,
    );
  }

  take(move: Move): void {
    const ready = this.#readyAfter(move);
    this.cost += this.rows * move.cost;
    this.rows *= move.rows;
    for (const operation of move.operations()) this.#add(operation);
    for (const variable of move.binds) this.pending.delete(variable);
    for (const condition of move.settles) this.conditions.delete(condition);
    for (const arc of move.arcs) this.arcs.delete(arc);
    this.#test(ready, move);
    move.arcs.forEach((arc) => this.#keepEdgesApart(arc, move));
  }

  /** Tests what is left, and makes the named paths. */
  finish(): void {
    this.#test([...this.conditions]);
    if (this.#paths.size > 0) this.#add({ kind: 'project', items: [...this.#paths] });
  }

  #readyAfter({ binds, settles }: Move): Condition[] {
    const candidates = new Set(binds.flatMap((variable) => this.#estimates.conditionsOf(variable)));
    return [...candidates].filter(
      (condition) => !settles.includes(condition) && this.#isReady(condition, binds),
    );
  }

  #isReady(condition: Condition, binds: readonly Variable[]): boolean {
    if (!this.conditions.has(condition) || condition.isVolatile || !this.#context.uses('early filters'))
      return false;
    for (const variable of condition.needs) {
      if (this.pending.has(variable) && !binds.includes(variable)) return false;
    }
    return true;
  }

  /** A seek by id leaves its condition to be tested, though nearly all that it finds will pass. */
  #selectivityAfter(move: Move | undefined, condition: Condition): number {
    return move?.start && !move.start.scans && move.settles.length === 0
      ? 1
      : this.#estimates.selectivity(condition);
  }

  /** Conditions keep their written order, as one may guard the next; but subqueries go last. */
  #test(ready: readonly Condition[], move?: Move): void {
    if (ready.length === 0) return;
    const wanted = new Set(ready);
    const inOrder =
      ready.length === 1 ? ready : [...this.conditions].filter((condition) => wanted.has(condition));
    for (const condition of inOrder.toSorted((a, b) => Number(a.hasSubquery) - Number(b.hasSubquery))) {
      const paths = [...this.#paths].filter(({ variable }) => condition.needs.has(variable));
      for (const path of paths) this.#paths.delete(path);
      if (paths.length > 0) this.#add({ kind: 'project', items: paths });

      this.conditions.delete(condition);
      this.cost += this.rows * (condition.hasSubquery ? SUBQUERY_COST : 1);
      this.rows *= this.#selectivityAfter(move, condition);
      this.#add({ kind: 'filter', condition: condition.expression });
    }
  }

  #keepEdgesApart(arc: Arc, move: Move): void {
    if (arc.kind === 'selector' || !arc.group) return;
    const isOwnAffair = (other: Arc): boolean => move.joins === true && move.arcs.includes(other);
    const others = this.#matched.flatMap((other) =>
      other.kind !== 'selector' &&
      other.group === arc.group &&
      !isOwnAffair(other) &&
      this.#mayShareEdge(arc, other)
        ? [other.link.variable]
        : [],
    );
    if (others.length > 0) this.#add({ kind: 'differentEdges', variable: arc.link.variable, others });
    this.#matched.push(arc);
  }

  #mayShareEdge(a: Arc, b: Arc): boolean {
    const [first, second] = [a, b].map((arc) => this.#labelsOf(arc));
    return (
      !first ||
      !second ||
      !this.#context.uses('disjoint labels') ||
      first.some((label) => second.includes(label))
    );
  }

  /** The stored labels that an arc's edges may have; `undefined` for any. */
  #labelsOf(arc: Arc): string[] | undefined {
    if (arc.kind === 'selector') return undefined;
    const links: readonly EdgeLink[] = arc.kind === 'edge' ? [arc.link] : arc.link.body.links;
    if (links.some(({ labels }) => !labels)) return undefined;
    return links
      .flatMap(({ labels = [] }) => labels)
      .flatMap((label) => this.#context.catalog.family('edge', label));
  }

  #add(operation: Operation): void {
    this.operations.push({ ...operation, rows: this.rows });
  }
}
