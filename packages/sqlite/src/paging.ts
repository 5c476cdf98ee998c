// Long results are read a page at a time, each from the last key of the one before, so that no statement
// stays open between two calls of a cursor.
import { type ElementKind, type EntryBatch, type KeyRange, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import type { AnyConnection, Query } from './connection.js';
import { damagedRow } from './errors.js';

/** Small, because many readers stop early. */
export const FIRST_PAGE_SIZE = 128;

export const nextPageSize = (size: number): number => Math.min(size * 8, MAX_BATCH_SIZE);

/** SQLite would plan a statement anew each time that a bare parameter in its LIMIT is bound. */
export const LIMIT = 'LIMIT @limit + 0';

/** A row for each id of a JSON array, in its order, with nulls where the table has none. */
export const forEachId = (table: string): string =>
  `json_each(?) asked LEFT JOIN ${table} t ON t.id = asked.value`;

const idPage = (id: string, source: string): string =>
  `SELECT json_group_array(${id}) FROM (SELECT ${id} FROM ${source} ${id} > @after ORDER BY ${id} ${LIMIT})`;

const ALL_IDS: Record<ElementKind, Query> = {
  vertex: (tables) => idPage('id', `${tables.vertices} WHERE`),
  edge: (tables) => idPage('id', `${tables.edges} WHERE`),
};

const IDS_BY_LABEL: Record<ElementKind, Query> = {
  vertex: (tables) => idPage('vertex', `${tables.labels} WHERE label = @label AND`),
  edge: (tables) => idPage('id', `${tables.edges} INDEXED BY ${tables.bylabel} WHERE label = @label AND`),
};

export function* idPages(
  connection: AnyConnection,
  kind: ElementKind,
  label?: string,
): Generator<number[], void> {
  const statement = connection.prepared((label === undefined ? ALL_IDS : IDS_BY_LABEL)[kind]);
  let after = -1;
  for (let limit = FIRST_PAGE_SIZE; ; limit = nextPageSize(limit)) {
    const ids = JSON.parse(statement.get({ label, after, limit }) as string) as number[];
    if (ids.length > 0) yield ids;
    if (ids.length < limit) return;
    after = ids[limit - 1];
  }
}

/** Bytes as {@link selectBytes} gives them. */
export type SelectedBytes = string | Buffer;

/** The driver makes a short string several times faster than a buffer. */
export const selectBytes = (column: string): string =>
  `iif(length(${column}) <= 64, hex(${column}), ${column})`;

export function bytesOf(selected: SelectedBytes): Uint8Array {
  if (typeof selected !== 'string') {
    if (!(selected instanceof Uint8Array)) throw damagedRow('bytes');
    return new Uint8Array(selected.buffer, selected.byteOffset, selected.length);
  }
  const bytes = new Uint8Array(selected.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = 16 * hexDigit(selected.charCodeAt(2 * i)) + hexDigit(selected.charCodeAt(2 * i + 1));
  }
  return bytes;
}

const hexDigit = (code: number): number => (code < 65 ? code - 48 : code - 55);

/** A page of entries has 0 in place of a value longer than this, and ends once those have {@link PAGE_BYTES}. */
const LONG_VALUE = 2048;
const PAGE_BYTES = 2 ** 22;

export const ENTRY: Query = ({ entries }) => `SELECT ${selectBytes('value')} FROM ${entries} WHERE key = ?`;

const entryPage =
  (order: string): Query =>
  ({ entries }) =>
    `SELECT ${selectBytes('key')}, iif(length(value) <= ${LONG_VALUE}, ${selectBytes('value')}, 0) FROM ${entries}
     WHERE key >= ? AND key < ? ORDER BY key ${order} LIMIT ? + 0`;

const ENTRIES_FORWARD = entryPage('ASC');
const ENTRIES_BACKWARD = entryPage('DESC');

export function* entryPages(
  connection: AnyConnection,
  ranges: readonly KeyRange[],
  reverse: boolean,
): Generator<EntryBatch, void> {
  const statement = connection.prepared(reverse ? ENTRIES_BACKWARD : ENTRIES_FORWARD);
  let batch = { inputs: [] as number[], keys: [] as Uint8Array[], values: [] as Uint8Array[] };
  let size = FIRST_PAGE_SIZE;
  let longBytes = 0;
  for (let input = 0; input < ranges.length; input++) {
    let { from, to } = ranges[input];
    for (;;) {
      const rows = statement.all(from, to, size - batch.keys.length) as [SelectedBytes, SelectedBytes | 0][];
      for (let i = 0; i < rows.length && longBytes < PAGE_BYTES; i++) {
        const [key, value] = [bytesOf(rows[i][0]), rows[i][1]];
        const bytes = bytesOf(value === 0 ? (connection.prepared(ENTRY).get(key) as SelectedBytes) : value);
        if (value === 0) longBytes += bytes.length;
        batch.inputs.push(input);
        batch.keys.push(key);
        batch.values.push(bytes);
      }
      if (batch.keys.length < size && longBytes < PAGE_BYTES) break;
      const last = batch.keys[batch.keys.length - 1];
      if (reverse) to = last;
      else from = Uint8Array.of(...last, 0);
      yield batch;
      batch = { inputs: [], keys: [], values: [] };
      size = nextPageSize(size);
      longBytes = 0;
    }
  }
  if (batch.keys.length > 0) yield batch;
}
