import type { Liveness } from '../execution/batch.js';
import { boundedBy } from '../execution/bounded.js';
import type { Compiler, Evaluator, SubqueryPlan } from '../execution/compiler.js';
import { type PhysicalOperator, Pipeline } from '../execution/pipeline.js';
import { compileExpression } from '../expressions/expression.js';
import type { Expression, Variable } from '../ir/expression.js';
import { contains, isLoop, isSubquery, type Subquery, variablesIn } from '../ir/visit.js';
import { COMPLEX } from '../lazy-modules.js';
import type { Operation, Plan } from '../planner/operation.js';
import { differentEdges, edgeEnds, expand, expandInto } from './expand.js';
import type { OperatorFactory } from './operator.js';
import { distinct, filter, project, slice } from './rows.js';
import { scan, seekId, storedCount } from './scan.js';
import { seekIndex } from './seek-index.js';

const SIMPLE_OPERATORS = {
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

function isSimple(kind: string): kind is keyof typeof SIMPLE_OPERATORS {
  return kind in SIMPLE_OPERATORS;
}

/** Whether {@link COMPLEX} must be loaded before a plan is compiled. */
export function isComplex(plan: Plan): boolean {
  return (
    !plan.every(({ kind }) => isSimple(kind)) || contains(plan, (node) => isSubquery(node) || isLoop(node))
  );
}

function operatorFor(kind: Operation['kind']): OperatorFactory<Operation['kind']> {
  const factory = isSimple(kind) ? SIMPLE_OPERATORS[kind] : COMPLEX.loaded.COMPLEX_OPERATORS[kind];
  return factory as OperatorFactory<Operation['kind']>;
}

/** The kinds of expression, and of update, that may read the properties of an element. */
const READING: ReadonlySet<unknown> = new Set([
  'property',
  'properties',
  'subscript',
  'mapProjection',
  'call',
]);

function mayReadRecords(node: { readonly kind?: unknown }): boolean {
  return READING.has(node.kind);
}

function boundedOperator(operator: PhysicalOperator, operation: Operation): PhysicalOperator {
  const variables = [...variablesIn(operation)];
  return (run, emit, argument) => {
    const { push, end } = operator(run, emit, argument);
    return { push: boundedBy(run, variables, push), end };
  };
}

export class PlanCompiler implements Compiler {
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
      const operator = operatorFor(operation.kind)(
        operation,
        this,
        (variable) => (lastUse.get(variable) ?? -1) > position || isLive(variable),
      );
      return contains(operation, mayReadRecords) ? boundedOperator(operator, operation) : operator;
    });
    return new Pipeline(plan, operators);
  }
}
