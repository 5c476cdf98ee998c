import type { Binding, Step } from '../../../engine/ir/step.js';
import { isUpdate } from '../syntax/clauses.js';
import type { Clause, ClauseOf } from '../syntax/tree.js';
import { bindCondition, bindExpression } from './expressions.js';
import { bindMatch } from './match.js';
import { bindProcedure, findProcedure } from './procedures.js';
import {
  addProject,
  bindPage,
  bindProjection,
  bindWith,
  type ResultColumn,
  variableFor,
} from './projection.js';
import type { VariableScope } from './scope.js';
import { bindCallSubquery } from './subqueries.js';
import { ANY, itemOf, mustBe } from './types.js';
import { bindCreate, bindDelete, bindMerge, bindUpdate } from './writes.js';

/** The clauses that are being bound: each may change the scope, add steps, and give the columns. */
interface Run {
  scope: VariableScope;
  readonly steps: Step[];
  columns: readonly ResultColumn[];
}

type ClauseBinders = { readonly [Kind in Clause['kind']]: (run: Run, clause: ClauseOf<Kind>) => unknown };

const CLAUSES: ClauseBinders = {
  match: ({ scope, steps }, clause) => bindMatch(scope, clause, steps),
  unwind: ({ scope, steps }, clause) => steps.push(bindUnwind(scope, clause)),
  let: bindLet,
  filter: ({ scope, steps }, { condition }) =>
    steps.push({ kind: 'filter', condition: bindCondition(scope, condition, 'FILTER') }),
  page: ({ scope, steps }, { page }) => bindPage(() => scope, page, steps),
  with: (run, { projection }) => (run.scope = bindWith(run.scope, projection, run.steps)),
  return: bindReturn,
  finish: () => undefined,
  subquery: ({ scope, steps }, clause) => steps.push(bindCallSubquery(scope, clause)),
  procedure: ({ scope, steps }, clause) => bindProcedure(scope, clause, steps, false),
  create: ({ scope, steps }, clause) => bindCreate(scope, clause, steps),
  merge: ({ scope, steps }, clause) => bindMerge(scope, clause, steps),
  update: ({ scope, steps }, { updates }) =>
    steps.push({ kind: 'update', updates: updates.map((update) => bindUpdate(scope, update)) }),
  delete: ({ scope, steps }, clause) => steps.push(bindDelete(scope, clause)),
  foreach: bindForeach,
  schema: ({ scope, steps }, clause) =>
    steps.push({
      ...clause,
      operands: clause.operands.map(({ field, value }) => ({ field, value: bindExpression(scope, value) })),
    }),
};

/** Adds the steps of the clauses to `steps`, and gives the columns that they return, if any. */
export function bindClauses(
  scope: VariableScope,
  clauses: readonly Clause[],
  steps: Step[],
): readonly ResultColumn[] {
  const run: Run = { scope, steps, columns: [] };
  for (const clause of clauses) {
    if (isUpdate(clause)) scope.binder.requireWritable(clause);
    bindClause(run, clause.kind, clause);
  }
  const last = clauses[clauses.length - 1];
  if (scope.binder.readOnlyDepth > 0 || mayEndQuery(run, last)) return run.columns;
  throw scope.binder.error(
    'A query cannot end with this clause. Add a RETURN, or a clause that writes',
    last,
  );
}

function bindClause<Kind extends Clause['kind']>(run: Run, kind: Kind, clause: ClauseOf<Kind>): void {
  CLAUSES[kind](run, clause);
}

function mayEndQuery({ scope, steps }: Run, clause: Clause): boolean {
  if (clause.kind === 'procedure') {
    const { writes = false, outputs } = findProcedure(scope, clause.procedure);
    return !clause.yields && (writes || outputs.length === 0);
  }
  const step = steps.at(-1);
  if (clause.kind === 'subquery') return step?.kind === 'subquery' && step.results.length === 0;
  return ['return', 'finish', 'schema'].includes(clause.kind) || isUpdate(clause);
}

function bindUnwind(scope: VariableScope, clause: ClauseOf<'unwind'>): Step {
  const list = bindExpression(scope, clause.list);
  const type = mustBe(list.type, ['list']) ? itemOf(list.type) : ANY;
  return { kind: 'unwind', list, variable: scope.declare(clause.variable, type) };
}

function bindLet({ scope, steps }: Run, clause: ClauseOf<'let'>): void {
  for (const { variable, value } of clause.bindings) {
    const bindings: Binding[] = [];
    scope.requireNew(variable);
    scope.bind(variable.name, variableFor(scope, bindExpression(scope, value), bindings, variable.name));
    addProject(bindings, steps);
  }
}

function bindReturn(run: Run, { projection }: ClauseOf<'return'>): void {
  const { binder } = run.scope;
  run.columns = bindProjection(run.scope, projection, run.steps);
  if (run.columns.length > 0 || binder.readOnlyDepth > 0) return;
  throw binder.error('RETURN * needs at least one variable', projection);
}

function bindForeach({ scope, steps }: Run, clause: ClauseOf<'foreach'>): void {
  const list = bindExpression(scope, clause.list);
  const inner = scope.subquery();
  const body: Step[] = [{ kind: 'unwind', list, variable: inner.shadow(clause.variable, itemOf(list.type)) }];
  bindClauses(inner, clause.body, body);
  steps.push({ kind: 'subquery', optional: false, steps: body, results: [] });
}
