import { EdgewiseError } from '@edgewise/core';
import assert from 'node:assert/strict';

const EXCERPT_LENGTH = 200;

/**
 * Compares lists item by item, and reports the first difference. A whole diff of results this large would
 * take minutes, and say less.
 */
export function assertSameItems<T>(
  what: string,
  actual: readonly T[],
  expected: readonly T[],
  show: (item: T) => string = (item) => JSON.stringify(item) ?? 'undefined',
): void {
  const shownAt = (items: readonly T[], i: number): string => (i < items.length ? show(items[i]) : 'nothing');
  for (let i = 0; i < Math.max(actual.length, expected.length); i++) {
    if (actual.length === expected.length && isPlainlySame(actual[i], expected[i])) continue;
    const [found, wanted] = [shownAt(actual, i), shownAt(expected, i)];
    if (found === wanted) continue;
    let same = 0;
    while (found[same] === wanted[same]) same++;
    const start = Math.max(0, same - EXCERPT_LENGTH / 2);
    assert.fail(
      `${what} gives ${actual.length} items, where ${expected.length} are right. They differ at item ${i}:\n` +
        `  expected ${excerpt(wanted, start)}\n  but got  ${excerpt(found, start)}`,
    );
  }
}

/** Spares most items from being written out, which is where the suite's time would go. */
function isPlainlySame(left: unknown, right: unknown): boolean {
  if (!Array.isArray(left) || !Array.isArray(right)) return Object.is(left, right);
  return left.length === right.length && left.every((item, i) => Object.is(item, right[i]));
}

export function excerpt(text: string, start = 0): string {
  const end = start + EXCERPT_LENGTH;
  return `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
}

/** Asserts that work throws, or rejects with, an `EdgewiseError` of this code. */
export async function assertFails(code: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof EdgewiseError && error.code === code) return;
    throw new Error(`Expected an error with the code ${code}, but got ${String(error)}`, { cause: error });
  }
  assert.fail(`Expected an error with the code ${code}, but there was none`);
}
