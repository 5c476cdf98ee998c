import { invalidArgument, StorageError } from '../errors/errors.js';
import type { CancellationToken } from '../runtime/cancellation.js';
import { closeQuietly, closingOnFailure } from '../runtime/maybe-promise.js';
import { compareBytes } from '../values/bytes.js';
import type { PropertyRecord } from '../values/property-record.js';
import { sizeOfRecord } from '../values/size.js';
import { BackendWrites } from './backend-writes.js';
import type { Backend, Store } from './backend.js';
import { BYTES_OVERHEAD } from './cache/cached-cursors.js';
import { decodeHeader, HEADER_KEY, unfinishedHeader } from './commit-header.js';
import { type ElementKind, type GraphStorageMut, type KeyRange, MAX_KEY_LENGTH } from './contract.js';
import { batchesOf, partsOf } from './cursors.js';
import { guard } from './failure.js';
import { boundedCursor, isLargeGraph, RECORDS_AT_ONCE } from './record-sizes.js';
import type { View, Writes } from './view.js';

/** A backend may hold a transaction in memory, so the copy is committed whenever it has grown by this much. */
const COMMIT_BYTES = 64 * 2 ** 20;

const ALL_KEYS: KeyRange = { from: Uint8Array.of(0), to: new Uint8Array(MAX_KEY_LENGTH).fill(0xff) };

/**
 * Copies all that a view shows into a new graph. That has a mark in place of its header until the last commit, so
 * a copy that was cut short does not open.
 */
export async function writeBackup(
  source: View,
  target: Backend,
  lockTimeout: number,
  cancellation: CancellationToken,
): Promise<void> {
  if (!target.capabilities.persistent) {
    throw invalidArgument(
      `The backend ${target.name} keeps nothing once it is closed, so it cannot hold a backup`,
    );
  }
  if (await guard(() => target.exists?.() ?? false)) throw occupied(target);
  const mark = unfinishedHeader();
  const firstEntry = { key: HEADER_KEY, value: mark };
  const store = await guard(() =>
    target.open({ readOnly: false, create: true, migrate: false, lockTimeout, archive: true, firstEntry }),
  );
  const copy = new Copy(store, cancellation);
  await closingOnFailure(copy, async () => {
    if (!(await copy.claim(mark))) throw occupied(target);
  });
  const stopListening = cancellation.onStop((reason) => copy.abort(reason));
  try {
    await closingOnFailure(copy, () => copyAll(source, copy));
    await copy.close();
  } catch (error) {
    await closeQuietly({ close: () => target.drop?.() });
    throw error;
  } finally {
    stopListening();
  }
}

async function copyAll(source: View, copy: Copy): Promise<void> {
  const [header] = await source.entries([HEADER_KEY]);
  if (await isLargeGraph(source, decodeHeader(header))) await copy.expectMuch();
  for await (const { ids, properties, bytes } of elementsOf(source, 'vertex')) {
    const labels = whole('vertex', ids, await source.vertexLabels(ids));
    await copy.write(bytes, (writes) => writes.addVertices(ids, labels, properties));
  }
  for await (const { ids, properties, bytes } of elementsOf(source, 'edge')) {
    const ends = whole('edge', ids, await source.edgeEnds(ids));
    const edges = {
      ids,
      labels: ends.map(({ label }) => label),
      sources: ends.map(({ source }) => source),
      targets: ends.map(({ target }) => target),
    };
    await copy.write(bytes, (writes) => writes.addEdges(edges, properties));
  }
  for await (const batch of batchesOf(source.scanEntries([ALL_KEYS], false))) {
    const isCopied = (_: unknown, i: number): boolean => compareBytes(batch.keys[i], HEADER_KEY) !== 0;
    const [keys, values] = [batch.keys.filter(isCopied), batch.values.filter(isCopied)];
    const bytes = values.reduce((sum, value, i) => sum + BYTES_OVERHEAD + keys[i].length + value.length, 0);
    await copy.write(bytes, (writes) => writes.setEntries(keys, values));
  }
  await copy.finish(header ?? null);
}

async function* elementsOf(
  source: View,
  kind: ElementKind,
): AsyncGenerator<{ ids: readonly number[]; properties: readonly PropertyRecord[]; bytes: number }> {
  for await (const ids of partsOf(boundedCursor(source, kind, source.scan(kind)), RECORDS_AT_ONCE)) {
    const properties = whole(kind, ids, await source.properties(kind, ids));
    yield { ids, properties, bytes: properties.reduce((sum, record) => sum + sizeOfRecord(record), 0) };
  }
}

function whole<T>(
  kind: ElementKind,
  ids: readonly number[],
  found: readonly (T | undefined)[],
): readonly T[] {
  const position = found.indexOf(undefined);
  if (position < 0) return found as readonly T[];
  throw new StorageError('CORRUPTED', `The ${kind} ${ids[position]} is listed, but its record is missing`);
}

function occupied({ name }: Backend): StorageError {
  const advice = 'A backup never overwrites one: drop it, or choose another target';
  return new StorageError(
    'GRAPH_EXISTS',
    `The ${name} target of the backup holds a graph already. ${advice}`,
  );
}

/** The store of a backup, written in a row of transactions. */
class Copy {
  readonly #store: Store;
  readonly #cancellation: CancellationToken;
  #open: { readonly storage: GraphStorageMut; readonly writes: Writes } | undefined;
  #bytes = 0;
  #isLarge = false;

  constructor(store: Store, cancellation: CancellationToken) {
    this.#store = store;
    this.#cancellation = cancellation;
  }

  /** Marks the graph as unfinished, unless somebody else has written it since we saw that it was not there. */
  async claim(mark: Uint8Array): Promise<boolean> {
    const { storage, writes } = await this.#transaction();
    const [header] = await guard(() => storage.entries([HEADER_KEY]));
    if (header) return compareBytes(header, mark) === 0;
    await writes.setEntries([HEADER_KEY], [mark]);
    await this.#commit();
    return true;
  }

  /** Tells the store that the transactions from here on are large. Nothing may have been written since the claim. */
  async expectMuch(): Promise<void> {
    this.#isLarge = true;
    await this.#end();
  }

  async write(bytes: number, work: (writes: Writes) => unknown): Promise<void> {
    await this.#cancellation.pause();
    await work((await this.#transaction()).writes);
    this.#bytes += bytes;
    if (this.#bytes >= COMMIT_BYTES) await this.#commit();
  }

  abort(reason: Error): void {
    this.#open?.storage.abort?.(reason);
  }

  async finish(header: Uint8Array | null): Promise<void> {
    await (await this.#transaction()).writes.setEntries([HEADER_KEY], [header]);
    await this.#commit();
  }

  async close(): Promise<void> {
    await this.#end();
    await guard(() => this.#store.close());
  }

  async #transaction(): Promise<{ storage: GraphStorageMut; writes: Writes }> {
    if (this.#open) return this.#open;
    const storage = await guard(() => this.#store.write({ durability: 'full', large: this.#isLarge }));
    return (this.#open = { storage, writes: new BackendWrites(storage, undefined, () => undefined) });
  }

  async #commit(): Promise<void> {
    await this.#open?.writes.commit();
    await this.#end();
  }

  async #end(): Promise<void> {
    const open = this.#open;
    this.#open = undefined;
    this.#bytes = 0;
    if (open) await closeQuietly(open.storage);
  }
}
