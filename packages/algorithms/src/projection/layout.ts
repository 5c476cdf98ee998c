import type { GraphReader } from '@edgewise/core/internal';
import { batchesOf, type NeighborBatch } from '@edgewise/core/storage';
import type { Job } from '../job.js';
import type { Adjacency } from './adjacency.js';
import { Numbering } from './numbering.js';

/** The labels that choose a part of a graph. Absent ones choose all. */
export interface Selection {
  readonly vertexLabels: readonly string[] | undefined;
  readonly edgeLabels: readonly string[] | undefined;
}

/** A part of one state of a graph, in arrays. It holds no reader, so it may be kept. */
export interface Layout {
  readonly numbering: Numbering;
  /** In the order of the store: by source, label, target and id. */
  readonly outgoing: Adjacency;
  /** The id of the edge in each slot of `outgoing`. */
  readonly edgeIds: Float64Array;
  /** Other arrangements of the same data, by name, the latest used last. */
  readonly derived: Map<string, unknown>;
}

export async function readLayout(reader: GraphReader, job: Job, selection: Selection): Promise<Layout> {
  job.advance(0, 'projecting');
  const batches = await readVertices(reader, job, selection.vertexLabels);
  const ids = new Float64Array(([] as number[]).concat(...batches));

  const edges = new EdgeCollector(new Numbering(ids), await mostEdges(reader, selection.edgeLabels));
  let first = 0;
  for (const batch of batches) {
    for await (const neighbors of batchesOf(reader.neighbors(batch, 'out', selection.edgeLabels))) {
      edges.add(first, neighbors);
      await job.pause();
    }
    first += batch.length;
    job.advance(first / ids.length, 'projecting');
  }
  await job.pause();
  job.advance(0);
  return edges.finish();
}

async function readVertices(
  reader: GraphReader,
  job: Job,
  labels: readonly string[] | undefined,
): Promise<(readonly number[])[]> {
  const stored = labels?.flatMap((label) => reader.catalog.family('vertex', label));
  const batches: (readonly number[])[] = [];
  if (stored?.length === 0) return batches;
  const cursor = stored ? reader.scanAny('vertex', new Set(stored)) : reader.scan('vertex');
  for await (const ids of batchesOf(cursor)) {
    batches.push(ids);
    await job.pause();
  }
  return batches;
}

async function mostEdges(reader: GraphReader, labels: readonly string[] | undefined): Promise<number> {
  if (!labels) return reader.count('edge');
  let count = 0;
  for (const label of reader.storedEdgeLabels(labels) ?? []) count += await reader.counts.of('edge', label);
  return count;
}

/** Takes the outgoing edges of all vertices in order, and keeps those that end at one of them. */
class EdgeCollector {
  readonly #numbering: Numbering;
  readonly #offsets: Uint32Array;
  readonly #targets: Int32Array;
  readonly #ids: Float64Array;
  #size = 0;

  constructor(numbering: Numbering, capacity: number) {
    this.#numbering = numbering;
    this.#offsets = new Uint32Array(numbering.ids.length + 1);
    this.#targets = new Int32Array(capacity);
    this.#ids = new Float64Array(capacity);
  }

  /** @param first - The number of the first vertex that was asked for. */
  add(first: number, { inputs, runs }: NeighborBatch): void {
    let size = this.#size;
    for (let run = 0; run < runs.length; run++) {
      const { others, edges } = runs[run];
      for (let i = 0; i < others.length; i++) {
        const target = this.#numbering.find(others[i]);
        if (target < 0) continue;
        this.#targets[size] = target;
        this.#ids[size++] = edges[i];
      }
      this.#offsets[first + inputs[run] + 1] = size;
    }
    this.#size = size;
  }

  finish(): Layout {
    const offsets = this.#offsets;
    for (let i = 1; i < offsets.length; i++) if (offsets[i] === 0) offsets[i] = offsets[i - 1];
    const isFull = this.#size === this.#ids.length;
    return {
      numbering: this.#numbering,
      outgoing: { offsets, targets: isFull ? this.#targets : this.#targets.slice(0, this.#size) },
      edgeIds: isFull ? this.#ids : this.#ids.slice(0, this.#size),
      derived: new Map(),
    };
  }
}
