import { LimitError } from '../../errors/errors.js';
import type { FunctionContext } from './definition.js';

// Whatever memory a query is allowed, V8 throws at a longer string, and ends the process at a longer array.
const MAX_TEXT_LENGTH = 2 ** 29 - 24;
const MAX_LIST_LENGTH = 100_000_000;

/** A slot, and as much again while the array grows. */
const BYTES_PER_ITEM = 16;

export function allocateText(context: FunctionContext, length: number): void {
  if (length > MAX_TEXT_LENGTH)
    throw new LimitError('TOO_LARGE', `A string cannot hold ${length} characters`);
  context.allocate(2 * length);
}

export function allocateList(context: FunctionContext, length: number): void {
  checkListLength(length);
  context.allocate(BYTES_PER_ITEM * length);
}

/** For one more item in a list that has this length. */
export function allocateItem(context: FunctionContext, length: number): void {
  checkListLength(length + 1);
  context.allocate(BYTES_PER_ITEM);
}

function checkListLength(length: number): void {
  if (length > MAX_LIST_LENGTH) throw new LimitError('TOO_LARGE', `A list cannot hold ${length} items`);
}
