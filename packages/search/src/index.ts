/**
 * Vector and full-text search, on any backend. Indexes follow transactions as the data does.
 * @module
 */
export {
  createTextIndex,
  createVectorIndex,
  type SearchIndexDefinition,
  type TextIndexDefinition,
  type VectorIndexDefinition,
} from './create.js';
export type { Found, SearchOptions } from './matches.js';
export { searchPlugin } from './plugin.js';
export {
  hybridSearch,
  type HybridSearchOptions,
  type ScoredMatch,
  textSearch,
  type VectorInput,
  type VectorMatch,
  vectorSearch,
  type VectorSearchOptions,
} from './search.js';
export type { Metric, Quantization, VectorSettings } from './vector/settings.js';
