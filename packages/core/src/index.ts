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
export { quoteIdentifier } from './languages/cypher/quote.js';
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
export type { CheckOptions, CheckResult } from './graph/check.js';
export type { CallContext, CustomFunction, Field, Procedure } from './graph/extensions.js';
export { Graph } from './graph/graph.js';
export type { GraphInfo } from './graph/info.js';
export type { GraphOptions } from './graph/options.js';
export type { ReadableGraph } from './graph/readable-graph.js';
export type { EdgeFilter, NeighborOptions, VertexFilter } from './graph/reads.js';
export type { Snapshot } from './graph/snapshot.js';
export type { Transaction } from './graph/transaction.js';
export type { PropertiesInput, WritableGraph } from './graph/writable-graph.js';
export type { Limits } from './engine/limits.js';
export type { Params, PlanNode, QueryOptions, QueryResult, Row } from './engine/result.js';
export { cypher, type CypherTemplate } from './languages/cypher/template.js';
export type { WriteStats } from './kernel/changes.js';
export type { Direction as NeighborDirection } from './storage/both-directions.js';
export type { Stoppable } from './runtime/cancellation.js';
export type { CreateOptions, DropOptions, ReadableSchema, WritableSchema } from './graph/graph-schema.js';
export {
  defineSchema,
  type EdgeProperties,
  type GraphTypes,
  type LabelTypes,
  type Schema,
  type TypesOf,
  type VertexProperties,
} from './graph/typed/schema.js';
export type {
  TypedGraph,
  TypedReads,
  TypedSnapshot,
  TypedTransaction,
  TypedWrites,
} from './graph/typed/typed-graph.js';
export type * from './kernel/catalog/definitions.js';
export type { SchemaWarning } from './kernel/constraints/violation.js';
export type { ConstraintType, IndexOptions, ValidationMode } from './kernel/catalog/schema-data.js';
export { __ } from './languages/gremlin/builder/builder.js';
export { P, type Predicate, TextP } from './languages/gremlin/builder/predicates.js';
export {
  type ElementProperty,
  type Subgraph,
  TraversalPath,
  type Tree,
} from './languages/gremlin/builder/results.js';
export {
  PartitionStrategy,
  ProductiveByStrategy,
  ReadOnlyStrategy,
  SeedStrategy,
  SubgraphStrategy,
  TraversalStrategy,
} from './languages/gremlin/builder/strategies.js';
export {
  Barrier,
  Cardinality,
  Column,
  Direction,
  DT,
  GType,
  Merge,
  Operator,
  Order,
  Pick,
  Pop,
  Scope,
  T,
  type Token,
  WithOptions,
} from './languages/gremlin/builder/tokens.js';
export type { ChildTraversal, TraversalTypes } from './languages/gremlin/builder/types/shapes.js';
export type {
  Traversal,
  TraversalSource,
  TraversalSteps,
} from './languages/gremlin/builder/types/traversal.js';
export { Uuid } from './values/uuid.js';
