/**
 * What plug-ins build on: batch-at-a-time reading and writing, and values in the engine's form. All of it
 * is experimental, and may change between releases.
 * @module
 * @experimental
 */
export { invalidArgument } from './errors/errors.js';
export {
  idArgument,
  labelArgument,
  labelsArgument,
  propertiesArgument,
  whereArgument,
} from './graph/arguments.js';
export { locateBackupsWith } from './graph/backup.js';
export { type GraphSet, queryAcross } from './graph/across/query-across.js';
export { hostOf } from './graph/context.js';
export { keyArgument } from './graph/writable-graph.js';
export type {
  Column,
  FunctionDefinition,
  ProcedureContext,
  ProcedureDefinition,
} from './query/functions/definition.js';
export type { LazyPlugin, Plugin } from './query/functions/plugin.js';
export { showStoredType } from './query/commands/property-types.js';
export { DEFAULT_LIMITS } from './query/limits.js';
export type { Host } from './query/host.js';
export { EdgeFinder } from './schema/adjacency.js';
export { clearSchema, createIndex, ensureUniqueConstraint } from './schema/declare/commands.js';
export { exportSchema, importSchema } from './schema/declare/portable.js';
export { findByKey, findElements, keepEqual } from './schema/find.js';
export type { PluginIndex } from './schema/indexes/definition.js';
export type { IndexChange } from './schema/indexes/index-changes.js';
export type { IndexKind } from './schema/indexes/kinds.js';
export { loadEdges, loadVertices } from './schema/load-elements.js';
export type { GraphReader } from './schema/reader.js';
export { declaredType } from './schema/rules/declared-type.js';
export { parsePropertyType, type PropertyType } from './schema/rules/property-type.js';
export type { SchemaData } from './schema/schema-data.js';
export type { Scope } from './schema/scope.js';
export { verifyConstraints, verifyIndexes } from './schema/verify.js';
export type { GraphWriter, NewEdges } from './schema/writer.js';
export { keyIn, prefixRange, readWhole, toUtf8, WHOLE_LENGTH, writeWhole } from './storage/keyspace.js';
export type { Watch } from './storage/watch.js';
export { describeValue, showValue } from './values/describe.js';
export { decodeValue, encodeValue } from './values/encoding.js';
export { equals, groupKey } from './values/equality.js';
export { describeInput, fromJs, isPlainObject } from './values/from-js.js';
export { fitsInteger, floatValue, integerValue, isNumeric, toDouble } from './values/numbers.js';
export { ANYTHING, BOOLEAN, checkOptions, OBJECT, oneOf, type Rule, STRING } from './values/options.js';
export { mapToRecord, NO_PROPERTIES, propertyOf, recordOf, recordToMap } from './values/property-record.js';
export { EdgeRef, PathRef, VertexRef } from './values/references.js';
export { toJs } from './values/to-js.js';
export { typeOf, type Value, type ValueList, type ValueMap, type ValueType } from './values/value.js';
