import { Registry } from '../engine/registry.js';
import { StatementCompiler } from '../engine/statement-compiler.js';
import { invalidArgument } from '../errors/errors.js';
import { wantedSchemaOf } from '../kernel/catalog/read-definitions.js';
import { CYPHER_PLUGIN } from '../languages/cypher/plugin.js';
import { GREMLIN_PLUGIN } from '../languages/gremlin/plugin.js';
import type { Stoppable } from '../runtime/cancellation.js';
import { closingOnFailure } from '../runtime/maybe-promise.js';
import type { Backend } from '../storage/backend.js';
import { GraphScope } from '../transactions/graph-scope.js';
import { OpenStore } from '../transactions/open-store.js';
import { describeInput, type IntegerMode } from '../values/from-js.js';
import { backUp } from './backup.js';
import { checkGraph, type CheckOptions, type CheckResult } from './check.js';
import type { Context } from './context.js';
import { adaptFunction, adaptProcedure, type CustomFunction, type Procedure } from './extensions.js';
import { applySchema } from './graph-schema.js';
import { type GraphOptions, settingsOf } from './options.js';
import { Snapshot } from './snapshot.js';
import { Transaction } from './transaction.js';
import type { Schema } from './typed/schema.js';
import type { TypedGraph } from './typed/typed-graph.js';
import { WritableGraph } from './writable-graph.js';

/**
 * An open graph. Each read sees the latest commit, and each write is a transaction of its own.
 *
 * @example
 * ```ts
 * await using db = await Graph.open(memory());
 * await db.query('CREATE (:Person {name: $name})', { name: 'Ada' });
 * ```
 */
export class Graph extends WritableGraph {
  readonly #context: Context<GraphScope>;

  private constructor(context: Context<GraphScope>) {
    super(context);
    this.#context = context;
  }

  /** Opens a graph on a backend, with a schema from `defineSchema` that also types it. */
  static open<S extends Schema, Integers extends IntegerMode = 'number'>(
    backend: Backend,
    options: GraphOptions & { readonly schema: S; readonly integers?: Integers },
  ): Promise<TypedGraph<S, Integers>>;
  /** Opens a graph on a backend. To open one by its URL, use `open` from `edgewise`. */
  static open(backend: Backend, options?: GraphOptions): Promise<Graph>;
  static async open(backend: Backend, options?: GraphOptions): Promise<Graph> {
    if (typeof (backend as Backend | undefined)?.open !== 'function') {
      throw invalidArgument(`Graph.open takes a backend, such as memory(), not ${describeInput(backend)}`);
    }
    const settings = settingsOf(options);
    const wanted = options?.schema && wantedSchemaOf(options.schema);
    const registry = new Registry([CYPHER_PLUGIN, GREMLIN_PLUGIN, ...settings.plugins]);
    const openStore = await OpenStore.open(backend, settings, registry);
    const compiler = new StatementCompiler(registry, settings.limits);
    const graph = new Graph({ scope: new GraphScope(openStore), openStore, settings, registry, compiler });
    if (wanted) await closingOnFailure(graph, () => applySchema(graph.#context, wanted));
    return graph;
  }

  /**
   * Runs a callback in a transaction, which commits when it returns and rolls back if it throws. Inside it,
   * write on `tx`: a write on the graph waits for this very transaction, and fails after `lockTimeout`.
   *
   * @example
   * ```ts
   * await db.transaction(async (tx) => {
   *   const ada = await tx.addVertex('Person', { name: 'Ada' });
   *   await tx.addEdge(ada.id, ada.id, 'ADMIRES');
   * });
   * ```
   */
  async transaction<T>(work: (tx: Transaction) => T | Promise<T>): Promise<T> {
    if (typeof work !== 'function') {
      throw invalidArgument(
        `transaction takes a function, not ${describeInput(work)}. For an open one, use begin()`,
      );
    }
    const scope = await this.#context.scope.begin();
    try {
      const result = await work(new Transaction({ ...this.#context, scope }));
      await (scope.endedByUser ? scope.ended : scope.commit());
      return result;
    } finally {
      await scope.close();
    }
  }

  /** Begins a transaction. Other writers wait until it ends, so be sure that it does. */
  async begin(): Promise<Transaction> {
    return new Transaction({ ...this.#context, scope: await this.#context.scope.begin() });
  }

  /** Takes a snapshot of the latest commit. */
  async snapshot(): Promise<Snapshot> {
    return new Snapshot({ ...this.#context, scope: await this.#context.scope.snapshot() });
  }

  /**
   * Copies the latest commit into a new graph, with its ids and indexes, while writers go on. A copy that fails
   * is removed, and one whose process is killed does not open.
   *
   * @param target - A path, a URL or a backend. A path is a LevelDB folder if this graph is in one, and
   * otherwise a SQLite file.
   * @throws StorageError `GRAPH_EXISTS` if the target holds a graph.
   *
   * @example
   * ```ts
   * await db.backup('./monday.db');
   * ```
   */
  backup(target: string | Backend, options?: Stoppable): Promise<void> {
    return backUp(this.#context, target, options);
  }

  /**
   * Reads the whole graph from its store, and reports damage: in the store's own structures, edge ends,
   * adjacency, labels, properties, counts, indexes and constraints. Writers go on meanwhile.
   *
   * @example
   * ```ts
   * const { ok, problems } = await db.check();
   * if (!ok) console.error(problems.join('\n'));
   * ```
   */
  check(options?: CheckOptions): Promise<CheckResult> {
    return checkGraph(this.#context, options);
  }

  /**
   * Lets queries CALL a procedure, for as long as this graph is open. It replaces one of the same name.
   *
   * @example
   * ```ts
   * db.registerProcedure({
   *   name: 'text.words',
   *   inputs: [{ name: 'text', type: 'STRING' }],
   *   outputs: [{ name: 'word', type: 'STRING' }],
   *   run: ([text]) => String(text).split(' ').map((word) => ({ word })),
   * });
   * ```
   */
  registerProcedure<Args extends unknown[] = unknown[]>(procedure: Procedure<Args>): void {
    this.#context.scope.lifetime.assertOpen();
    this.#context.registry.addProcedure(adaptProcedure(procedure, this.#context));
  }

  /**
   * Lets queries use a function, for as long as this graph is open. It replaces one of the same name.
   *
   * @example
   * ```ts
   * db.registerFunction({
   *   name: 'text.shout',
   *   inputs: [{ name: 'text', type: 'STRING' }],
   *   output: 'STRING',
   *   run: ([text]) => `${String(text)}!`,
   * });
   * ```
   */
  registerFunction<Args extends unknown[] = unknown[]>(definition: CustomFunction<Args>): void {
    this.#context.scope.lifetime.assertOpen();
    this.#context.registry.addFunction(adaptFunction(definition, this.#context));
  }
}
