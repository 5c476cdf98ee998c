import type { Binding, Step } from '../../../engine/ir/step.js';
import { isUpdate } from '../syntax/clauses.js';
import type { Clause, ClauseOf } from '../syntax/tree.js';
import { checkCondition, checkExpression } from './expressions.js';
import { checkMatch } from './match.js';
import { checkProcedure, findProcedure } from './procedures.js';
import { addProject, checkPage, checkProjection, checkWith, type Column, hold } from './projection.js';
import type { Scope } from './scope.js';
import { checkCallSubquery } from './subqueries.js';
import { ANY, itemOf, mustBe } from './types.js';
import { checkCreate, checkDelete, checkMerge, checkUpdate } from './writes.js';

/** The clauses that are being checked: each may change the scope, add steps, and give the columns. */
interface Run {
  scope: Scope;
  readonly steps: Step[];
  columns: readonly Column[];
}

type ClauseCheckers = { readonly [Kind in Clause['kind']]: (run: Run, clause: ClauseOf<Kind>) => unknown };

const CLAUSES: ClauseCheckers = {
  match: ({ scope, steps }, clause) => checkMatch(scope, clause, steps),
  unwind: ({ scope, steps }, clause) => steps.push(checkUnwind(scope, clause)),
  let: checkLet,
  filter: ({ scope, steps }, { condition }) =>
    steps.push({ kind: 'filter', condition: checkCondition(scope, condition, 'FILTER') }),
  page: ({ scope, steps }, { page }) => checkPage(() => scope, page, steps),
  with: (run, { projection }) => (run.scope = checkWith(run.scope, projection, run.steps)),
  return: checkReturn,
  finish: () => undefined,
  subquery: ({ scope, steps }, clause) => steps.push(checkCallSubquery(scope, clause)),
  procedure: ({ scope, steps }, clause) => checkProcedure(scope, clause, steps, false),
  create: ({ scope, steps }, clause) => checkCreate(scope, clause, steps),
  merge: ({ scope, steps }, clause) => checkMerge(scope, clause, steps),
  update: ({ scope, steps }, { updates }) =>
    steps.push({ kind: 'update', updates: updates.map((update) => checkUpdate(scope, update)) }),
  delete: ({ scope, steps }, clause) => steps.push(checkDelete(scope, clause)),
  foreach: checkForeach,
};

/** Adds the steps of the clauses to `steps`, and gives the columns that they return, if any. */
export function checkClauses(scope: Scope, clauses: readonly Clause[], steps: Step[]): readonly Column[] {
  const run: Run = { scope, steps, columns: [] };
  for (const clause of clauses) {
    if (isUpdate(clause)) scope.checker.requireWritable(clause);
    checkClause(run, clause.kind, clause);
  }
  const last = clauses[clauses.length - 1];
  if (scope.checker.readOnlyDepth > 0 || mayEndQuery(run, last)) return run.columns;
  throw scope.checker.error(
    'A query cannot end with this clause. Add a RETURN, or a clause that writes',
    last,
  );
}

function checkClause<Kind extends Clause['kind']>(run: Run, kind: Kind, clause: ClauseOf<Kind>): void {
  CLAUSES[kind](run, clause);
}

function mayEndQuery({ scope, steps }: Run, clause: Clause): boolean {
  if (clause.kind === 'procedure') {
    const { writes = false, outputs } = findProcedure(scope, clause.procedure);
    return !clause.yields && (writes || outputs.length === 0);
  }
  const step = steps.at(-1);
  if (clause.kind === 'subquery') return step?.kind === 'subquery' && step.results.length === 0;
  return clause.kind === 'return' || clause.kind === 'finish' || isUpdate(clause);
}

function checkUnwind(scope: Scope, clause: ClauseOf<'unwind'>): Step {
  const list = checkExpression(scope, clause.list);
  const type = mustBe(list.type, ['list']) ? itemOf(list.type) : ANY;
  return { kind: 'unwind', list, variable: scope.declare(clause.variable, type) };
}

function checkLet({ scope, steps }: Run, clause: ClauseOf<'let'>): void {
  for (const { variable, value } of clause.bindings) {
    const bindings: Binding[] = [];
    scope.requireNew(variable);
    scope.bind(variable.name, hold(scope, checkExpression(scope, value), bindings, variable.name));
    addProject(bindings, steps);
  }
}

function checkReturn(run: Run, { projection }: ClauseOf<'return'>): void {
  const { checker } = run.scope;
  run.columns = checkProjection(run.scope, projection, run.steps);
  if (run.columns.length > 0 || checker.readOnlyDepth > 0) return;
  throw checker.error('RETURN * needs at least one variable', projection);
}

function checkForeach({ scope, steps }: Run, clause: ClauseOf<'foreach'>): void {
  const list = checkExpression(scope, clause.list);
  const inner = scope.subquery();
  const body: Step[] = [{ kind: 'unwind', list, variable: inner.shadow(clause.variable, itemOf(list.type)) }];
  checkClauses(inner, clause.body, body);
  steps.push({ kind: 'subquery', optional: false, steps: body, results: [] });
}
