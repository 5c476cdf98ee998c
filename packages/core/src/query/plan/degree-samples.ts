import type { GraphReader } from '../../schema/reader.js';
import type { EdgeDirection } from '../../storage/contract.js';
import { batchesOf } from '../../storage/cursors.js';

const CANDIDATES = 512;
const SAMPLED_VERTICES = 32;
const MOST_EDGES = 4096;
const MOST_KEPT = 1024;

export function sampleName(
  label: string,
  side: EdgeDirection,
  labels: readonly string[] | undefined,
): string {
  return JSON.stringify([label, side, labels]);
}

/** The samples that one graph's statements have taken, so that a new statement need not take them again. */
export class DegreeSamples {
  readonly #taken = new Map<string, { readonly degree: number; readonly churn: number }>();

  /** @param tolerance - How many elements may have come or gone since the sample was taken. */
  async degree(
    reader: GraphReader,
    label: string,
    side: EdgeDirection,
    labels: readonly string[] | undefined,
    tolerance: number,
  ): Promise<number> {
    const name = sampleName(label, side, labels);
    const { churn } = reader.head;
    const known = this.#taken.get(name);
    if (known && Math.abs(churn - known.churn) < tolerance) return known.degree;
    const degree = await sampleDegree(reader, label, side, labels);
    if (this.#taken.size >= MOST_KEPT) this.#taken.clear();
    this.#taken.set(name, { degree, churn });
    return degree;
  }
}

/**
 * Estimates how many edges a vertex with a label has, from a few of the first such vertices. Keeping this
 * exactly would make every new edge read the labels of its ends. The result does not depend on the backend.
 */
async function sampleDegree(
  reader: GraphReader,
  label: string,
  direction: EdgeDirection,
  edgeLabels: readonly string[] | undefined,
): Promise<number> {
  let candidates: readonly number[] = [];
  for await (const ids of batchesOf(reader.scan('vertex', label))) {
    candidates = candidates.concat(ids).slice(0, CANDIDATES);
    if (candidates.length === CANDIDATES) break;
  }
  const step = Math.ceil(candidates.length / SAMPLED_VERTICES);
  const sample = candidates.filter((_, i) => i % step === 0);

  let edges = 0;
  for await (const { inputs, runs } of batchesOf(reader.neighbors(sample, direction, edgeLabels))) {
    for (let i = 0; i < runs.length; i++) {
      edges += runs[i].edges.length;
      if (edges >= MOST_EDGES) return MOST_EDGES / (inputs[i] + 1);
    }
  }
  // That none was seen does not mean that there are none.
  return Math.max(edges, 0.5) / Math.max(1, sample.length);
}
