/**
 * What a backend implements, and the parts that backends share.
 * @module
 */
export { EdgewiseError, StorageError, type StorageErrorCode } from './errors/errors.js';
export {
  type Backend,
  type Capabilities,
  type Durability,
  type ReadOptions,
  type Store,
  type StoreInfo,
  storeOf,
  type StoreOptions,
  type WriteOptions,
} from './storage/backend.js';
export {
  type Cursor,
  type EdgeColumns,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  type GraphStorage,
  type GraphStorageMut,
  type KeyRange,
  MAX_BATCH_SIZE,
  MAX_KEY_LENGTH,
  type NeighborBatch,
  type NeighborRun,
} from './storage/contract.js';
export { partitionPoint } from './runtime/binary-search.js';
export type { MaybePromise } from './runtime/maybe-promise.js';
export { batchesOf, cursorOf, inBatches, inNeighborBatches } from './storage/cursors.js';
export { CommitBuffer } from './storage/commit-buffer.js';
export { type KeySpan, type KeyValuePage, spanAfter } from './storage/key-spans.js';
export { WriteBuffer } from './storage/write-buffer.js';
export { compareBytes, fromBinaryString, toBinaryString } from './values/bytes.js';
export { decodeProperties, encodeProperties } from './values/encoding.js';
export { type PropertyRecord, sameNames } from './values/property-record.js';
export { compareStrings } from './values/strings.js';
export type { Value } from './values/value.js';
export { mergeSort } from './runtime/merge-sort.js';
export { yieldIfDue } from './runtime/yielding.js';
export { PAGE_SIZE, pageOf, slotOf } from './storage/pages.js';
export { runCursor, type Runs } from './storage/run-cursor.js';
