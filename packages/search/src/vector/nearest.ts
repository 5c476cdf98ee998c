import {
  findElements,
  invalidArgument,
  keepEqual,
  type PluginIndex,
  type Value,
} from '@edgewise/core/internal';
import { inBatches } from '@edgewise/core/storage';
import { type Hit, lowestFirst, type Search } from '../matches.js';
import type { IndexCache } from './index-cache.js';
import { measure } from './measure.js';
import { type Quantization, settingsOf } from './settings.js';
import { checkedVector, coveredIds, describeVectors, MEASURES, vectorOf } from './vectors.js';

export interface VectorQuery extends Search {
  readonly vector: Value;
  readonly exact?: boolean;
  readonly beamWidth?: number;
}

/** How many candidates are measured for each match, as coarse coordinates put them in a rough order only. */
const OVERSAMPLING: Readonly<Record<Quantization, number>> = { f32: 1, f16: 2, int8: 4, binary: 16 };
/** Asking the graph for more than this share of its vectors is slower than a scan. */
const MAX_SHARE = 1 / 8;
const SCAN_BATCH = 1024;

/** The nearest elements with their distances, nearest first. */
export async function nearest(
  indexCache: IndexCache,
  index: PluginIndex,
  query: VectorQuery,
): Promise<Hit[]> {
  const { reader, k } = query;
  const state = await indexCache.state(reader, index);
  const { metric, quantization } = settingsOf(index);
  const refuse = (fault: string): Error =>
    invalidArgument(
      `The index ${index.name} takes ${describeVectors(state.dimensions)}, but the one to search for ${fault}`,
    );
  const vector = checkedVector(query.vector, state.dimensions, refuse);
  if (metric === 'cosine' && vector.every((coordinate) => coordinate === 0)) {
    throw refuse('is all zeros, and so has no direction for the cosine');
  }
  if (k === 0 || state.size === 0) return [];

  const hnsw = query.exact ? undefined : await indexCache.find(reader, index, state);
  if (hnsw) {
    await hnsw.linkForSearch(() => query.pause());
    const wanted = k * OVERSAMPLING[quantization];
    // Slots that are outdated or filtered out take the places of others, so the search widens until it has enough.
    for (let count = Math.max(wanted, query.beamWidth ?? 0); count <= state.size * MAX_SHARE; count *= 4) {
      const { linked, waiting } = hnsw.nearest(vector, count);
      const hits = await measure(hnsw, index, query, vector, linked);
      if (hits.length >= wanted) {
        const enough = hits.length + k;
        for (const slots of inBatches(waiting, 4 * k)) {
          if (hits.length >= enough) break;
          for (const hit of await measure(hnsw, index, query, vector, slots)) hits.push(hit);
        }
        return hits.sort(lowestFirst).slice(0, k);
      }
      await query.pause();
    }
  }
  return scan(index, query, vector);
}

async function scan(index: PluginIndex, search: Search, query: Float32Array): Promise<Hit[]> {
  const { reader, k } = search;
  const { distance } = MEASURES[settingsOf(index).metric];
  const hits: Hit[] = [];
  let farthest = Infinity;
  for await (const batch of candidates(index, search)) {
    for (const ids of inBatches(batch, SCAN_BATCH)) {
      (await reader.view.property(index.kind, ids, index.keys[0])).forEach((stored, i) => {
        const vector = vectorOf(stored);
        const value = vector ? distance(query, vector) : NaN;
        if (value <= farthest) hits.push({ id: ids[i], value });
      });
      if (hits.length > 2 * k) {
        hits.sort(lowestFirst).splice(k);
        farthest = hits[k - 1].value;
      }
      await search.pause();
    }
  }
  return hits.sort(lowestFirst).slice(0, k);
}

/** For an index of one label, a property index may answer the filter. */
async function* candidates(index: PluginIndex, search: Search): AsyncGenerator<readonly number[]> {
  const { reader, where } = search;
  if (index.labels.length === 1) return yield* findElements(reader, index.kind, index.labels[0], where);
  for await (const ids of coveredIds(reader, index)) yield await keepEqual(reader, index.kind, ids, where);
}
