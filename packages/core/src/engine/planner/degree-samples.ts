import type { GraphReader } from '../../kernel/reader.js';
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

/** How many edges a vertex with a label has, and how many of the same kind lead on from where those end. */
export interface Sample {
  readonly degree: number;
  readonly onward: number;
}

/** The samples that one graph's statements have taken, so that a new statement need not take them again. */
export class DegreeSamples {
  readonly #taken = new Map<string, Sample & { readonly modificationCount: number }>();

  /** @param tolerance - How many elements may have come or gone since the sample was taken. */
  async take(
    reader: GraphReader,
    label: string,
    side: EdgeDirection,
    labels: readonly string[] | undefined,
    tolerance: number,
  ): Promise<Sample> {
    const name = sampleName(label, side, labels);
    const { modificationCount } = reader.header;
    const known = this.#taken.get(name);
    if (known && Math.abs(modificationCount - known.modificationCount) < tolerance) return known;
    const { degree, ends } = await degreeOf(reader, await someVertices(reader, label), side, labels);
    const onward = (await degreeOf(reader, spread(ends), side, labels)).degree;
    if (this.#taken.size >= MOST_KEPT) this.#taken.clear();
    this.#taken.set(name, { degree, onward, modificationCount });
    return { degree, onward };
  }
}

/**
 * A few of the first vertices with a label, whichever the backend. Keeping degrees exactly would make every new
 * edge read the labels of its ends.
 */
async function someVertices(reader: GraphReader, label: string): Promise<number[]> {
  let candidates: readonly number[] = [];
  for await (const ids of batchesOf(reader.scan('vertex', label))) {
    candidates = candidates.concat(ids).slice(0, CANDIDATES);
    if (candidates.length === CANDIDATES) break;
  }
  return spread(candidates);
}

function spread(candidates: readonly number[]): number[] {
  const step = Math.ceil(candidates.length / SAMPLED_VERTICES);
  return candidates.filter((_, i) => i % step === 0);
}

/** The mean degree of some vertices, and the far ends of the edges that were counted. */
async function degreeOf(
  reader: GraphReader,
  sample: readonly number[],
  direction: EdgeDirection,
  edgeLabels: readonly string[] | undefined,
): Promise<{ degree: number; ends: number[] }> {
  const ends: number[] = [];
  for await (const { inputs, runs } of batchesOf(reader.neighbors(sample, direction, edgeLabels))) {
    for (let i = 0; i < runs.length; i++) {
      ends.push(...runs[i].others.slice(0, MOST_EDGES - ends.length));
      if (ends.length === MOST_EDGES) return { degree: MOST_EDGES / (inputs[i] + 1), ends };
    }
  }
  // That none was seen does not mean that there are none.
  return { degree: Math.max(ends.length, 0.5) / Math.max(1, sample.length), ends };
}
