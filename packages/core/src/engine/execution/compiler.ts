import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { ValueColumn } from '../functions/definition.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { Subquery } from '../ir/visit.js';
import type { Plan } from '../planner/operation.js';
import type { Batch, Liveness } from './batch.js';
import type { Pipeline } from './pipeline.js';
import type { Run } from './run.js';

/** Gives an expression's value for each row of a batch. The column may be shared, and must not be changed. */
export type Evaluator = (batch: Batch, run: Run) => MaybePromise<ValueColumn>;

/** The plan of a subquery in an expression. */
export interface SubqueryPlan {
  readonly plan: Plan;
  /** If it is there, each row stands for as many as this says. */
  readonly weight?: Variable;
}

/** Makes the parts of one statement ready to run. Expressions and operators hold each other, and meet here. */
export interface Compiler {
  expression(expression: Expression): Evaluator;
  /** @param isLive - What is used of the rows that the plan gives. */
  pipeline(plan: Plan, isLive: Liveness): Pipeline;
  subquery(expression: Subquery): SubqueryPlan;
}

/** A variable that no query can name. */
export function hiddenVariable(name: string, kind: Variable['kind'] = 'value'): Variable {
  return { slot: -1, name, kind };
}
