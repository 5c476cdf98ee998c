import type { ReadableGraph } from '@edgewise/core';
import {
  ANYTHING,
  BOOLEAN,
  checkOptions,
  fromJs,
  hostOf,
  invalidArgument,
  type PluginIndex,
  STRING,
  type Value,
  whereArgument,
} from '@edgewise/core/internal';
import { fused } from './fusion.js';
import {
  DEFAULT_K,
  findIndex,
  type Found,
  type Hit,
  loadMatches,
  type Search,
  SEARCH_RULES,
  type SearchOptions,
} from './matches.js';
import { install } from './plugin.js';
import { bestMatches } from './text/bm25.js';
import type { IndexCache } from './vector/index-cache.js';
import { nearest } from './vector/nearest.js';
import { SETTING_RULES } from './vector/settings.js';

/** A vector to search for. */
export type VectorInput = Float32Array | Float64Array | readonly number[];

/** The options of {@link vectorSearch}. */
export interface VectorSearchOptions extends SearchOptions {
  /** Measures every vector, which is slow and misses none. */
  readonly exact?: boolean;
  /** Weighs this many candidates, if that is more than the index's `beamWidth`. */
  readonly beamWidth?: number;
}

/** The argument of {@link hybridSearch}. */
export interface HybridSearchOptions extends VectorSearchOptions {
  /** The name of a vector index. */
  readonly vectorIndex: string;
  /** What to search that for. */
  readonly vector: VectorInput;
  /** The name of a full-text index. */
  readonly textIndex: string;
  /** What to search that for. */
  readonly text: string;
}

/** An element with its distance by the index's metric. */
export type VectorMatch<Kind extends 'vertex' | 'edge' = 'vertex'> = Found<Kind> & { distance: number };

/** An element with its score, which is higher for a better match. */
export type ScoredMatch<Kind extends 'vertex' | 'edge' = 'vertex'> = Found<Kind> & { score: number };

const VECTOR_RULES = { ...SEARCH_RULES, exact: BOOLEAN, beamWidth: SETTING_RULES.beamWidth };
const HYBRID_INPUTS = ['vectorIndex', 'vector', 'textIndex', 'text'] as const;
const HYBRID_RULES = {
  ...VECTOR_RULES,
  vectorIndex: STRING,
  vector: ANYTHING,
  textIndex: STRING,
  text: STRING,
};

/**
 * The `k` elements whose vectors are nearest, nearest first. It gives `k` if so many pass the filter.
 *
 * @example
 * ```ts
 * const [{ vertex, distance }] = await vectorSearch(db, 'docs', embedding, { k: 5, where: { lang: 'en' } });
 * ```
 */
export async function vectorSearch<Kind extends 'vertex' | 'edge' = 'vertex'>(
  graph: ReadableGraph,
  name: string,
  vector: VectorInput,
  options?: VectorSearchOptions,
): Promise<VectorMatch<Kind>[]> {
  const given = checkOptions(options, VECTOR_RULES, 'vectorSearch');
  const { exact, beamWidth } = given;
  const value = vectorValue(vector);
  return run(graph, given, 'distance', async ({ reader, k, where, pause }, indexCache) => {
    const index = findIndex(reader, name, 'vector');
    return {
      index,
      hits: await nearest(indexCache, index, { reader, k, where, pause, exact, beamWidth, vector: value }),
    };
  });
}

/**
 * The `k` elements that match a text best by BM25, best first. The text may have `"phrases"`, `prefixes*`,
 * `+required` and `-excluded` words and `(groups)`, and is never a syntax error.
 *
 * @example
 * ```ts
 * const [{ vertex, score }] = await textSearch(db, 'words', '"graph database" embed*');
 * ```
 */
export async function textSearch<Kind extends 'vertex' | 'edge' = 'vertex'>(
  graph: ReadableGraph,
  name: string,
  text: string,
  options?: SearchOptions,
): Promise<ScoredMatch<Kind>[]> {
  return run(graph, checkOptions(options, SEARCH_RULES, 'textSearch'), 'score', async (search) => {
    const index = findIndex(search.reader, name, 'fulltext');
    return { index, hits: await bestMatches(index, search, text) };
  });
}

/**
 * Searches by a vector and by a text at once. An element scores 1 / (60 + its rank) in each of the two rankings.
 *
 * @example
 * ```ts
 * await hybridSearch(db, { vectorIndex: 'docs', vector: embedding, textIndex: 'words', text: 'graphs' });
 * ```
 */
export async function hybridSearch<Kind extends 'vertex' | 'edge' = 'vertex'>(
  graph: ReadableGraph,
  options: HybridSearchOptions,
): Promise<ScoredMatch<Kind>[]> {
  const given = checkOptions(options, HYBRID_RULES, 'hybridSearch');
  const missing = HYBRID_INPUTS.find((option) => (given[option] ?? null) === null);
  if (missing) throw invalidArgument(`hybridSearch needs the option ${missing}`);
  const { exact, beamWidth, vectorIndex, textIndex, text } = given;
  const vector = vectorValue(given.vector);
  return run(graph, given, 'score', (search, indexCache) =>
    fused(indexCache, { ...search, exact, beamWidth, vector }, { vectorIndex, textIndex, text }),
  );
}

function vectorValue(vector: VectorInput | undefined): Value {
  return fromJs(vector instanceof Float64Array ? [...vector] : vector, 'number', 'the vector to search for');
}

function run<Match>(
  graph: ReadableGraph,
  options: SearchOptions,
  field: 'distance' | 'score',
  find: (search: Search, indexCache: IndexCache) => Promise<{ index: PluginIndex; hits: readonly Hit[] }>,
): Promise<Match[]> {
  const host = hostOf(graph);
  const where = whereArgument(options.where, host.settings.integers, 'a search');
  return host.scope.read(async (reader, cancellation) => {
    const search = { reader, k: options.k ?? DEFAULT_K, where, pause: () => cancellation.pause() };
    const { index, hits } = await find(search, await install(host));
    return loadMatches<Match>(host, reader, index, hits, field);
  }, options);
}
