import type { GraphReader } from '../kernel/reader.js';
import type { GraphWriter } from '../kernel/writer.js';
import type { Stoppable, CancellationToken } from '../runtime/cancellation.js';
import type { Durability } from '../storage/backend.js';

/** Work that reads. It must not keep the reader, and must close its cursors. */
export type ReadWork<T> = (reader: GraphReader, cancellation: CancellationToken) => Promise<T>;

/** Work that writes. It must not keep the writer, and must close its cursors. */
export type WriteWork<T> = (writer: GraphWriter, cancellation: CancellationToken) => Promise<T>;

/** Work that gives its results in batches, as they are asked for. */
export type StreamWork<T> = (
  reader: GraphReader,
  cancellation: CancellationToken,
) => AsyncIterable<readonly T[]>;

/** How a write is run. */
export interface WriteControl extends Stoppable {
  /** Overrides the graph's level, if the write is a transaction of its own. */
  readonly durability?: Durability;
  /** Tells the store to expect a large transaction, if the write is one of its own. */
  readonly large?: boolean;
}

/**
 * Runs work on a graph, a transaction or a snapshot, by the rules of each.
 * @experimental
 */
export interface ExecutionScope {
  /** Runs work on one consistent state. */
  read<T>(work: ReadWork<T>, control?: Stoppable): Promise<T>;

  /** Runs work as one statement: if it throws, or breaks a constraint, nothing of it stays. */
  write<T>(work: WriteWork<T>, control?: WriteControl): Promise<T>;

  /** Gives items one by one, from the state at the time when the first is asked for. */
  stream<T>(work: StreamWork<T>, control?: Stoppable): AsyncIterableIterator<T>;
}

/** Work that runs the statements of a script, one after the other, on the scope that it is given. */
export type ScriptWork<T> = (scope: Pick<ExecutionScope, 'read' | 'write'>) => Promise<T>;

/** A scope as the languages know it. */
export interface QueryScope extends ExecutionScope {
  /**
   * Accepts a call that must wait for code to load, and starts it once `ready` is there, as if that had been
   * now: it keeps its place among the calls, and a commit or a close waits for it.
   * @param start - Makes one call on this scope before it returns.
   */
  defer<T, R>(ready: Promise<T>, start: (value: T) => Promise<R>, signal?: AbortSignal): Promise<R>;

  /** Runs a script. In a transaction, no other call comes between its statements. */
  script<T>(work: ScriptWork<T>, control?: Stoppable): Promise<T>;
}
