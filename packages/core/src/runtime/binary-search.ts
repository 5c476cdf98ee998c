/** The first position from `start` whose test fails, or `end`. All that pass must come before all that fail. */
export function partitionPoint(start: number, end: number, test: (position: number) => boolean): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (test(middle)) start = middle + 1;
    else end = middle;
  }
  return start;
}

/**
 * The first position in ascending ids whose id is not less than `id`. It is the inner loop of joins, so it calls no
 * closure, and takes plain arrays of numbers alone: other kinds would slow its reads and comparisons for all callers.
 */
export function lowerBound(ids: readonly number[], id: number): number {
  let start = 0;
  let end = ids.length;
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (ids[middle] < id) start = middle + 1;
    else end = middle;
  }
  return start;
}
