import type { Durability, EdgewiseError } from '@edgewise/core';

/** What a bulk writer has committed. */
export interface BulkProgress {
  /** The calls that have taken effect. */
  readonly operations: number;
  /** The vertices that they added. */
  readonly vertices: number;
  /** The edges that they added. */
  readonly edges: number;
}

/** A call on a bulk writer that was left out. */
export interface BulkFailure {
  /** Which call it was, counted from 0. */
  readonly index: number;
  /** Why. */
  readonly error: EdgewiseError;
}

/** What a bulk writer has done so far. */
export interface BulkResult extends BulkProgress {
  /** With `onError: 'skip'`, the calls that were left out, in order. */
  readonly errors: BulkFailure[];
}

/** The options of {@link bulk}. */
export interface BulkOptions {
  /** How many calls are committed together. Default: 10,000. */
  readonly commitEvery?: number;
  /** Whether a bad call undoes its commit and stops the writer (`'fail'`, the default), or is left out. */
  readonly onError?: 'fail' | 'skip';
  /** Overrides the graph's level. */
  readonly durability?: Durability;
  /** Stops the writer when it fires. What is committed stays. */
  readonly signal?: AbortSignal;
  /** Called after each commit. */
  readonly onProgress?: (progress: BulkProgress) => void;
}
