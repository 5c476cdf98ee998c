import { invalidArgument } from '../errors/errors.js';
import type { CypherEngine } from '../query/engine.js';
import type { Host } from '../query/host.js';
import type { HoldingScope, Scope } from '../schema/scope.js';
import { describeInput } from '../values/from-js.js';
import type { Connection } from './connection.js';
import type { Lifetime } from './lifetime.js';
import type { ReadableGraph } from './readable-graph.js';

/** What stands behind a graph, a transaction or a snapshot. All but the scope is shared among them. */
export interface Context<S extends Scope = Scope> extends Host {
  readonly scope: S & HoldingScope & { readonly lifetime: Lifetime; close(): Promise<void> };
  readonly connection: Connection;
  readonly cypher: CypherEngine;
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
