import type { MaybePromise } from './maybe-promise.js';
import { yieldIfDue } from './yielding.js';

/** How many items are sorted or merged between two pauses. */
export const ITEMS_BETWEEN_PAUSES = 16_384;

/**
 * Sorts stably into a new list, and lets the event loop turn meanwhile.
 * @param pause - Is awaited between the steps, and may throw to stop the work.
 * @experimental
 */
export async function mergeSort<T>(
  items: readonly T[],
  compare: (a: T, b: T) => number,
  pause: () => MaybePromise<void> = yieldIfDue,
): Promise<T[]> {
  let stretches: T[][] = [];
  for (let start = 0; start < items.length; start += ITEMS_BETWEEN_PAUSES) {
    stretches.push(items.slice(start, start + ITEMS_BETWEEN_PAUSES).sort(compare));
    await pause();
  }
  while (stretches.length > 1) {
    const merged: T[][] = [];
    for (let i = 0; i < stretches.length; i += 2)
      merged.push(await merge(stretches[i], stretches[i + 1] ?? [], compare, pause));
    stretches = merged;
  }
  return stretches[0] ?? [];
}

async function merge<T>(
  left: T[],
  right: T[],
  compare: (a: T, b: T) => number,
  pause: () => MaybePromise<void>,
): Promise<T[]> {
  if (right.length === 0 || compare(left[left.length - 1], right[0]) <= 0) return left.concat(right);
  const merged = new Array<T>(left.length + right.length);
  let a = 0;
  let b = 0;
  const mergeUpTo = (end: number): void => {
    for (let i = a + b; i < end; i++) {
      const isLeft = b === right.length || (a < left.length && compare(left[a], right[b]) <= 0);
      merged[i] = isLeft ? left[a++] : right[b++];
    }
  };
  while (a + b < merged.length) {
    mergeUpTo(Math.min(merged.length, a + b + ITEMS_BETWEEN_PAUSES));
    await pause();
  }
  return merged;
}
