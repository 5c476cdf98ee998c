import { clearSchema, type GraphWriter, importSchema } from '@edgewise/core/internal';
import { batchesOf } from '@edgewise/core/storage';
import type { EdgeBatch, VertexBatch } from '../export/selection.js';
import { IdMap } from '../import/id-map.js';

/** What a graph has beside its elements. */
export interface Original {
  readonly schema: unknown;
  readonly nextVertexId: number;
  readonly nextEdgeId: number;
}

/** Writes the elements of another graph: with their ids if this one is empty, and otherwise with new ones. */
export class Replica {
  /** For each vertex of the original, the id of its copy. Absent if ids are kept. */
  readonly #ids: IdMap | undefined;

  constructor({ header }: GraphWriter, warn: (message: string) => void) {
    if (header.vertexCount === 0) return;
    this.#ids = new IdMap();
    warn('The graph is not empty, so what is added gets new ids. The option clear empties it first');
  }

  async addVertices(writer: GraphWriter, { ids, labels, properties }: VertexBatch): Promise<void> {
    const map = this.#ids;
    const added = await writer.addVertices(labels, properties, map ? undefined : ids);
    if (map) ids.forEach((id, i) => map.set(id, added[i]));
  }

  async addEdges(writer: GraphWriter, { properties, ...edges }: EdgeBatch): Promise<void> {
    const map = this.#ids;
    const translated = map && {
      labels: edges.labels,
      sources: edges.sources.map((id) => map.find(id)),
      targets: edges.targets.map((id) => map.find(id)),
    };
    await writer.addEdges(translated ?? edges, properties);
  }

  /** The schema comes last, so that its defaults do not change the data. */
  async finish(writer: GraphWriter, { schema, nextVertexId, nextEdgeId }: Original): Promise<void> {
    await importSchema(writer, schema);
    if (this.#ids) return;
    // The ids of what the original has removed are not given out again.
    writer.skipIdsBelow('vertex', nextVertexId);
    writer.skipIdsBelow('edge', nextEdgeId);
  }
}

/** Removes all vertices and edges. */
export async function clearGraph(writer: GraphWriter, withSchema: boolean): Promise<void> {
  if (withSchema) await clearSchema(writer);
  for await (const ids of batchesOf(writer.scan('edge'))) await writer.removeEdges(ids);
  for await (const ids of batchesOf(writer.scan('vertex'))) await writer.removeVertices(ids);
}
