import type { QueryScope, ExecutionScope } from '../transactions/scope.js';
import type { IntegerMode } from '../values/from-js.js';
import type { Limits } from './limits.js';
import type { Registry } from './registry.js';
import type { StatementCompiler } from './statement-compiler.js';

/**
 * What plug-ins get of a graph, a transaction or a snapshot.
 * @experimental
 */
export interface Host {
  /** Runs their reads and writes. */
  readonly scope: ExecutionScope;
  /** How the graph was opened. */
  readonly settings: {
    readonly integers: IntegerMode;
    readonly limits: Limits;
    readonly nestedProperties: boolean;
    readonly readOnly: boolean;
  };
  /** The functions, procedures and plug-ins. It is one object for a graph and all its transactions and snapshots. */
  readonly registry: Registry;
}

/** What the languages get. */
export interface EngineHost extends Host {
  readonly scope: QueryScope;
  readonly compiler: StatementCompiler;
}
