/// <reference lib="esnext.disposable" preserve="true" />
import { runQuery, runScript, streamQuery } from '../engine/queries.js';
import type { Params, QueryOptions, QueryResult, Row } from '../engine/result.js';
import { invalidArgument } from '../errors/errors.js';
import { loadEdges, loadVertices } from '../kernel/load-elements.js';
import type { CypherTemplate } from '../languages/cypher/template.js';
import { traversalSource } from '../languages/gremlin/builder/builder.js';
import type { TraversalSource } from '../languages/gremlin/builder/types/traversal.js';
import { STORE, type Store } from '../storage/backend.js';
import type { Edge, Vertex } from '../values/elements.js';
import { describeInput } from '../values/from-js.js';
import { idArgument, optionalLabel } from './arguments.js';
import { CONTEXT, type Context } from './context.js';
import { ReadableSchema } from './graph-schema.js';
import { type GraphInfo, infoOf } from './info.js';
import {
  degreeOf,
  type EdgeFilter,
  type NeighborOptions,
  neighborsOf,
  streamEdges,
  streamVertices,
  type VertexFilter,
} from './reads.js';
import { requestOf } from './request.js';

// Node has had this symbol since 20.5, but not every browser has. Compilers look for it under this name.
(Symbol as { asyncDispose?: symbol }).asyncDispose ??= Symbol.for('Symbol.asyncDispose');

/** What a {@link Graph}, a {@link Transaction} and a {@link Snapshot} all can do: read. */
export abstract class ReadableGraph implements AsyncDisposable {
  readonly #context: Context;

  /** @internal */
  constructor(context: Context) {
    this.#context = context;
  }

  /** @internal */
  get [CONTEXT](): Context {
    return this.#context;
  }

  /** @hidden */
  get [STORE](): Store {
    return this.#context.openStore.store;
  }

  /**
   * Where Gremlin traversals start.
   *
   * @example
   * ```ts
   * const names = await db.g.V().has('Person', 'name', 'Ada').out('KNOWS').values('name').toList();
   * ```
   */
  get g(): TraversalSource {
    return traversalSource(this.#context);
  }

  /** The indexes, constraints and declared types. */
  get schema(): ReadableSchema {
    return new ReadableSchema(this.#context);
  }

  /** False once it has been closed, or its transaction has ended. */
  get isOpen(): boolean {
    return this.#context.scope.lifetime.isOpen;
  }

  /**
   * Runs one statement, and gives all its rows. If it fails, nothing of it stays.
   *
   * @example
   * ```ts
   * const { rows } = await db.query('MATCH (p:Person) WHERE p.age > $age RETURN p.name AS name', { age: 30 });
   * ```
   */
  async query<R = Row>(
    text: string | CypherTemplate,
    params?: Params,
    options?: QueryOptions,
  ): Promise<QueryResult<R>> {
    return (await runQuery(this.#context, requestOf(text, params, options))) as QueryResult<R>;
  }

  /**
   * Runs one statement, and gives its rows as they are asked for. The stream shows the graph as it was when
   * its first row was asked for, and holds that state until it ends or the loop is left.
   *
   * @example
   * ```ts
   * for await (const row of db.stream('MATCH (p:Person) RETURN p.name AS name')) console.log(row.name);
   * ```
   */
  stream<R = Row>(
    text: string | CypherTemplate,
    params?: Params,
    options?: QueryOptions,
  ): AsyncIterableIterator<R> {
    return streamQuery(this.#context, requestOf(text, params, options)) as AsyncIterableIterator<R>;
  }

  /**
   * Runs a script, in openCypher statements that are separated by `;`, and gives a result for each. On a graph each is a
   * transaction of its own, and the first that fails ends the script. None runs if one has a syntax error.
   */
  async execute(script: string, params?: Params, options?: QueryOptions): Promise<QueryResult[]> {
    return await runScript(this.#context, requestOf(script, params, options));
  }

  /** The vertex with an id, or `undefined`. */
  async getVertex(id: number): Promise<Vertex | undefined> {
    const { scope, settings } = this.#context;
    const ids = [idArgument(id, 'getVertex')];
    return (await scope.read((reader) => loadVertices(reader, ids, settings.integers)))[0];
  }

  /** The edge with an id, or `undefined`. */
  async getEdge(id: number): Promise<Edge | undefined> {
    const { scope, settings } = this.#context;
    const ids = [idArgument(id, 'getEdge')];
    return (await scope.read((reader) => loadEdges(reader, ids, settings.integers)))[0];
  }

  /**
   * The vertices that pass a filter, by id, as a stream.
   *
   * @example
   * ```ts
   * for await (const person of db.vertices({ label: 'Person', where: { city: 'Oslo' } })) console.log(person);
   * ```
   */
  vertices(filter?: VertexFilter): AsyncIterableIterator<Vertex> {
    return streamVertices(this.#context, filter);
  }

  /** The edges that pass a filter, as a stream. */
  edges(filter?: EdgeFilter): AsyncIterableIterator<Edge> {
    return streamEdges(this.#context, filter);
  }

  /**
   * The vertices that an edge joins to a vertex, each once.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  neighbors(id: number, options?: NeighborOptions): Promise<Vertex[]> {
    return neighborsOf(this.#context, id, options);
  }

  /**
   * How many edges a vertex has. In both directions together, a self-loop counts twice.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  degree(id: number, options?: NeighborOptions): Promise<number> {
    return degreeOf(this.#context, id, options);
  }

  /** How many vertices there are, or how many have a label. */
  vertexCount(label?: string): Promise<number> {
    return this.#context.scope.read(async (reader) =>
      reader.count('vertex', optionalLabel(label, 'vertexCount')),
    );
  }

  /** How many edges there are, or how many have a label. */
  edgeCount(label?: string): Promise<number> {
    return this.#context.scope.read(async (reader) =>
      reader.count('edge', optionalLabel(label, 'edgeCount')),
    );
  }

  /** The labels that some vertex has, in order; or with `'edge'`, those that some edge has. */
  async labels(kind: 'vertex' | 'edge' = 'vertex'): Promise<string[]> {
    if (kind !== 'vertex' && kind !== 'edge') {
      throw invalidArgument(`labels takes 'vertex' or 'edge', not ${describeInput(kind)}`);
    }
    return [...(await this.#context.scope.read((reader) => reader.counts.all(kind))).keys()];
  }

  /** What the graph holds, and how it is stored. */
  info(): Promise<GraphInfo> {
    return this.#context.scope.read((reader) => infoOf(this.#context.openStore, reader));
  }

  /**
   * Ends it, with its open streams. A transaction that has not been committed is rolled back. A graph first
   * closes its snapshots and transactions, and finishes the single writes that it has accepted.
   */
  close(): Promise<void> {
    return this.#context.scope.close();
  }

  /** The same as {@link close}, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
