import type { Liveness } from '../execution/batch.js';
import type { Compiler, Evaluator, SubqueryPlan } from '../execution/compiler.js';
import { Pipeline } from '../execution/pipeline.js';
import { compileExpression } from '../expressions/expression.js';
import type { Expression, Variable } from '../ir/expression.js';
import { type Subquery, variablesIn } from '../ir/visit.js';
import { FURTHER } from '../parts.js';
import type { Operation, Plan } from '../planner/operation.js';
import { differentEdges, edgeEnds, expand, expandInto } from './expand.js';
import type { OperatorFactory } from './operator.js';
import { distinct, filter, project, slice } from './rows.js';
import { scan, seekId, storedCount } from './scan.js';
import { seekIndex } from './seek-index.js';

const BASIC_OPERATORS = {
  scan,
  seekId,
  seekIndex,
  expand,
  expandInto,
  edgeEnds,
  storedCount,
  differentEdges,
  filter,
  project,
  distinct,
  slice,
};

function operatorFor(kind: Operation['kind']): OperatorFactory<Operation['kind']> {
  const isBasic = (name: string): name is keyof typeof BASIC_OPERATORS => name in BASIC_OPERATORS;
  const factory = isBasic(kind) ? BASIC_OPERATORS[kind] : FURTHER.loaded.FURTHER_OPERATORS[kind];
  return factory as OperatorFactory<Operation['kind']>;
}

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
      return operatorFor(operation.kind)(
        operation,
        this,
        (variable) => (lastUse.get(variable) ?? -1) > position || isLive(variable),
      );
    });
    return new Pipeline(plan, operators);
  }
}
