/**
 * What plug-ins build on: batch-at-a-time reading and writing, and values in the engine's form.
 * @module
 */
import type { ValueColumn } from './engine/functions/definition.js';
import type { CancellationToken } from './runtime/cancellation.js';
import type { ExecutionScope } from './transactions/scope.js';

export type { QueryExpression } from './engine/builder/block.js';
export { QueryBuilder } from './engine/builder/query-builder.js';
export type { BinaryOperator, UnaryOperator } from './engine/ir/expression.js';
export type { CompiledStatement, Language, LanguageContext } from './engine/language.js';
export type { SchemaChange } from './kernel/catalog/schema-command.js';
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
  ValueColumn,
  FunctionDefinition,
  ProcedureContext,
  ProcedureDefinition,
} from './engine/functions/definition.js';
export type { LazyPlugin, Plugin } from './engine/plugin.js';
export { showStoredType } from './languages/cypher/schema/property-types.js';
export { DEFAULT_LIMITS } from './engine/limits.js';
export type { Host } from './engine/host.js';
export { EdgeFinder } from './kernel/adjacency.js';
export { clearSchema, createIndex, ensureUniqueConstraint } from './kernel/catalog/commands.js';
export { exportSchema, importSchema } from './kernel/catalog/portable.js';
export { findByKey, findElements, keepEqual } from './kernel/find.js';
export type { PluginIndex } from './kernel/indexes/definition.js';
export type { IndexChange } from './kernel/indexes/index-changes.js';
export type { IndexKind } from './kernel/indexes/kinds.js';
export { loadEdges, loadVertices } from './kernel/load-elements.js';
export type { GraphReader } from './kernel/reader.js';
export { declaredType } from './kernel/constraints/declared-type.js';
export { parsePropertyType, type PropertyType } from './kernel/constraints/property-type.js';
export type { SchemaData } from './kernel/catalog/schema-data.js';
export type { ExecutionScope } from './transactions/scope.js';
export { verifyConstraints, verifyIndexes } from './kernel/integrity/verify.js';
export type { GraphWriter, NewEdges } from './kernel/writer.js';
export { keyIn, prefixRange, readWhole, toUtf8, WHOLE_LENGTH, writeWhole } from './storage/keyspace.js';
export type { CancellationToken } from './runtime/cancellation.js';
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

/** @deprecated Use {@link ValueColumn}. */
export type Column = ValueColumn;

/** @deprecated Use {@link ExecutionScope}. */
export type Scope = ExecutionScope;

/** @deprecated Use {@link CancellationToken}. */
export type Watch = CancellationToken;
