// Turns the slots that an HNSW graph suggests into the hits of one reader.
import { keepEqual, type PluginIndex } from '@edgewise/core/internal';
import { inBatches } from '@edgewise/core/storage';
import type { Hit, Search } from '../matches.js';
import type { Hnsw } from './hnsw.js';
import { settingsOf } from './settings.js';
import { MEASURES, readVectors } from './vectors.js';

/** An element that has had the vector of a slot. */
interface Candidate {
  readonly slot: number;
  readonly id: number;
}

/** The elements of some slots with their distances. Of the duplicates of each, only the first `k` can matter. */
export async function measure(
  hnsw: Hnsw,
  index: PluginIndex,
  search: Search,
  query: Float32Array,
  slots: readonly number[],
): Promise<Hit[]> {
  const owners = slots.map((slot) => ({ slot, id: hnsw.ids[slot] }));
  const hits = await holding(hnsw, index, search, query, owners);
  if (hnsw.duplicates.size === 0) return hits;

  const found = new Map<number, number>();
  let groups = slots.map((slot) => ({ slot, ids: hnsw.duplicates.of(slot) }));
  for (let from = 0, to = search.k; groups.length > 0; from = to, to *= 4) {
    const duplicates = groups.flatMap(({ slot, ids }) => ids.slice(from, to).map((id) => ({ slot, id })));
    for (const part of inBatches(duplicates)) {
      for (const hit of await holding(hnsw, index, search, query, part)) {
        hits.push(hit);
        found.set(hit.slot, (found.get(hit.slot) ?? 0) + 1);
      }
      await search.pause();
    }
    groups = groups.filter(({ slot, ids }) => ids.length > to && (found.get(slot) ?? 0) < search.k);
  }
  return hits;
}

/** The candidates that have their slot's vector in the reader's state, and pass its filter. */
async function holding(
  hnsw: Hnsw,
  index: PluginIndex,
  { reader, where }: Search,
  query: Float32Array,
  candidates: readonly Candidate[],
): Promise<(Candidate & Hit)[]> {
  const { distance } = MEASURES[settingsOf(index).metric];
  if (where.size > 0) {
    const kept = new Set(await keepEqual(reader, index.kind, idsOf(candidates), where));
    candidates = candidates.filter(({ id }) => kept.has(id));
  }
  const hits: (Candidate & Hit)[] = [];
  (await readVectors(reader, index, idsOf(candidates))).forEach((vector, i) => {
    const { slot, id } = candidates[i];
    if (vector && hnsw.holds(slot, id, vector)) hits.push({ slot, id, value: distance(query, vector) });
  });
  return hits;
}

function idsOf(candidates: readonly Candidate[]): number[] {
  return candidates.map(({ id }) => id);
}
