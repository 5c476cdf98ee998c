import {
  describeValue,
  type GraphReader,
  isNumeric,
  partsOf,
  type PluginIndex,
  RECORDS_AT_ONCE,
  toDouble,
  typeOf,
  type Value,
  type ValueList,
} from '@edgewise/core/internal';
import type { Metric } from './settings.js';

/** The coordinates of a vector or a list, with NaN for what is no number; `undefined` for any other value. */
export function vectorOf(value: Value): Float32Array | undefined {
  const type = typeOf(value);
  if (type === 'vector') return value as Float32Array;
  if (type !== 'list') return undefined;
  const list = value as ValueList;
  const vector = new Float32Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    vector[i] = isNumeric(item) ? toDouble(item) : NaN;
  }
  return vector;
}

/** @param refuse - Makes the error, of words that can follow "but". */
export function checkedVector(
  value: Value,
  dimensions: number,
  refuse: (fault: string) => Error,
): Float32Array {
  const vector = vectorOf(value);
  if (!vector) throw refuse(`is ${describeValue(value)}`);
  if (vector.length === 0 || (dimensions > 0 && vector.length !== dimensions))
    throw refuse(`has ${vector.length} dimensions`);
  for (let i = 0; i < vector.length; i++) {
    if (!Number.isFinite(vector[i]))
      throw refuse(`has ${describeValue((value as ValueList)[i])} at position ${i}`);
  }
  return vector;
}

export function describeVectors(dimensions: number): string {
  return dimensions > 0
    ? `vectors of ${dimensions} dimensions, each a finite number`
    : 'vectors of finite numbers';
}

/** The vectors that some elements have now. An element that is gone, or has left the index's labels, has none. */
export async function readVectors(
  reader: GraphReader,
  index: PluginIndex,
  ids: readonly number[],
): Promise<(Float32Array | undefined)[]> {
  const labels = await reader.labels(index.kind, ids);
  const values = await reader.view.property(index.kind, ids, index.keys[0]);
  return values.map((value, i) =>
    labels[i]?.some((label) => index.covers.has(label)) ? vectorOf(value) : undefined,
  );
}

/** The ids of all elements that have one of an index's labels. */
export function coveredIds(
  reader: GraphReader,
  { kind, covers }: PluginIndex,
): AsyncIterable<readonly number[]> {
  return partsOf(reader.scanAny(kind, covers), RECORDS_AT_ONCE);
}

export function innerProduct(left: Float32Array, right: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

export function euclidean(left: Float32Array, right: Float32Array): number {
  let squares = 0;
  for (let i = 0; i < left.length; i++) squares += (left[i] - right[i]) * (left[i] - right[i]);
  return Math.sqrt(squares);
}

function cosine(left: Float32Array, right: Float32Array): number {
  let product = 0;
  let leftSquares = 0;
  let rightSquares = 0;
  for (let i = 0; i < left.length; i++) {
    product += left[i] * right[i];
    leftSquares += left[i] * left[i];
    rightSquares += right[i] * right[i];
  }
  return Math.max(0, 1 - (product / Math.sqrt(leftSquares * rightSquares) || 0));
}

interface Measure {
  readonly distance: (left: Float32Array, right: Float32Array) => number;
  /** A score that is higher for nearer vectors, as `vector.similarity.*` gives it. */
  readonly score: (distance: number) => number;
}

export const MEASURES: Readonly<Record<Metric, Measure>> = {
  cosine: { distance: cosine, score: (distance) => 1 - distance / 2 },
  euclidean: { distance: euclidean, score: (distance) => 1 / (1 + distance * distance) },
  innerProduct: {
    distance: (left, right) => 1 - innerProduct(left, right),
    score: (distance) => 1 - distance / 2,
  },
};

const coordinate = new Float32Array(1);
const bits = new Int32Array(coordinate.buffer);

/** 53 bits that tell one vector of an element from its others. */
export function fingerprint(vector: Float32Array): number {
  let low = 1;
  let high = 2;
  for (let i = 0; i < vector.length; i++) {
    coordinate[0] = vector[i];
    low = Math.imul(low ^ (low >>> 15) ^ bits[0], 0x2c1b3c6d);
    high = Math.imul(high ^ (high >>> 13) ^ bits[0], 0x297a2d39);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
