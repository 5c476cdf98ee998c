import type { Rewrite } from '../src/engine/planner/rewrite-names.js';
import { runQuery } from '../src/engine/queries.js';
import { StatementCompiler } from '../src/engine/statement-compiler.js';
import { CONTEXT } from '../src/graph/context.js';
import type { ReadableGraph } from '../src/graph/readable-graph.js';
import { requestOf } from '../src/graph/request.js';

/** Queries a graph with some optimisations switched off. */
export function without(rewrites: readonly Rewrite[], graph: ReadableGraph): Pick<ReadableGraph, 'query'> {
  const context = graph[CONTEXT];
  const compiler = new StatementCompiler(context.registry, context.settings.limits, rewrites);
  return {
    query: async (text, params, options) =>
      runQuery({ ...context, compiler }, requestOf(text, params, options)),
  };
}
