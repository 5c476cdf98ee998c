import type { ElementKind } from '../../storage/contract.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { EdgeLink, RepeatLink } from '../ir/pattern.js';
import { comparisonsIn, isIdentityOf, keyOf, labelOf } from './expressions.js';
import type { Condition, QueryGraph } from './query-graph.js';
import type { PlanContext, Statistics } from './statistics.js';

// No statistics are kept on values, so these selectivities are guesses.
export const EQUAL = 0.01;
export const RANGE = 0.3;
const UNEQUAL = 0.95;
const OTHER = 0.5;

/** How many items a list is taken to have if it is not written out, and if the query itself has gathered it. */
const LIST_LENGTH = 10;
const GATHERED_LENGTH = 100;

/** Longer walks than this add nothing to an estimate that is already large. */
const LONGEST_ESTIMATED = 6;

/** Guesses how many rows the parts of a query graph give, from the kept counts. */
export class Estimates {
  readonly #statistics: Statistics;
  readonly #context: PlanContext;
  readonly #conditionsOf = new Map<Variable, Condition[]>();
  readonly #labelsOf = new Map<Variable, string[]>();
  readonly #selectivities = new Map<Condition, number>();

  constructor(graph: QueryGraph, context: PlanContext) {
    this.#statistics = context.statistics;
    this.#context = context;
    for (const condition of graph.conditions) {
      for (const variable of condition.needs) {
        append(this.#conditionsOf, variable, condition);
        const label = variable.kind === 'vertex' ? labelOf(condition.expression, variable) : undefined;
        if (label !== undefined) append(this.#labelsOf, variable, label);
      }
    }
    for (const arc of graph.arcs) {
      if (arc.kind === 'edge' && arc.link.labels?.length === 1)
        append(this.#labelsOf, arc.link.variable, arc.link.labels[0]);
    }
  }

  conditionsOf(variable: Variable): readonly Condition[] {
    return this.#conditionsOf.get(variable) ?? [];
  }

  /** The labels that an element is known to have. */
  labelsOf(variable: Variable): readonly string[] {
    return this.#labelsOf.get(variable) ?? [];
  }

  /** How many elements a variable could hold, by its labels. */
  population(variable: Variable): number {
    if (variable.kind === 'vertex') return this.#statistics.population(variable);
    return this.#statistics.count('edge', this.labelsOf(variable).at(0));
  }

  /** How many edges lead on from a vertex; if `to` is given, to vertices with its labels. */
  degree(from: Variable, link: EdgeLink, to?: Variable): number {
    return this.#statistics.edges(from, link, to) / this.population(from);
  }

  /** How many walks lead on from a vertex. `links` are those of the body, as they are walked. */
  walks(from: Variable, { min, max, where }: RepeatLink, links: readonly EdgeLink[]): number {
    const once = links.reduce((product, link) => product * this.degree(from, link), OTHER ** where.length);
    // In a hierarchy, a vertex with many edges leads to vertices with few.
    const onward = links.length === 1 ? this.#statistics.onwardDegree(from, links[0]) : undefined;
    const again = onward === undefined ? once : onward * OTHER ** where.length;
    let total = 0;
    for (let times = Math.min(min, LONGEST_ESTIMATED); times <= Math.min(max, LONGEST_ESTIMATED); times++) {
      total += times === 0 ? 1 : once * again ** (times - 1);
    }
    return Math.max(total, 1e-3);
  }

  /** The chance that an edge which is followed ends at one given vertex. */
  chanceOf(vertex: Variable): number {
    return 1 / this.population(vertex);
  }

  /** The fraction of rows that pass a condition. */
  selectivity(condition: Condition): number {
    let selectivity = this.#selectivities.get(condition);
    if (selectivity === undefined)
      this.#selectivities.set(condition, (selectivity = this.#selectivityOf(condition.expression)));
    return selectivity;
  }

  #selectivityOf(expression: Expression): number {
    // Labels are allowed for in the degrees that lead to a vertex.
    if (expression.kind === 'hasLabels' && expression.test.kind === 'label') return 1;
    if (expression.kind === 'unary' && expression.operator === 'NOT')
      return 1 - Math.min(OTHER, this.#selectivityOf(expression.operand));
    const selectivities = comparisonsIn(expression).map(({ subject, operator, value }) => {
      if (operator === '<>') return UNEQUAL;
      if (operator !== '=' && operator !== 'IN') return RANGE;
      return Math.min(
        OTHER,
        this.#selectivityOfOneValue(subject) * (operator === 'IN' ? lengthOf(value) : 1),
      );
    });
    return selectivities.length > 0 ? Math.min(...selectivities) : OTHER;
  }

  #selectivityOfOneValue(subject: Expression): number {
    const owner =
      subject.kind === 'property' ? subject.subject : subject.kind === 'call' ? subject.args[0] : subject;
    if (owner?.kind !== 'variable' || owner.variable.kind === 'value') return EQUAL;
    const { variable } = owner;
    const key = keyOf(subject, variable);
    const identifies =
      key === undefined
        ? isIdentityOf(subject, variable)
        : this.labelsOf(variable)
            .flatMap((label) => this.#context.catalog.propertyIndexes(kindOf(variable), label))
            .some(({ unique, keys }) => unique && keys.length === 1 && keys[0] === key);
    return identifies ? 1 / this.population(variable) : EQUAL;
  }
}

export function kindOf(variable: Variable): ElementKind {
  return variable.kind === 'edge' ? 'edge' : 'vertex';
}

export function lengthOf(list: Expression): number {
  if (list.kind === 'list') return list.items.length;
  if (list.kind === 'variable') return GATHERED_LENGTH;
  return list.kind === 'literal' && Array.isArray(list.value) ? list.value.length : LIST_LENGTH;
}

function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}
