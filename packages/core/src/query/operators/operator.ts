import type { Operation, OperationOf } from '../plan/operation.js';
import type { Liveness } from '../run/batch.js';
import type { Compiler } from '../run/compiler.js';
import type { Operator } from '../run/pipeline.js';

/**
 * Makes an operation ready to run.
 * @param isLive - What later operations use of the rows that it gives.
 */
export type OperatorFactory<Kind extends Operation['kind']> = (
  operation: OperationOf<Kind>,
  compiler: Compiler,
  isLive: Liveness,
) => Operator;
