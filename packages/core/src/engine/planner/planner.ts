import { hiddenVariable, type SubqueryPlan } from '../execution/compiler.js';
import { COUNT } from '../functions/aggregates.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { PathPattern } from '../ir/pattern.js';
import type { Step, StepOf } from '../ir/step.js';
import { isVolatile, type Subquery, writes } from '../ir/visit.js';
import { lengthOf } from './estimates.js';
import { isNotNull } from './expressions.js';
import { planMatch, variablesOf } from './match-planner.js';
import { isRowwise, type Operation, type Plan } from './operation.js';
import { type Constraint, queryGraphOf } from './query-graph.js';
import { rewrite } from './rewrites/rewrite.js';
import type { PlanContext } from './statistics.js';

/** How many MATCH clauses and filters are planned as one pattern at most. */
const MOST_JOINED = 16;

/** How many rows a subquery in an expression is taken to be run for. */
const SUBQUERY_ROWS = 100;

const BARRIER: Operation = { kind: 'barrier' };

/** Turns the steps of one statement into plans. */
export class Planner {
  readonly #context: PlanContext;
  /** Variables are declared once, so one set serves all scopes. */
  readonly #bound = new Set<Variable>();
  /** The same, in order. */
  readonly #declared: Variable[] = [];
  /** Those of them that cannot be null. */
  readonly #present = new Set<Variable>();
  readonly #subqueries = new Map<Subquery, SubqueryPlan>();

  constructor(context: PlanContext) {
    this.#context = context;
  }

  /** @param isRead - Whether anybody looks at the rows that the plan gives. */
  plan(steps: readonly Step[], rows = 1, isRead = true): Plan {
    return rewrite(this.#operations(steps, rows, isRead), this.#context);
  }

  /** To be called once the plan around the subquery has been made, when all that it may use is bound. */
  subquery(expression: Subquery): SubqueryPlan {
    let planned = this.#subqueries.get(expression);
    if (!planned) this.#subqueries.set(expression, (planned = this.#planSubquery(expression)));
    return planned;
  }

  /** The rewrites see what a subquery is for by a last operation that says so, which is then taken off. */
  #planSubquery({ kind, steps }: Subquery): SubqueryPlan {
    if (kind === 'collect') return { plan: this.plan(steps, SUBQUERY_ROWS) };
    const count = { variable: hiddenVariable('count'), callee: COUNT, args: [], distinct: false, offset: 0 };
    const purpose: Step =
      kind === 'exists'
        ? { kind: 'distinct', keys: [] }
        : { kind: 'aggregate', keys: [], aggregates: [count] };
    const plan = this.plan([...steps, purpose], SUBQUERY_ROWS);
    const last = plan[plan.length - 1];
    const weight: Expression | undefined =
      last.kind === 'aggregate' ? last.aggregates[0].args.at(0) : undefined;
    return { plan: plan.slice(0, -1), weight: weight?.kind === 'variable' ? weight.variable : undefined };
  }

