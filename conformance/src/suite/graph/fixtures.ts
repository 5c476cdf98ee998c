import {
  type Edge,
  Graph,
  type GraphOptions,
  type ReadableGraph,
  type Vertex,
  type WritableGraph,
} from '@edgewise/core';
import type { Place } from '../harness/place.js';

export async function openGraph(place: Place, options?: GraphOptions): Promise<Graph> {
  const db = await Graph.open(place.backend, { durability: 'off', ...options });
  place.defer(() => db.close());
  return db;
}

/** Closes a graph and opens it again, if it survives that. Otherwise gives the same graph. */
export async function reopenGraph(place: Place, db: Graph, options?: GraphOptions): Promise<Graph> {
  if (!place.backend.capabilities.persistent) return db;
  await db.close();
  return openGraph(place, { create: false, ...options });
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** All vertices and edges. */
export async function contentsOf(source: ReadableGraph): Promise<{ vertices: Vertex[]; edges: Edge[] }> {
  return { vertices: await collect(source.vertices()), edges: await collect(source.edges()) };
}

export function byId<T extends { id: number }>(elements: readonly T[]): T[] {
  return elements.toSorted((a, b) => a.id - b.id);
}

type Town = Record<'ada' | 'bo' | 'cork', Vertex> & Record<'knows' | 'knowsToo' | 'loop' | 'livesIn', Edge>;

/** Adds a small graph with parallel edges and a self-loop. */
export async function addTown(db: WritableGraph): Promise<Town> {
  const ada = await db.addVertex('Person', { name: 'Ada', age: 36 });
  const bo = await db.addVertex(['Robot', 'Person'], { name: 'Bo', age: 3 });
  const cork = await db.addVertex('City', { name: 'Cork' });
  const knows = await db.addEdge(ada.id, bo.id, 'KNOWS', { since: 2001 });
  const knowsToo = await db.addEdge(ada.id, bo.id, 'KNOWS');
  const loop = await db.addEdge(bo.id, bo.id, 'FIXES');
  const livesIn = await db.addEdge(ada.id, cork.id, 'LIVES_IN');
  return { ada, bo, cork, knows, knowsToo, loop, livesIn };
}
