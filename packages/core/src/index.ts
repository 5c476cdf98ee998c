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
export { quoteIdentifier } from './query/quote.js';
export type { Backend, Durability } from './storage/backend.js';
export { Edge, Path, type Properties, type PropertyValue, Vertex } from './values/elements.js';
export { type Float, float } from './values/float.js';
export type { IntegerMode } from './values/from-js.js';
export { type CoordinateSystem, Point } from './values/point.js';
export type { DateFields } from './values/temporal/calendar.js';
export type { TimeFields } from './values/temporal/clock.js';
export { Duration } from './values/temporal/duration.js';
export { LocalDateTime } from './values/temporal/local-date-time.js';
export { LocalDate } from './values/temporal/local-date.js';
export { LocalTime } from './values/temporal/local-time.js';
export { ZonedDateTime } from './values/temporal/zoned-date-time.js';
export { ZonedTime } from './values/temporal/zoned-time.js';
export { toJson } from './values/to-json.js';
