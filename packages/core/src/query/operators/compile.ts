import type { Expression, Variable } from '../checked/expression.js';
import { type Subquery, variablesIn } from '../checked/visit.js';
import { compileExpression } from '../evaluate/expression.js';
import type { Operation, Plan } from '../plan/operation.js';
import type { Liveness } from '../run/batch.js';
import type { Compiler, Evaluator, SubqueryPlan } from '../run/compiler.js';
import { Pipeline } from '../run/pipeline.js';
import { aggregate } from './aggregate.js';
import { degree } from './degree.js';
import { differentEdges, edgeEnds, expand, expandInto } from './expand.js';
import { hashJoin } from './hash-join.js';
import { intersect } from './intersect.js';
import { apply, barrier, merge, union } from './nested.js';
import type { OperatorFactory } from './operator.js';
import { deepen } from './paths/deepen.js';
import { reach } from './paths/reach.js';
import { repeat } from './paths/repeat.js';
import { shortest } from './paths/shortest.js';
import { procedure } from './procedure.js';
import { distinct, filter, project, slice } from './rows.js';
import { scan, seekId, storedCount } from './scan.js';
import { seekIndex } from './seek-index.js';
import { sort } from './sort.js';
import { unwind } from './unwind.js';
import { create } from './writes/create.js';
import { remove } from './writes/delete.js';
import { update } from './writes/update.js';

const OPERATORS: { readonly [Kind in Operation['kind']]: OperatorFactory<Kind> } = {
  scan,
  seekId,
  seekIndex,
  expand,
  expandInto,
  intersect,
  edgeEnds,
  repeat,
  reach,
  shortest,
  deepen,
  hashJoin,
  degree,
  storedCount,
  differentEdges,
  sort,
  barrier,
  apply,
  union,
  merge,
  create,
  update,
  delete: remove,
  unwind,
  filter,
  project,
  aggregate,
  distinct,
  slice,
  procedure,
};

export class StatementCompiler implements Compiler {
  readonly subquery: (expression: Subquery) => SubqueryPlan;

  constructor(planSubquery: (expression: Subquery) => SubqueryPlan) {
    this.subquery = planSubquery;
  }

  expression(expression: Expression): Evaluator {
    return compileExpression(expression, this);
  }

  pipeline(plan: Plan, isLive: Liveness): Pipeline {
    const lastUse = new Map<Variable, number>();
    plan.forEach((operation, position) => {
      for (const variable of variablesIn(operation)) lastUse.set(variable, position);
    });
    const operators = plan.map((operation, position) => {
      const factory = OPERATORS[operation.kind] as OperatorFactory<Operation['kind']>;
      return factory(
        operation,
        this,
        (variable) => (lastUse.get(variable) ?? -1) > position || isLive(variable),
      );
    });
    return new Pipeline(plan, operators);
  }
}
