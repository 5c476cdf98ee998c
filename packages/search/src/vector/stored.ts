// A vector index in the keyspace: its state, an image of its HNSW graph in chunks, and a log of the ids of
// the elements that the image may lack or have wrong. All three are written in the transaction of the data.
import { type GraphReader, type GraphWriter, keyIn, type PluginIndex } from '@edgewise/core/internal';
import { inBatches } from '@edgewise/core/storage';
import { numberedKey, packNumbers, unpackNumbers } from '../keys.js';
import { damaged } from '../matches.js';
import type { Hnsw, Image } from './hnsw.js';
import { settingsOf } from './settings.js';
import type { Usearch } from './usearch.js';

const STATE = [0];
const LOG = [1];
const CHUNK = [2];
const CHUNK_BYTES = 2 ** 18;
const CHUNKS_AT_ONCE = 16;

export interface State {
  /** Random, and new whenever a vector is set or removed while there is an image. */
  readonly stamp: number;
  /** 0 until it is known. */
  readonly dimensions: number;
  /** How many elements have a vector. */
  readonly size: number;
  /** How many vectors have been set or removed since the image was saved. */
  readonly changes: number;
  readonly logLength: number;
  /** The size when the graph was last built from nothing. */
  readonly builtSize: number;
  readonly checksum: number;
  /** The length of each section of the image. Empty if there is no image, and then there is no log. */
  readonly sections: readonly number[];
}

export function newStamp(): number {
  return Math.floor(Math.random() * 2 ** 53);
}

export async function readState({ view }: GraphReader, index: PluginIndex): Promise<State> {
  const [entry] = await view.entries([keyIn(index.space, STATE)]);
  const numbers = entry ? unpackNumbers(entry) : [0, settingsOf(index).dimensions ?? 0, 0, 0, 0, 0, 0];
  const [stamp, dimensions, size, changes, logLength, builtSize, checksum, ...sections] = numbers;
  if (checksum === undefined) throw damaged(index);
  return { stamp, dimensions, size, changes, logLength, builtSize, checksum, sections };
}

/** @param ids - The elements to log. */
export function writeState(
  writer: GraphWriter,
  index: PluginIndex,
  state: State,
  ids: readonly number[] = [],
): Promise<void> {
  const { dimensions, size, changes, builtSize, checksum, sections } = state;
  let { stamp, logLength } = state;
  const keys: Uint8Array[] = [];
  const values: Uint8Array[] = [];
  for (const part of sections.length > 0 ? inBatches(ids) : []) {
    keys.push(numberedKey(index, LOG, logLength++));
    values.push(packNumbers([stamp, ...part]));
    stamp = newStamp();
  }
  const numbers = [stamp, dimensions, size, changes, logLength, builtSize, checksum, ...sections];
  return writer.setEntries([...keys, keyIn(index.space, STATE)], [...values, packNumbers(numbers)]);
}

/** Reads the log backwards. It gives the stamp of each state with the ids that were logged just after it. */
export async function* readLog(
  { view }: GraphReader,
  index: PluginIndex,
  state: State,
): AsyncGenerator<{ stamp: number; ids: readonly number[] }> {
  yield { stamp: state.stamp, ids: [] };
  for (let end = state.logLength, count = 1; end > 0; end -= count, count *= 4) {
    const keys = Array.from({ length: Math.min(count, end) }, (_, i) => numberedKey(index, LOG, end - 1 - i));
    for (const entry of await view.entries(keys)) {
      if (!entry) throw damaged(index);
      const [stamp, ...ids] = unpackNumbers(entry);
      yield { stamp, ids };
    }
  }
}

/** Gives `undefined` if the image is damaged, as usearch would crash on it. */
export async function readImage(
  { view }: GraphReader,
  index: PluginIndex,
  state: State,
  usearch: Usearch,
): Promise<Image | undefined> {
  const image = state.sections.map((length) => new Uint8Array(length));
  for (const part of inBatches(chunksOf(index, state.sections), CHUNKS_AT_ONCE)) {
    const entries = await view.entries(part.map(({ key }) => key));
    part.forEach(({ section, from, to }, i) =>
      image[section].set(entries[i]?.subarray(0, to - from) ?? [], from),
    );
  }
  return usearch.checksum(image) === state.checksum ? [image[0], image[1], image[2]] : undefined;
}

/**
 * Replaces the image with that of a graph that has all of the state's vectors, or with none. The log starts
 * anew, with the graph's duplicates. Tells whether there is an image, which a full temporary folder prevents.
 */
export async function writeImage(
  writer: GraphWriter,
  index: PluginIndex,
  state: State,
  source?: { hnsw: Hnsw; usearch: Usearch },
): Promise<boolean> {
  const image = (await source?.hnsw.save(() => writer.cancellation.pause())) ?? [];
  const sections = image.map((section) => section.length);
  const chunks = chunksOf(index, sections);
  const unused = [
    ...chunksOf(index, state.sections)
      .slice(chunks.length)
      .map(({ key }) => key),
    ...Array.from({ length: state.logLength }, (_, i) => numberedKey(index, LOG, i)),
  ];
  await writer.setEntries(
    unused,
    unused.map(() => null),
  );
  for (const part of inBatches(chunks, CHUNKS_AT_ONCE)) {
    const values = part.map(({ section, from, to }) => new Uint8Array(image[section].subarray(from, to)));
    await writer.setEntries(
      part.map(({ key }) => key),
      values,
    );
    await writer.cancellation.pause();
  }
  const checksum = source?.usearch.checksum(image) ?? 0;
  const saved = { ...state, changes: 0, logLength: 0, checksum, sections };
  await writeState(writer, index, saved, source?.hnsw.duplicates.all());
  return image.length > 0;
}

interface Chunk {
  readonly key: Uint8Array;
  readonly section: number;
  readonly from: number;
  readonly to: number;
}

function chunksOf(index: PluginIndex, sections: readonly number[]): Chunk[] {
  const chunks: Chunk[] = [];
  sections.forEach((length, section) => {
    for (let from = 0; from < length; from += CHUNK_BYTES) {
      chunks.push({
        key: numberedKey(index, CHUNK, chunks.length),
        section,
        from,
        to: Math.min(length, from + CHUNK_BYTES),
      });
    }
  });
  return chunks;
}
