import { SchemaError } from '@edgewise/core';
import type {
  CancellationToken,
  GraphReader,
  GraphWriter,
  IndexChange,
  IndexKind,
  PluginIndex,
} from '@edgewise/core/internal';
import { frameOf } from './frame.js';
import { Hnsw } from './hnsw.js';
import type { IndexCache } from './index-cache.js';
import { prepareVectorIndex, settingsOf } from './settings.js';
import { newStamp, readImage, readState, type State, writeImage, writeState } from './stored.js';
import { loadUsearch, type Usearch } from './usearch.js';
import { checkedVector, coveredIds, describeVectors, fingerprint, readVectors } from './vectors.js';

/** Fewer vectors are scanned about as fast as a graph is searched. Fewer changes are not worth a new image. */
const LEAST_WORTHWHILE = 512;
/** The image is saved anew when this share of the vectors has changed, so each change costs a bounded amount. */
const SAVE_SHARE = 1 / 16;
/** The graph is built anew when it has this many slots and duplicates for each vector that is still there. */
const MAX_SLOTS_PER_VECTOR = 1.5;
/** A quantised graph is built anew when it has grown this much, as its frame may no longer fit. */
const MAX_GROWTH = 4;

export function vectorKind(indexCache: IndexCache): IndexKind {
  return {
    name: 'vector',
    prepare: prepareVectorIndex,
    update,
    endStatement: (writer, index) => fold(indexCache, writer, index),
    verify: (reader, index, cancellation) => verify(indexCache, reader, index, cancellation),
  };
}

async function update(
  writer: GraphWriter,
  index: PluginIndex,
  changes: readonly IndexChange[],
): Promise<void> {
  const state = await readState(writer, index);
  let { dimensions, size } = state;
  const ids: number[] = [];
  for (const { id, before, after } of changes) {
    const had = (before?.[0] ?? null) !== null;
    const value = after?.[0] ?? null;
    size += Number(value !== null) - Number(had);
    if (had || value !== null) ids.push(id);
    if (value === null) continue;
    dimensions = checkedVector(value, dimensions, (fault) => {
      const rule = `The index ${index.name} takes ${describeVectors(dimensions)}`;
      return new SchemaError(
        'CONSTRAINT_VIOLATION',
        `${rule}, but ${index.keys[0]} of the ${index.kind} ${id} ${fault}`,
      );
    }).length;
  }
  if (ids.length === 0) return;
  await writeState(writer, index, { ...state, dimensions, size, changes: state.changes + ids.length }, ids);
}

/** Folds the log into the image when it has grown long. Until then, it keeps a graph that is in memory up to date. */
async function fold(indexCache: IndexCache, writer: GraphWriter, index: PluginIndex): Promise<void> {
  const state = await readState(writer, index);
  const isDue = state.changes >= Math.max(LEAST_WORTHWHILE, state.size * SAVE_SHARE);
  if (!isDue) {
    const hnsw = indexCache.has(index) ? await indexCache.find(writer, index, state) : undefined;
    return hnsw?.link(() => writer.cancellation.pause());
  }
  const usearch = state.size >= LEAST_WORTHWHILE ? await loadUsearch() : undefined;
  if (!usearch || !(await usearch.canSave())) {
    if (state.sections.length > 0) await writeImage(writer, index, state);
    return;
  }

  const isOutgrown = settingsOf(index).quantization !== 'f32' && state.size > MAX_GROWTH * state.builtSize;
  const found = isOutgrown ? undefined : await indexCache.find(writer, index, state);
  if (found && found.ids.length + found.duplicates.size <= MAX_SLOTS_PER_VECTOR * state.size) {
    await writeImage(writer, index, state, { hnsw: found, usearch });
    return;
  }
  const hnsw = await build(writer, index, usearch);
  const built: State = { ...state, stamp: newStamp(), builtSize: state.size };
  if (!(await writeImage(writer, index, built, { hnsw, usearch }))) return;
  hnsw.addState(built.stamp);
  indexCache.keep(writer, index, hnsw);
}

async function build(writer: GraphWriter, index: PluginIndex, usearch: Usearch): Promise<Hnsw> {
  const vectors = new Map<number, Float32Array>();
  for await (const ids of coveredIds(writer, index)) {
    (await readVectors(writer, index, ids)).forEach((vector, i) => vector && vectors.set(ids[i], vector));
    await writer.cancellation.pause();
  }
  const settings = settingsOf(index);
  const hnsw = new Hnsw(usearch, settings, frameOf(settings, [...vectors.values()]));
  for (const [id, vector] of vectors) hnsw.add(id, vector);
  return hnsw;
}

async function verify(
  indexCache: IndexCache,
  reader: GraphReader,
  index: PluginIndex,
  cancellation?: CancellationToken,
): Promise<string[]> {
  const state = await readState(reader, index);
  const usearch = state.sections.length > 0 ? await loadUsearch() : undefined;
  if (usearch && !(await readImage(reader, index, state, usearch))) {
    return [`The saved graph of the index ${index.name} is damaged`];
  }
  const hnsw = await indexCache.find(reader, index, state);
  const problems: string[] = [];
  let size = 0;
  for await (const ids of coveredIds(reader, index)) {
    for (const [i, vector] of (await readVectors(reader, index, ids)).entries()) {
      if (vector) size++;
      if (vector && hnsw?.has(ids[i], fingerprint(vector)) === false) {
        problems.push(`The index ${index.name} lacks the vector of the ${index.kind} ${ids[i]}`);
      }
    }
    await cancellation?.pause();
  }
  if (size !== state.size)
    problems.push(`The index ${index.name} counts ${state.size} vectors, but there are ${size}`);
  return problems;
}
