import { andThen, mapSequentially, type MaybePromise } from '../runtime/maybe-promise.js';
import type { PropertyRecord } from '../values/property-record.js';
import { propertyOf } from '../values/property-record.js';
import type { Value } from '../values/value.js';
import {
  type Cursor,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  type EntryBatch,
  type GraphStorage,
  type KeyRange,
  MAX_BATCH_SIZE,
  type NeighborBatch,
} from './contract.js';
import { batchesOf, cursorOf, inBatches } from './cursors.js';
import { guard, type Health } from './failure.js';
import type { View } from './view.js';

/** Stands directly on a backend's view: cuts requests to size, fills in the defaults, and wraps failures. */
export class BackendView implements View, Health {
  hasFailed = false;
  readonly #storage: GraphStorage;

  constructor(storage: GraphStorage) {
    this.#storage = storage;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    return new GuardedCursor(this, () => this.#storage.scan(kind, label));
  }

  vertexLabels(ids: readonly number[]): MaybePromise<readonly (readonly string[] | undefined)[]> {
    return readInParts(this, ids, (part) => this.#storage.vertexLabels(part));
  }

  edgeEnds(ids: readonly number[]): MaybePromise<readonly (EdgeEnds | undefined)[]> {
    return readInParts(this, ids, (part) => this.#storage.edgeEnds(part));
  }

  properties(
    kind: ElementKind,
    ids: readonly number[],
  ): MaybePromise<readonly (PropertyRecord | undefined)[]> {
    return readInParts(this, ids, (part) => this.#storage.properties(kind, part));
  }

  property(kind: ElementKind, ids: readonly number[], key: string): MaybePromise<readonly Value[]> {
    return readInParts(
      this,
      ids,
      (part) =>
        this.#storage.property?.(kind, part, key) ??
        andThen(this.#storage.properties(kind, part), (records) =>
          records.map((record) => (record ? propertyOf(record, key) : null)),
        ),
    );
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    return cursorInParts(this, ids, (part) => this.#storage.neighbors(part, direction, labels));
  }

  degrees(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): MaybePromise<readonly number[]> {
    return readInParts(
      this,
      ids,
      (part) =>
        this.#storage.degrees?.(part, direction, labels) ??
        countNeighbors(part.length, this.#storage.neighbors(part, direction, labels)),
    );
  }

  entries(keys: readonly Uint8Array[]): MaybePromise<readonly (Uint8Array | undefined)[]> {
    return readInParts(this, keys, (part) => this.#storage.entries(part));
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cursorInParts(this, ranges, (part) => this.#storage.scanEntries(part, reverse));
  }

  close(): MaybePromise<void> {
    return guard(() => this.#storage.close());
  }
}

function readInParts<Input, Output>(
  health: Health,
  inputs: readonly Input[],
  read: (part: readonly Input[]) => MaybePromise<readonly Output[]>,
): MaybePromise<readonly Output[]> {
  if (inputs.length === 0) return [];
  if (inputs.length <= MAX_BATCH_SIZE) return guard(() => read(inputs), health);
  const parts = guard(() => mapSequentially([...inBatches(inputs)], read), health);
  return andThen(parts, (outputs) => ([] as Output[]).concat(...outputs));
}

function cursorInParts<Input, Batch extends { readonly inputs: readonly number[] }>(
  health: Health,
  inputs: readonly Input[],
  open: (part: readonly Input[]) => Cursor<Batch>,
): Cursor<Batch> {
  if (inputs.length <= MAX_BATCH_SIZE) return new GuardedCursor(health, () => open(inputs));
  async function* batches(): AsyncGenerator<Batch> {
    for (let start = 0; start < inputs.length; start += MAX_BATCH_SIZE) {
      for await (const batch of batchesOf(
        cursorInParts(health, inputs.slice(start, start + MAX_BATCH_SIZE), open),
      )) {
        yield { ...batch, inputs: batch.inputs.map((input) => start + input) };
      }
    }
  }
  return cursorOf(batches());
}

async function countNeighbors(size: number, cursor: Cursor<NeighborBatch>): Promise<number[]> {
  const degrees = new Array<number>(size).fill(0);
  for await (const { inputs, runs } of batchesOf(cursor)) {
    for (let i = 0; i < runs.length; i++) degrees[inputs[i]] += runs[i].others.length;
  }
  return degrees;
}

/** Opens the backend's cursor when it is first read, and closes it once. */
class GuardedCursor<Batch> implements Cursor<Batch> {
  readonly #health: Health;
  readonly #open: () => Cursor<Batch>;
  #cursor: Cursor<Batch> | undefined;

  constructor(health: Health, open: () => Cursor<Batch>) {
    this.#health = health;
    this.#open = open;
  }

  next(): MaybePromise<Batch | undefined> {
    return guard(() => (this.#cursor ??= this.#open()).next(), this.#health);
  }

  close(): MaybePromise<void> {
    const cursor = this.#cursor;
    this.#cursor = undefined;
    return cursor && guard(() => cursor.close());
  }
}
