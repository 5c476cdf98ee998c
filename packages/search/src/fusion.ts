import { invalidArgument, type PluginIndex } from '@edgewise/core/internal';
import { findIndex, highestFirst, type Hit } from './matches.js';
import { bestMatches } from './text/bm25.js';
import type { IndexCache } from './vector/index-cache.js';
import { nearest, type VectorQuery } from './vector/nearest.js';

/** The usual constant of reciprocal rank fusion. It keeps one first place from outweighing two good ones. */
const RANK_OFFSET = 60;
const LEAST_DEPTH = 50;

/** Fuses the rankings of a vector search and a text search by their reciprocal ranks. */
export async function fused(
  indexCache: IndexCache,
  query: VectorQuery,
  given: { readonly vectorIndex: unknown; readonly textIndex: unknown; readonly text: unknown },
): Promise<{ index: PluginIndex; hits: Hit[] }> {
  const index = findIndex(query.reader, given.vectorIndex, 'vector');
  const textIndex = findIndex(query.reader, given.textIndex, 'fulltext');
  if (index.kind !== textIndex.kind) {
    throw invalidArgument(
      `One of the indexes ${index.name} and ${textIndex.name} is of vertices and the other of edges`,
    );
  }
  const deeper = { ...query, k: Math.max(LEAST_DEPTH, 2 * query.k) };
  const scores = new Map<number, number>();
  for (const ranking of [
    // A query may pass the vector of an element that has none.
    query.vector === null ? [] : await nearest(indexCache, index, deeper),
    await bestMatches(textIndex, deeper, given.text),
  ]) {
    ranking.forEach(({ id }, rank) => scores.set(id, (scores.get(id) ?? 0) + 1 / (RANK_OFFSET + rank + 1)));
  }
  const hits = Array.from(scores, ([id, value]) => ({ id, value }));
  return { index, hits: hits.sort(highestFirst).slice(0, query.k) };
}
