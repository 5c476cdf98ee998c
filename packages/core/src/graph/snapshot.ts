import { ReadableGraph } from './readable-graph.js';

/**
 * The graph as it was at one moment. It never waits for a writer, nor makes one wait. Close it when done,
 * as the store must keep what it shows.
 *
 * @example
 * ```ts
 * await using snapshot = await db.snapshot();
 * await db.addVertex('Person');
 * await snapshot.vertexCount(); // as before
 * ```
 */
export class Snapshot extends ReadableGraph {}
