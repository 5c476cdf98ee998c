// A batch is bounded in bytes as well as in rows. To know its bytes before reading it, core notes the size of each
// large record in the keyspace. The notes are only advice: one that is missing or stale changes no answer.
import { andThen, type MaybePromise } from '../runtime/maybe-promise.js';
import { yieldIfDue } from '../runtime/yielding.js';
import type { PropertyRecord } from '../values/property-record.js';
import { sizeOfRecord } from '../values/size.js';
import type { CommitHeader } from './commit-header.js';
import type { Cursor, ElementKind, GraphStorage } from './contract.js';
import { inBatches } from './cursors.js';
import { keyIn, Space, SPACE_LENGTH, WHOLE_LENGTH, writeWhole } from './keyspace.js';
import { PAGE_SIZE, pageOf, slotOf } from './pages.js';

/** The bytes that the large records of one batch may take, unless a single one does. */
export const BATCH_BYTES = 2 ** 23;

/** How many records are worked on between two pauses. */
export const RECORDS_AT_ONCE = 1024;

/** A whole batch of records up to this size takes twice {@link BATCH_BYTES}. */
const LARGEST_SMALL_RECORD = 2048;

/** So few are read together whatever their size, which spares a small read the look at the notes. */
export const FEW_RECORDS = 4;

/** A transaction is expected to be large from this many elements on. */
export const MANY_ELEMENTS = 50_000;

/** This entry is there once any record has been noted. */
const MARK_KEY = keyIn(Space.recordSizes);
const MARK_KEYS = [MARK_KEY];

type Keyspace = Pick<GraphStorage, 'entries'>;

/** A stretch of a list: from `start` up to, but without, `end`. */
export type Stretch = readonly [start: number, end: number];

export function hasLargeRecords(view: Keyspace): MaybePromise<boolean> {
  return andThen(view.entries(MARK_KEYS), ([mark]) => mark !== undefined);
}

/** Whether copying a graph is expected to take large transactions. */
export function isLargeGraph(
  view: Keyspace,
  { vertexCount, edgeCount }: CommitHeader,
): MaybePromise<boolean> {
  return vertexCount + edgeCount >= MANY_ELEMENTS || hasLargeRecords(view);
}

/** The size of each record, rounded up to a power of two, and 0 for a small one. */
export function recordSizes(
  view: Keyspace,
  kind: ElementKind,
  ids: readonly number[],
): MaybePromise<readonly number[]> {
  return andThen(readNotes(view, kind, ids), (notes) =>
    ids.map((id) => {
      const exponent = notes.get(pageOf(id))?.[slotOf(id)];
      return exponent ? 2 ** exponent : 0;
    }),
  );
}

/** Cuts a list of sizes into the longest stretches that fit in a batch. */
export function boundedStretches(sizes: readonly number[]): Stretch[] {
  const stretches: Stretch[] = [];
  let start = 0;
  let bytes = 0;
  sizes.forEach((size, i) => {
    if (bytes > 0 && size > 0 && bytes + size > BATCH_BYTES) {
      stretches.push([start, i]);
      [start, bytes] = [i, 0];
    }
    bytes += size;
  });
  stretches.push([start, sizes.length]);
  return stretches;
}

/** Cuts ids into parts whose records fit in a batch. If they all do, the one part is `ids` itself. */
function boundedParts(
  view: Keyspace,
  kind: ElementKind,
  ids: readonly number[],
): MaybePromise<(readonly number[])[]> {
  return andThen(ids.length > FEW_RECORDS && hasLargeRecords(view), (mayNotFit) => {
    if (!mayNotFit) return [ids];
    return andThen(recordSizes(view, kind, ids), (sizes) => {
      const stretches = boundedStretches(sizes);
      return stretches.length === 1 ? [ids] : stretches.map((stretch) => ids.slice(...stretch));
    });
  });
}

/** Cuts any number of ids into batches that are bounded in rows and in bytes. */
export async function* inBoundedBatches(
  view: Keyspace,
  kind: ElementKind,
  ids: readonly number[],
  size = RECORDS_AT_ONCE,
): AsyncGenerator<readonly number[], void> {
  for (const batch of inBatches(ids, size)) yield* await boundedParts(view, kind, batch);
}

/**
 * Reads something of each record, a bounded part at a time.
 * @param count - Sees each part's answer if there are several parts, and may throw before they add up to too much.
 */
