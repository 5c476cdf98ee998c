/**
 * What Edgewise's own packages share. It changes in any release, so they take exactly this version of core.
 * `edgewise` does not export it: plug-ins from elsewhere build on `core/plugin`.
 * @module
 */
export * from './plugin.js';
export { Mutex } from './runtime/mutex.js';
export { STRUCTURED_TYPES, type StructuredType, VALUE_TYPES } from './values/value-types.js';
export { partitionPoint } from './runtime/binary-search.js';
export { normalizeText } from './values/normalize.js';
export { partsOf } from './storage/cursors.js';
export { BATCH_BYTES, isLargeGraph, MANY_ELEMENTS, RECORDS_AT_ONCE } from './storage/record-sizes.js';
export { columnsOf } from './graph/request.js';