  #operations(steps: readonly Step[], inputRows: number, isRead: boolean): Operation[] {
    const plan: Operation[] = [];
    let rows = inputRows;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      const joined = this.#joinedAt(steps, i);
      const isWrite = joined.length === 0 && writes([step]);
      if (isWrite && plan.length > 0 && plan[plan.length - 1].kind !== 'barrier')
        plan.push({ ...BARRIER, rows });
      for (const operation of joined.length > 0 ? this.#match(joined, rows) : this.#step(step, rows)) {
        rows = operation.rows ?? rows;
        plan.push({ ...operation, rows });
      }
      i += Math.max(0, joined.length - 1);
      if (isWrite && (isRead || i < steps.length - 1)) plan.push({ ...BARRIER, rows });
    }
    return plan;
  }

  /** The steps from a position on that make up one pattern; none unless a MATCH is there. */
  #joinedAt(steps: readonly Step[], start: number): Constraint[] {
    const joined: Constraint[] = [];
    for (const step of steps.slice(start, start + (this.#context.uses('joined matches') ? MOST_JOINED : 1))) {
      const joins = step.kind === 'match' ? !step.optional : step.kind === 'filter' && joined.length > 0;
      // How often a volatile condition is tested can be seen, so it stays in its place.
      if (!joins || (joined.length > 0 && isVolatile(joined[joined.length - 1]))) break;
      joined.push(step as Constraint);
    }
    return joined;
  }

  #match(steps: readonly Constraint[], rows: number): Plan {
    const graph = queryGraphOf(steps, this.#context);
    const variables = new Set(variablesOf(graph));
    const pending = [...variables].filter((variable) => !this.#bound.has(variable));
    const nullable = [...variables].filter(
      (variable) => this.#bound.has(variable) && !this.#present.has(variable),
    );
    this.#declare(pending, true);
    for (const step of steps)
      if (step.kind === 'match') this.#declare(step.paths.flatMap(bodyVariablesOf), true);
    return [
      ...nullable.map((variable): Operation => ({ kind: 'filter', condition: isNotNull(variable) })),
      ...planMatch(graph, pending, rows, this.#context).plan,
    ];
  }

  #step(step: Step, rows: number): Plan {
    switch (step.kind) {
      case 'match':
        return [this.#optional([{ ...step, optional: false }], rows)];
      case 'subquery':
        return this.#subqueryStep(step, rows);
      case 'union': {
        const branches = step.branches.map(({ steps, results }) => ({ plan: this.plan(steps), results }));
        this.#declare(step.variables, false);
        const each = branches.reduce((sum, { plan }) => sum + rowsOf(plan, 1), 0);
        return [{ kind: 'union', branches, variables: step.variables, rows: rows * each }];
      }
      case 'merge':
        return [this.#merge(step)];
      case 'create':
        this.#declare(variablesDeclaredBy(step.elements), true);
        return [step];
      case 'project':
        this.#declare(variablesDeclaredBy(step.items), false);
        return [step];
      case 'procedure':
        this.#declare(variablesDeclaredBy(step.yields), false);
        return [{ ...step, rows: rows * SUBQUERY_ROWS }];
      case 'unwind':
        return [{ ...step, rows: rows * lengthOf(step.list) }];
      case 'aggregate':
        return [{ ...step, rows: step.keys.length === 0 ? 1 : Math.min(rows, Math.max(2, Math.sqrt(rows))) }];
      case 'slice': {
        const limit =
          step.limit?.kind === 'literal' && typeof step.limit.value === 'number' ? step.limit.value : rows;
        return [{ ...step, rows: Math.min(rows, limit) }];
      }
      case 'filter':
      case 'distinct':
      case 'sort':
      case 'update':
      case 'delete':
      case 'schema':
        return [step];
    }
  }

  #optional(steps: readonly Step[], rows: number): Operation {
    const known = this.#declared.length;
    const plan = this.plan(steps, rows);
    for (const variable of this.#declared.slice(known)) this.#present.delete(variable);
    return { kind: 'apply', plan, join: 'optional', rows: Math.max(rows, rowsOf(plan, rows)) };
  }

  #subqueryStep({ steps, optional, results }: StepOf<'subquery'>, rows: number): Plan {
    if (results.length === 0) return [{ kind: 'apply', plan: this.plan(steps, 1, false), join: 'unit' }];
    if (optional) return [this.#optional(steps, rows)];
    const plan = this.plan(steps, rows);
    return isRowwise(plan) && !writes(steps)
      ? plan
      : [{ kind: 'apply', plan, join: 'inner', rows: Math.max(rows, rowsOf(plan, rows)) }];
  }

  #merge({ path, elements, named, onCreate, onMatch }: StepOf<'merge'>): Operation {
    const naming: Plan = named ? this.#step({ kind: 'project', items: [named] }, 1) : [];
    const updating = (updates: StepOf<'merge'>['onMatch']): Plan =>
      updates.length > 0 ? [...naming, { kind: 'update', updates }] : naming;
    return {
      kind: 'merge',
      match: this.#match([{ kind: 'match', optional: false, paths: [path], where: [] }], 1),
      onMatch: updating(onMatch),
      onMissing: [{ kind: 'create', elements, forMerge: true }, ...updating(onCreate)],
    };
  }

  #declare(variables: readonly Variable[], arePresent: boolean): void {
    for (const variable of variables) {
      if (!this.#bound.has(variable)) this.#declared.push(variable);
      this.#bound.add(variable);
      if (arePresent) this.#present.add(variable);
    }
  }
}

function variablesDeclaredBy(parts: readonly { readonly variable: Variable }[]): Variable[] {
  return parts.map(({ variable }) => variable);
}

/** The variables inside repeats, which subqueries in their conditions may use. */
function bodyVariablesOf({ links }: PathPattern): Variable[] {
  return links.flatMap((link) =>
    link.kind === 'repeat' ? [...link.body.vertices, ...variablesDeclaredBy(link.body.links)] : [],
  );
}

function rowsOf(plan: Plan, otherwise: number): number {
  return plan.at(-1)?.rows ?? otherwise;
}
