/**
 * The graph, its values and its errors. Runs wherever JavaScript does.
 * @module
 */
export {
  EdgewiseError,
  LimitError,
  type LimitErrorCode,
  MutationError,
  type MutationErrorCode,
  SchemaError,
  type SchemaErrorCode,
  StorageError,
  type StorageErrorCode,
  TraversalError,
  type TraversalErrorCode,
} from './errors/errors.js';
export { ImportError, type ImportLocation } from './errors/import-error.js';
export { QueryError, type QueryErrorKind } from './errors/query-error.js';
export type { Backend, Durability } from './storage/backend.js';
export { Edge, Path, type Properties, type PropertyValue, Vertex } from './values/elements.js';
export { type Float, float } from './values/float.js';
export type { IntegerMode } from './values/from-js.js';
export { toJson } from './values/to-json.js';
