// usearch's quantisation suits vectors of one length about the origin. Others are first moved into such a frame.
import type { Settings } from './settings.js';
import { euclidean, innerProduct } from './vectors.js';

/** Where the vectors of an index lay when it was built. */
export interface Frame {
  readonly centre: readonly number[];
  readonly radius: number;
}

export function frameOf({ metric }: Settings, vectors: readonly Float32Array[]): Frame {
  const centre = new Float32Array(vectors[0].length);
  for (const vector of vectors) {
    const scale = (metric === 'cosine' ? inverseLength(vector) : 1) / vectors.length;
    for (let i = 0; i < centre.length; i++) centre[i] += vector[i] * scale;
  }
  const radius = vectors.reduce((most, vector) => Math.max(most, euclidean(vector, centre)), 0);
  return { centre: [...centre], radius: radius || 1 };
}

/** What usearch is told of the vectors that {@link framed} gives. */
export function nativeForm(
  { metric, quantization }: Settings,
  { centre }: Frame,
): { dimensions: number; metric: string; quantization: string } {
  const dimensions = centre.length;
  // It clears only whole bytes before it sets bits.
  if (quantization === 'binary')
    return { dimensions: 8 * Math.ceil(dimensions / 8), metric: 'hamming', quantization: 'b1' };
  if (quantization === 'int8') return { dimensions: dimensions + 1, metric: 'l2sq', quantization: 'i8' };
  return {
    dimensions,
    metric: { cosine: 'cos', euclidean: 'l2sq', innerProduct: 'ip' }[metric],
    quantization,
  };
}

export function framed(
  settings: Settings,
  frame: Frame,
  vector: Float32Array,
  isQuery: boolean,
): Float32Array {
  const { metric, quantization } = settings;
  if (quantization === 'f32') return vector;
  const result = new Float32Array(nativeForm(settings, frame).dimensions);
  const isDirection = metric === 'cosine' || (metric === 'innerProduct' && isQuery);
  const scale = isDirection ? inverseLength(vector) : 1 / frame.radius;
  // Moving all vectors but the query leaves their inner products with it in the same order.
  const shift = isDirection ? Number(metric === 'cosine' && quantization === 'binary') : scale;
  for (let i = 0; i < vector.length; i++) result[i] = vector[i] * scale - frame.centre[i] * shift;
  if (quantization === 'int8') {
    // usearch scales each vector to length 1. One more coordinate gives all the same length beforehand.
    const squaredLength = metric === 'euclidean' ? 2 : 1;
    result[vector.length] = Math.sqrt(Math.max(0, squaredLength - innerProduct(result, result)));
  }
  return result;
}

function inverseLength(vector: Float32Array): number {
  return 1 / (Math.sqrt(innerProduct(vector, vector)) || 1);
}
