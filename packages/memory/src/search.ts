/** The first position from `start` at which a test holds, or `end`. Once it holds, it must hold for the rest. */
export function firstWhere(start: number, end: number, test: (position: number) => boolean): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (test(middle)) end = middle;
    else start = middle + 1;
  }
  return start;
}
