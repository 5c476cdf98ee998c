import {
  batchesOf,
  type Cursor,
  type EntryBatch,
  MAX_BATCH_SIZE,
  type NeighborBatch,
} from '@edgewise/core/storage';
import assert from 'node:assert/strict';
import type { EntryRow, NeighborRow } from './model.js';

/** Reads a cursor to its end. Batches are taken apart only then, so one that is reused for the next shows. */
export async function rowsOf<Batch, Row>(
  cursor: Cursor<Batch>,
  unpack: (batch: Batch) => readonly Row[],
): Promise<Row[]> {
  const batches: Batch[] = [];
  for await (const batch of batchesOf(cursor)) batches.push(batch);
  return batches.flatMap((batch) => {
    const rows = unpack(batch);
    assert.ok(rows.length > 0, 'A batch is never empty');
    assert.ok(rows.length <= MAX_BATCH_SIZE, `A batch holds ${rows.length} items, more than MAX_BATCH_SIZE`);
    return rows;
  });
}

export function idRows(batch: readonly number[]): readonly number[] {
  assert.ok(Array.isArray(batch), 'A batch of ids is an array');
  return batch as readonly number[];
}

export function neighborRows({ inputs, runs }: NeighborBatch): NeighborRow[] {
  assert.equal(inputs.length, runs.length, 'A batch has one input for each run');
  return runs.flatMap(({ label, others, edges }, run) => {
    assert.ok(others.length > 0, 'A run is never empty');
    assert.equal(others.length, edges.length, 'A run has one other end for each edge');
    return others.map((other, i): NeighborRow => [inputs[run], label, other, edges[i]]);
  });
}

export function entryRows({ inputs, keys, values }: EntryBatch): EntryRow[] {
  assert.ok(inputs.length === keys.length && keys.length === values.length, 'Columns are of equal length');
  return keys.map((key, i) => [inputs[i], key, values[i]]);
}
