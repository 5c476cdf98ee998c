import { yieldIfDue } from '../runtime/yielding.js';
import { type Cursor, MAX_BATCH_SIZE, type NeighborBatch, type NeighborRun } from './contract.js';

/**
 * Makes a cursor of a generator of batches, sync or async. Closing the cursor runs the generator's `finally`.
 *
 * @example
 * ```ts
 * scan: (kind) => cursorOf(inBatches(idsOf(kind)))
 * ```
 */
export function cursorOf<Batch>(
  batches: Iterator<Batch, unknown> | AsyncIterator<Batch, unknown>,
): Cursor<Batch> {
  const batchOf = (step: IteratorResult<Batch, unknown>): Batch | undefined =>
    step.done ? undefined : step.value;
  return {
    next() {
      const step = batches.next();
      return step instanceof Promise ? step.then(batchOf) : batchOf(step);
    },
    close() {
      const step = batches.return?.();
      return step instanceof Promise ? step.then(() => undefined) : undefined;
    },
  };
}

/** Cuts a list into batches that a cursor may give. */
export function* inBatches<T>(items: readonly T[], size = MAX_BATCH_SIZE): Generator<readonly T[], void> {
  for (let start = 0; start < items.length; start += size) {
    yield items.length <= size ? items : items.slice(start, start + size);
  }
}

/** Packs runs of any length, each with the position of its vertex, into batches that a cursor may give. */
export function* inNeighborBatches(
  source: Iterable<readonly [input: number, run: NeighborRun]>,
): Generator<NeighborBatch, void> {
  let batch = { inputs: [] as number[], runs: [] as NeighborRun[] };
  let size = 0;
  for (const [input, whole] of source) {
    for (const run of splitRun(whole, MAX_BATCH_SIZE)) {
      if (size + run.others.length > MAX_BATCH_SIZE) {
        yield batch;
        batch = { inputs: [], runs: [] };
        size = 0;
      }
      batch.inputs.push(input);
      batch.runs.push(run);
      size += run.others.length;
    }
  }
  if (size > 0) yield batch;
}

/** Cuts a run into runs of at most `size` edges. */
export function splitRun(run: NeighborRun, size: number): NeighborRun[] {
  const { label, others, edges } = run;
  if (others.length <= size) return others.length > 0 ? [run] : [];
  const runs: NeighborRun[] = [];
  for (let start = 0; start < others.length; start += size) {
    runs.push({ label, others: others.slice(start, start + size), edges: edges.slice(start, start + size) });
  }
  return runs;
}

/** Reads a cursor with `for await`, and closes it however the loop ends. */
export async function* batchesOf<Batch>(cursor: Cursor<Batch>): AsyncGenerator<Batch, void> {
  try {
    for (let batch = await cursor.next(); batch !== undefined; batch = await cursor.next()) yield batch;
  } finally {
    await cursor.close();
  }
}

/** {@link batchesOf}, with each batch cut into parts of at most `size` items. */
export async function* partsOf<T>(
  cursor: Cursor<readonly T[]>,
  size: number,
): AsyncGenerator<readonly T[], void> {
  for await (const batch of batchesOf(cursor)) yield* inBatches(batch, size);
}

/** Reads a cursor to its end, and closes it. */
export async function allBatches<Batch>(cursor: Cursor<Batch>): Promise<Batch[]> {
  const batches: Batch[] = [];
  try {
    for (let batch = await cursor.next(); batch !== undefined; batch = await cursor.next()) {
      if (batches.push(batch) > 1) await yieldIfDue();
    }
  } finally {
    await cursor.close();
  }
  return batches;
}
