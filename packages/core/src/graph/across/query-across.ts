import { CompileTimer } from '../../engine/compile-timer.js';
import type { ScalarFunction } from '../../engine/functions/definition.js';
import { runQuery } from '../../engine/queries.js';
import { Registry } from '../../engine/registry.js';
import type { Params, QueryOptions, QueryResult } from '../../engine/result.js';
import { StatementCompiler } from '../../engine/statement-compiler.js';
import { invalidArgument, StorageError } from '../../errors/errors.js';
import type { GraphReader } from '../../kernel/reader.js';
import { CYPHER } from '../../languages/cypher/language.js';
import { CYPHER_PLUGIN } from '../../languages/cypher/plugin.js';
import { graphsNamedIn } from '../../languages/cypher/syntax/script.js';
import type { CypherTemplate } from '../../languages/cypher/template.js';
import type { Stoppable } from '../../runtime/cancellation.js';
import { SnapshotScope } from '../../transactions/snapshot-scope.js';
import { Edge, Vertex } from '../../values/elements.js';
import type { EdgeRef, VertexRef } from '../../values/references.js';
import { hostOf } from '../context.js';
import { type GraphOptions, settingsOf } from '../options.js';
import type { ReadableGraph } from '../readable-graph.js';
import { requestOf } from '../request.js';
import { graphOfId, localId } from './side-by-side.js';

/**
 * Graphs that one query may span.
 * @experimental
 */
export interface GraphSet {
  /** Its `limits` and `integers` hold for the query. */
  readonly options: GraphOptions;
  /** The names of all graphs, for a query that has no FROM. */
  list(): Promise<readonly string[]>;
  /** Runs work while some graphs are open. They are given by name, in the order in which they were asked for. */
  with<T>(
    names: readonly string[],
    work: (graphs: ReadonlyMap<string, ReadableGraph>) => Promise<T>,
  ): Promise<T>;
}

/**
 * Runs a query that reads, on one state of each graph that it names after FROM.
 * @experimental
 */
export async function queryAcross(
  graphs: GraphSet,
  text: string | CypherTemplate,
  params?: Params,
  options?: QueryOptions,
): Promise<QueryResult> {
  const settings = { ...settingsOf(graphs.options), readOnly: true };
  const request = requestOf(text, params, options);
  if (request.language !== CYPHER.name && !CYPHER.aliases?.includes(request.language))
    throw invalidArgument('A query across graphs is written in openCypher');
  const timer = new CompileTimer(request.options);
  const named = graphsNamedIn(request.text, settings.limits, timer);
  const remainder = { ...request, options: timer.remainderOf(request.options) };
  const names = named.length > 0 ? named : await graphs.list();

  const run = async (readers: ReadonlyMap<string, GraphReader>): Promise<QueryResult> => {
    const { jointReader } = await import('./joint-reader.js');
    const registry = registryFor(names);
    const scope = new AcrossScope({ reader: await jointReader(readers), close: () => undefined });
    const compiler = new StatementCompiler(registry, settings.limits);
    const result = await runQuery({ scope, settings, registry, compiler }, remainder).finally(() =>
      scope.close(),
    );
    if (names.length > 1) result.rows.forEach(restoreIds);
    return result;
  };
  return await graphs.with(names, (open) => withReaders([...open], new Map(), run, remainder.options));
}

class AcrossScope extends SnapshotScope {
  override write(): Promise<never> {
    return Promise.reject(
      new StorageError('READ_ONLY', 'A query across graphs only reads. Open one graph to write to it'),
    );
  }
}

function withReaders<T>(
  graphs: readonly (readonly [string, ReadableGraph])[],
  readers: Map<string, GraphReader>,
  work: (readers: ReadonlyMap<string, GraphReader>) => Promise<T>,
  control: Stoppable,
): Promise<T> {
  if (readers.size === graphs.length) return work(readers);
  const [name, graph] = graphs[readers.size];
  return hostOf(graph).scope.read(
    (reader) => withReaders(graphs, readers.set(name, reader), work, control),
    control,
  );
}

function registryFor(names: readonly string[]): Registry {
  const ofId = (
    name: string,
    returns: 'string' | 'integer',
    apply: (id: number) => string | number,
  ): ScalarFunction => ({
    kind: 'scalar',
    name,
    parameters: [['vertex', 'edge']],
    returns: [returns],
    apply: ([element]) => apply((element as VertexRef | EdgeRef).id),
  });
  const registry = new Registry([CYPHER_PLUGIN]);
  registry.addFunction(ofId('graph', 'string', (id) => names[graphOfId(id)]));
  if (names.length === 1) return registry;
  registry.standIn('id', ofId('id', 'integer', localId));
  registry.standIn(
    'elementId',
    ofId('elementId', 'string', (id) => String(localId(id))),
  );
  return registry;
}

/** Gives the elements in a result the ids that they have in their own graphs. */
function restoreIds(value: unknown): void {
  if (value instanceof Edge) {
    Object.assign(value, {
      id: localId(value.id),
      source: localId(value.source),
      target: localId(value.target),
    });
  } else if (value instanceof Vertex) {
    Object.assign(value, { id: localId(value.id) });
  } else if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
    Object.values(value).forEach(restoreIds);
  }
}
