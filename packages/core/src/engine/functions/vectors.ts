import { QueryError } from '../../errors/query-error.js';
import { floatValue, isNumeric, toDouble } from '../../values/numbers.js';
import { isList, type ValueList } from '../../values/value.js';
import type { ScalarFunction } from './definition.js';
import { badArgument } from './failures.js';
import { FLOAT, LIST_OR_VECTOR, scalar } from './signatures.js';

type Vector = ValueList | Float32Array;
type Coordinates = readonly number[] | Float32Array;

function coordinatesOf(name: string, vector: Vector): Coordinates {
  const coordinates = isList(vector)
    ? vector.map((item) => (isNumeric(item) ? toDouble(item) : NaN))
    : vector;
  for (const coordinate of coordinates) {
    if (!Number.isFinite(coordinate)) throw badArgument(name, 'vectors of finite numbers', vector);
  }
  return coordinates;
}

/** A score from 0, for the least alike, to 1. */
function similarity(name: string, score: (left: Coordinates, right: Coordinates) => number): ScalarFunction {
  return scalar<[Vector, Vector]>(name, [LIST_OR_VECTOR, LIST_OR_VECTOR], FLOAT, ([left, right]) => {
    if (left.length !== right.length || left.length === 0) {
      const message = `${name}() takes two vectors of one length above zero, not of ${left.length} and ${right.length}`;
      throw new QueryError('ArgumentError', message);
    }
    return floatValue(score(coordinatesOf(name, left), coordinatesOf(name, right)));
  });
}

function cosine(left: Coordinates, right: Coordinates): number {
  let product = 0;
  let leftSquares = 0;
  let rightSquares = 0;
  for (let i = 0; i < left.length; i++) {
    product += left[i] * right[i];
    leftSquares += left[i] * left[i];
    rightSquares += right[i] * right[i];
  }
  if (leftSquares === 0 || rightSquares === 0) {
    throw new QueryError(
      'ArgumentError',
      'vector.similarity.cosine() cannot take a vector that is all zeros',
    );
  }
  return Math.max(0, Math.min(1, (1 + product / Math.sqrt(leftSquares * rightSquares)) / 2));
}

function euclidean(left: Coordinates, right: Coordinates): number {
  let squares = 0;
  for (let i = 0; i < left.length; i++) squares += (left[i] - right[i]) ** 2;
  return 1 / (1 + squares);
}

export const VECTOR_FUNCTIONS: readonly ScalarFunction[] = [
  similarity('vector.similarity.cosine', cosine),
  similarity('vector.similarity.euclidean', euclidean),
];
