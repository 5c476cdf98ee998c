import type { EngineHost, Host } from '../engine/host.js';
import { invalidArgument } from '../errors/errors.js';
import type { Lifetime } from '../transactions/lifetime.js';
import type { OpenStore } from '../transactions/open-store.js';
import type { QueryScope, ExecutionScope } from '../transactions/scope.js';
import { describeInput } from '../values/from-js.js';
import type { ReadableGraph } from './readable-graph.js';

/** What stands behind a graph, a transaction or a snapshot. All but the scope is shared among them. */
export interface Context<S extends ExecutionScope = ExecutionScope> extends EngineHost {
  readonly scope: S & QueryScope & { readonly lifetime: Lifetime; close(): Promise<void> };
  readonly openStore: OpenStore;
}

/** The key under which a graph, a transaction or a snapshot holds its context. */
export const CONTEXT: unique symbol = Symbol.for('edgewise.context');

/**
 * The inside of a graph, a transaction or a snapshot, for a plug-in.
 * @experimental
 */
export function hostOf(graph: ReadableGraph): Host {
  const context = (graph as ReadableGraph | undefined)?.[CONTEXT];
  if (context) return context;
  const hint = graph instanceof Promise ? '. Is an await missing?' : '';
  throw invalidArgument(`Expected a graph, a transaction or a snapshot, not ${describeInput(graph)}${hint}`);
}
