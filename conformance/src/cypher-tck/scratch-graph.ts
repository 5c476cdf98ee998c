import { Graph } from '@edgewise/core';
import type { Backend } from '@edgewise/core/storage';
import { type BackendFactory, discard } from '../backend-factory.js';

const OPTIONS = { integers: 'bigint', nestedProperties: false, durability: 'off' } as const;

/** A graph with more vertices than this is deleted rather than emptied. */
const SMALL = 100;

/** Gives one empty graph after another. Emptying a small graph costs a store on disk far less than making one. */
export class ScratchGraph {
  readonly #factory: BackendFactory;
  #current: { backend: Backend; graph: Graph } | undefined;

  constructor(factory: BackendFactory) {
    this.#factory = factory;
  }

  async empty(): Promise<Graph> {
    if (this.#current) {
      if (await removeAll(this.#current.graph).catch(() => false)) return this.#current.graph;
      await this.discard();
    }
    const backend = await this.#factory();
    this.#current = { backend, graph: await Graph.open(backend, OPTIONS) };
    return this.#current.graph;
  }

  /** Deletes the graph, so that the next one is new. */
  async discard(): Promise<void> {
    if (!this.#current) return;
    const { backend, graph } = this.#current;
    this.#current = undefined;
    await graph.close();
    await discard(backend);
  }
}

/** Tells whether the graph is empty afterwards. */
async function removeAll(graph: Graph): Promise<boolean> {
  const ids: number[] = [];
  for await (const { id } of graph.vertices()) ids.push(id);
  if (ids.length > SMALL) return false;
  if (ids.length > 0) {
    await graph.transaction(async (tx) => {
      for (const id of ids) await tx.removeVertex(id);
    });
  }
  return (await graph.vertexCount()) === 0 && (await graph.edgeCount()) === 0;
}