export function readInBoundedParts<T>(
  view: Keyspace,
  kind: ElementKind,
  ids: readonly number[],
  read: (ids: readonly number[]) => MaybePromise<readonly T[]>,
  count?: (answer: readonly T[]) => void,
): MaybePromise<readonly T[]> {
  if (ids.length <= FEW_RECORDS) return read(ids);
  return andThen(boundedParts(view, kind, ids), (parts) =>
    parts.length === 1 ? read(ids) : readEach(parts, read, count),
  );
}

async function readEach<T>(
  parts: readonly (readonly number[])[],
  read: (ids: readonly number[]) => MaybePromise<readonly T[]>,
  count: ((answer: readonly T[]) => void) | undefined,
): Promise<T[]> {
  const all: T[] = [];
  for (const part of parts) {
    const answer = await read(part);
    count?.(answer);
    for (const item of answer) all.push(item);
    await yieldIfDue();
  }
  return all;
}

/** The same ids, in batches whose records fit in one. */
export function boundedCursor(
  view: Keyspace,
  kind: ElementKind,
  cursor: Cursor<readonly number[]>,
): Cursor<readonly number[]> {
  let waiting: (readonly number[])[] = [];
  const cut = (ids: readonly number[] | undefined): MaybePromise<readonly number[] | undefined> =>
    ids && andThen(boundedParts(view, kind, ids), (parts) => (waiting = parts).shift());
  return { next: () => waiting.shift() ?? andThen(cursor.next(), cut), close: () => cursor.close() };
}

/**
 * The entries that bring the notes up to date with a write, or `undefined` if it leaves them as they are.
 * @param before - Absent for records that are new, as `after` is for those that are removed.
 */
export function noteSizes(
  view: Keyspace,
  kind: ElementKind,
  ids: readonly number[],
  before: readonly PropertyRecord[] | undefined,
  after: readonly PropertyRecord[] | undefined,
): Promise<{ keys: Uint8Array[]; values: (Uint8Array | null)[] }> | undefined {
  let changed: Map<number, number> | undefined;
  for (let i = 0; i < ids.length; i++) {
    const exponent = exponentOf(after?.[i]);
    if (exponent !== exponentOf(before?.[i])) (changed ??= new Map()).set(ids[i], exponent);
  }
  return changed && rewriteNotes(view, kind, changed);
}

async function rewriteNotes(
  view: Keyspace,
  kind: ElementKind,
  exponents: ReadonlyMap<number, number>,
): Promise<{ keys: Uint8Array[]; values: (Uint8Array | null)[] }> {
  const notes = new Map<number, Uint8Array>();
  for (const [page, old] of await readNotes(view, kind, [...exponents.keys()])) {
    notes.set(
      page,
      Uint8Array.from({ length: PAGE_SIZE }, (_, slot) => old?.[slot] ?? 0),
    );
  }
  for (const [id, exponent] of exponents) notes.get(pageOf(id))?.set([exponent], slotOf(id));
  const keys = [...notes.keys()].map((page) => keyOfNote(kind, page));
  const values = [...notes.values()].map((note) => {
    const length = note.findLastIndex((exponent) => exponent > 0) + 1;
    return length > 0 ? note.slice(0, length) : null;
  });
  if (await hasLargeRecords(view)) return { keys, values };
  return { keys: [...keys, MARK_KEY], values: [...values, new Uint8Array()] };
}

/** A note is for a page of ids, and has a byte for each: the exponent of its record's size, or 0. */
function readNotes(
  view: Keyspace,
  kind: ElementKind,
  ids: readonly number[],
): MaybePromise<Map<number, Uint8Array | undefined>> {
  const pages = [...new Set(ids.map(pageOf))];
  return andThen(
    view.entries(pages.map((page) => keyOfNote(kind, page))),
    (notes) => new Map(pages.map((page, i) => [page, notes[i]])),
  );
}

function keyOfNote(kind: ElementKind, page: number): Uint8Array {
  const key = keyIn(Space.recordSizes, new Uint8Array(1 + WHOLE_LENGTH));
  key[SPACE_LENGTH] = kind === 'vertex' ? 0 : 1;
  writeWhole(key, SPACE_LENGTH + 1, page);
  return key;
}

function exponentOf(record: PropertyRecord | undefined): number {
  const size = record ? sizeOfRecord(record) : 0;
  return size > LARGEST_SMALL_RECORD ? Math.ceil(Math.log2(size)) : 0;
}
