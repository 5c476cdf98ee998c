// A table of records by id. The records of neighbouring ids share a block, in which each has a tag and then
// its bytes. A large record lies under a key of its own, so that it costs its neighbours nothing.
import { damaged } from '../errors.js';
import type { Source, Target } from '../key-value/source.js';
import { asBuffer, ByteReader, ByteWriter } from './bytes.js';
import { numberKey, TABLES } from './keys.js';
import { sortedOrder } from './sort.js';

export const IDS_PER_BLOCK = 32;
const LARGEST_INLINE = 256;
const TYPICAL_BLOCK_SIZE = 2048;

// Any other tag is the length of the record, plus one.
const ABSENT = 0;
const LARGE = 1;

const NO_BLOCK = Buffer.alloc(0);

/** Vertices and edges have a record each, and a vertex has one more for each direction in which it has edges. */
export type RecordTable = 'vertex' | 'edge' | 'out' | 'in';

/** Gives a function that finds records, and reads no block twice. */
export function recordFinder(source: Source, table: RecordTable): (id: number) => ByteReader | undefined {
  const blocks = new Map<number, Buffer>();
  return (id) => {
    const number = Math.floor(id / IDS_PER_BLOCK);
    let bytes = blocks.get(number);
    if (!bytes) blocks.set(number, (bytes = asBuffer(source.get(blockKey(table, number)) ?? NO_BLOCK)));
    const block = new ByteReader(bytes);
    skipRecords(block, id % IDS_PER_BLOCK);
    return recordAt(block, nextTag(block), source, table, id);
  };
}

/**
 * Writes the records of distinct ids.
 * @param write - Is given the position of an id and its present record. To write nothing removes the record.
 */
export function writeRecords(
  target: Target,
  table: RecordTable,
  ids: readonly number[],
  write: (position: number, record: ByteWriter, present: ByteReader | undefined) => void,
): void {
  const order = sortedOrder(new Float64Array(ids), [0]);
  const record = new ByteWriter();
  const block = new ByteWriter(TYPICAL_BLOCK_SIZE);
  for (let next = 0; next < order.length;) {
    const number = Math.floor(ids[order[next]] / IDS_PER_BLOCK);
    const key = blockKey(table, number);
    const old = new ByteReader(target.get(key) ?? NO_BLOCK);
    const first = number * IDS_PER_BLOCK;
    for (let slot = 0; next < order.length && ids[order[next]] - first < IDS_PER_BLOCK; slot++, next++) {
      const id = ids[order[next]];
      if (id - first > slot) copyRecords(old, id - first - slot, block);
      slot = id - first;
      const tag = nextTag(old);
      write(order[next], record, recordAt(old, tag, target, table, id));
      if (record.length > LARGEST_INLINE) {
        block.number(LARGE);
        target.set(largeKey(table, id), record.take());
      } else {
        if (tag === LARGE) target.set(largeKey(table, id), null);
        record.moveTo(block.number(record.length === 0 ? ABSENT : record.length + 1));
      }
    }
    const value = block.copy(old.bytes, old.position, old.end).take();
    target.set(key, value.some((byte) => byte !== ABSENT) ? value : null);
  }
}

/** A block leaves out the absent records at its end. */
function nextTag(block: ByteReader): number {
  return block.done ? ABSENT : block.number();
}

/** Gives how many of the records lay beyond the end of the block. */
function skipRecords(block: ByteReader, count: number): number {
  for (; count > 0 && !block.done; count--) {
    const tag = block.number();
    if (tag > LARGE) block.position += tag - 1;
  }
  return count;
}

function copyRecords(from: ByteReader, count: number, to: ByteWriter): void {
  const start = from.position;
  const missing = skipRecords(from, count);
  to.copy(from.bytes, start, from.position);
  for (let i = 0; i < missing; i++) to.number(ABSENT);
}

function recordAt(
  block: ByteReader,
  tag: number,
  source: Source,
  table: RecordTable,
  id: number,
): ByteReader | undefined {
  if (tag === ABSENT) return undefined;
  if (tag === LARGE) {
    const bytes = source.get(largeKey(table, id));
    if (!bytes) throw damaged(`record ${id} of the table "${table}" is missing`);
    return new ByteReader(bytes);
  }
  const start = block.position;
  block.position += tag - 1;
  return new ByteReader(block.bytes, start, block.position);
}

function blockKey(table: RecordTable, number: number): string {
  return TABLES[table] + numberKey(number);
}

function largeKey(table: RecordTable, id: number): string {
  return TABLES.large + TABLES[table] + numberKey(id);
}
