import { EdgewiseError } from '@edgewise/core';
import { describeValue, type Value } from '@edgewise/core/internal';
import type { RowFault } from '../import/queue.js';

interface Common {
  readonly line: number;
  /** What the file calls it. Null if it has no id. */
  readonly id: Value;
  /** The id only ties one of our own exports together, and is no part of the data. */
  readonly isOurs?: boolean;
  /** Nulls are passed over. */
  readonly properties: ReadonlyMap<string, Value>;
}

export interface FileVertex extends Common {
  readonly kind: 'vertex';
  readonly labels: readonly string[];
}

export interface FileEdge extends Common {
  readonly kind: 'edge';
  readonly label: string | undefined;
  readonly source: Value;
  readonly target: Value;
}

/** What the reader of a graph format finds. A fault spoils one element, and the file goes on after it. */
export type FileElement = FileVertex | FileEdge | ({ readonly kind: 'fault' } & RowFault);

/** Reads a file from its start each time it is called. */
export type ElementReader = () => AsyncIterable<readonly FileElement[]>;

/** An element that cannot be read. */
export class BadElement extends Error {}

export function expected(what: string, found: Value | undefined): BadElement {
  return new BadElement(
    `Expected ${what}, but found ${found === undefined ? 'nothing' : describeValue(found)}`,
  );
}

/** Gives the elements that some work reads, or the fault that it meets. */
export function elementsOrFault(line: number, work: () => FileElement[]): FileElement[] {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BadElement || error instanceof EdgewiseError)) throw error;
    return [{ kind: 'fault', code: 'INVALID_VALUE', message: error.message, line }];
  }
}
