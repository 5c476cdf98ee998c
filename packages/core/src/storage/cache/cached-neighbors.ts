import type { Cursor, EdgeDirection, NeighborBatch, NeighborRun } from '../contract.js';
import { batchesOf, cursorOf, inNeighborBatches } from '../cursors.js';
import { runCursor, type Runs } from '../run-cursor.js';
import type { View } from '../view.js';
import type { PageAccess } from './page-access.js';
import { Area } from './touched.js';

/** From this many vertices on, those that are missing are read ahead, each once. */
const MANY_VERTICES = 64;

/** Reading ahead stops after this many edges, as a vertex may have any number. */
const MOST_READ_AHEAD = 2 ** 18;

const ANY_LABEL = '*';

/** The name of the family for a choice of labels. */
export function labelsName(labels: readonly string[] | undefined): string {
  if (labels === undefined) return ANY_LABEL;
  return labels.length === 1 && /^\w+$/.test(labels[0]) ? labels[0] : JSON.stringify(labels);
}

export function cachedNeighbors(
  pages: PageAccess,
  view: View,
  ids: readonly number[],
  direction: EdgeDirection,
  labels: readonly string[] | undefined,
): Cursor<NeighborBatch> {
  const area = Area[direction];
  const name = labelsName(labels);
  const { found, missing: unknown } = pages.lookUp<Runs>(area, name, ids);
  if (unknown.length === 0) return runCursor(found as Runs[]);

  const source: Source = {
    read: (wanted) => batchesOf(view.neighbors(wanted, direction, labels)),
    admits: (bytes) => pages.admits(bytes),
    keep: (id, runs, bytes) => pages.fill(area, name, id, runs, bytes),
  };
  let missing = unknown;
  if (labels && pages.cache.family(area, ANY_LABEL)) {
    // What has been read for all labels holds the answer for some.
    const wholes = pages.lookUp<Runs>(
      area,
      ANY_LABEL,
      unknown.map((at) => ids[at]),
    );
    wholes.found.forEach((whole, i) => {
      if (!whole) return;
      const runs = listOf(whole).filter(({ label }) => labels.includes(label));
      const bytes = runs.reduce((sum, run) => sum + sizeOfRun(run), 0);
      source.keep(ids[unknown[i]], (found[unknown[i]] = compact(runs)), bytes);
    });
    missing = wholes.missing.map((i) => unknown[i]);
    if (missing.length === 0) return runCursor(found as Runs[]);
  }
  async function* load(): AsyncGenerator<NeighborBatch> {
    if (ids.length >= MANY_VERTICES) {
      const read = await readAhead(source, [...new Set(missing.map((at) => ids[at]))]);
      for (const at of missing) found[at] = read.get(ids[at]);
    }
    const rest = missing.filter((at) => found[at] === undefined);
    yield* rest.length === 0 ? batchesOf(runCursor(found as Runs[])) : interleave(source, ids, found, rest);
  }
  return cursorOf(load());
}

/** The store and the cache, for one direction and choice of labels. */
interface Source {
  read(ids: readonly number[]): AsyncIterable<NeighborBatch>;
  admits(bytes: number): boolean;
  keep(id: number, runs: Runs, bytes: number): void;
}

function sizeOfRun({ others }: NeighborRun): number {
  return 160 + 16 * others.length;
}

function listOf(runs: Runs): readonly NeighborRun[] {
  return 'label' in runs ? [runs] : runs;
}

function compact(runs: readonly NeighborRun[]): Runs {
  return runs.length === 1 ? runs[0] : runs.slice();
}

/** Gives the runs of the vertices that it has read the whole of. */
async function readAhead(source: Source, ids: readonly number[]): Promise<Map<number, Runs>> {
  const read = new Map<number, Runs>();
  const runs: NeighborRun[] = [];
  let bytes = 0;
  let edges = 0;
  const finishUpTo = (end: number): void => {
    for (; read.size < end; runs.length = bytes = 0) {
      const id = ids[read.size];
      const whole = compact(runs);
      read.set(id, whole);
      source.keep(id, whole, bytes);
    }
  };
  for await (const batch of source.read(ids)) {
    batch.runs.forEach((run, i) => {
      finishUpTo(batch.inputs[i]);
      runs.push(run);
      bytes += sizeOfRun(run);
      edges += run.others.length;
    });
    if (edges >= MOST_READ_AHEAD) return read;
  }
  finishUpTo(ids.length);
  return read;
}

/** Passes on what the store gives for the missing positions as it comes, with what was found in between. */
async function* interleave(
  source: Source,
  ids: readonly number[],
  found: readonly (Runs | undefined)[],
  missing: readonly number[],
): AsyncGenerator<NeighborBatch> {
  // The position that is being read from the store, and what has come for it.
  let position = 0;
  let runs: NeighborRun[] = [];
  let bytes = 0;

  function* finishUpTo(end: number): Generator<[number, NeighborRun]> {
    for (; position < end; position++, runs = [], bytes = 0) {
      const cached = found[position];
      if (cached) for (const run of listOf(cached)) yield [position, run];
      else source.keep(ids[position], compact(runs), bytes);
    }
  }

  function* mergeIn(batch: NeighborBatch): Generator<[number, NeighborRun]> {
    for (let i = 0; i < batch.runs.length; i++) {
      const run = batch.runs[i];
      yield* finishUpTo(missing[batch.inputs[i]]);
      bytes += sizeOfRun(run);
      if (source.admits(bytes)) runs.push(run);
      yield [position, run];
    }
  }

  for await (const batch of source.read(missing.map((at) => ids[at])))
    yield* inNeighborBatches(mergeIn(batch));
  yield* inNeighborBatches(finishUpTo(ids.length));
}
