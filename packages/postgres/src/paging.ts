// Long results are read a page at a time, each from the last key of the one before. A page is one round trip,
// however many ids or ranges it covers, and leaves nothing open on the server.
import { type ElementKind, type EntryBatch, type KeyRange, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import { keyOfLabel } from './labels.js';
import type { Session } from './session.js';

/** The size of each page in turn. The first is smaller, because many readers stop early. */
export const pageSize = (page: number): number => (page === 0 ? 1024 : MAX_BATCH_SIZE);

/** A page of entries ends once its values have this many bytes. */
const PAGE_BYTES = 2 ** 22;

export function bytesFromHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2);
  Buffer.from(bytes.buffer).write(hex, 'hex');
  return bytes;
}

export const toBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export async function* idPages(
  session: Session,
  kind: ElementKind,
  label?: string,
): AsyncGenerator<number[], void> {
  const { vertices, labels, edges } = session.settings.tables;
  const [table, id] =
    kind === 'edge' ? [edges, 'id'] : label === undefined ? [vertices, 'id'] : [labels, 'vertex'];
  const [filter, keys] = label === undefined ? ['', []] : ['AND label = $3', [keyOfLabel(label)]];
  const text = `SELECT ${id} FROM ${table} WHERE ${id} > $1 ${filter} ORDER BY ${id} LIMIT $2`;
  let after = -1;
  for (let page = 0; ; page++) {
    const ids = (await session.rows(text, [after, pageSize(page), ...keys])).map(([text]) => Number(text));
    if (ids.length > 0) yield ids;
    if (ids.length < pageSize(page)) return;
    after = ids[ids.length - 1];
  }
}

export async function* entryPages(
  session: Session,
  ranges: readonly KeyRange[],
  reverse: boolean,
): AsyncGenerator<EntryBatch, void> {
  const order = reverse ? 'key DESC' : 'key';
  const text = `
    SELECT n, encode(key, 'hex'), encode(value, 'hex') FROM (
      SELECT *, sum(length(value)) OVER (ORDER BY n, ${order}) - length(value) AS bytes_before FROM (
        SELECT n, key, value
        FROM unnest($1::bytea[], $2::bytea[]) WITH ORDINALITY AS asked (low, high, n), LATERAL (
          SELECT key, value FROM ${session.settings.tables.entries}
          WHERE key >= low AND key < high ORDER BY ${order} LIMIT $3
        ) found
        ORDER BY n, ${order} LIMIT $3
      ) page
    ) weighed
    WHERE bytes_before < ${PAGE_BYTES} ORDER BY n, ${order}`;
  const lows = ranges.map(({ from }) => toBuffer(from));
  const highs = ranges.map(({ to }) => toBuffer(to));
  for (let page = 0, start = 0; start < ranges.length; page++) {
    const rows = await session.rows(text, [lows.slice(start), highs.slice(start), pageSize(page)]);
    const inputs = rows.map(([n]) => start + Number(n) - 1);
    const keys = rows.map(([, key]) => bytesFromHex(key));
    const values = rows.map(([, , value]) => bytesFromHex(value));
    if (rows.length > 0) yield { inputs, keys, values };
    if (rows.length < pageSize(page) && values.reduce((sum, { length }) => sum + length, 0) < PAGE_BYTES)
      return;
    start = inputs[rows.length - 1];
    const last = keys[rows.length - 1];
    if (reverse) highs[start] = toBuffer(last);
    else lows[start] = Buffer.of(...last, 0);
  }
}
