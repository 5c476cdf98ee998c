import type { Liveness } from '../execution/batch.js';
import type { Compiler } from '../execution/compiler.js';
import type { PhysicalOperator } from '../execution/pipeline.js';
import type { Operation, OperationOf } from '../planner/operation.js';

/**
 * Makes an operation ready to run.
 * @param isLive - What later operations use of the rows that it gives.
 */
export type OperatorFactory<Kind extends Operation['kind']> = (
  operation: OperationOf<Kind>,
  compiler: Compiler,
  isLive: Liveness,
) => PhysicalOperator;
