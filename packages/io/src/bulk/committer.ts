import { EdgewiseError } from '@edgewise/core';
import { type ExecutionScope, MANY_ELEMENTS } from '@edgewise/core/internal';
import { noteCommitted } from '../import/loader.js';
import { applyAll } from './apply.js';
import { CallerKeys } from './caller-keys.js';
import type { Operation } from './operations.js';
import type { BulkFailure, BulkOptions, BulkProgress } from './options.js';

/** The codes of the errors that a call's own data causes. Any other stops the writer in every mode. */
const OF_DATA = new Set([
  'VERTEX_NOT_FOUND',
  'EDGE_NOT_FOUND',
  'CONSTRAINT_VIOLATION',
  'INVALID_ARGUMENT',
  'INVALID_PROPERTY',
  'TOO_DEEP',
]);

/** Commits the lists of operations of one bulk writer. */
export class Committer {
  readonly keys = { vertex: new CallerKeys('vertex'), edge: new CallerKeys('edge') };
  readonly failures: BulkFailure[] = [];
  progress: BulkProgress = { operations: 0, vertices: 0, edges: 0 };
  readonly #scope: ExecutionScope;
  readonly #options: BulkOptions;

  constructor(scope: ExecutionScope, options: BulkOptions) {
    this.#scope = scope;
    this.#options = options;
  }

  async commit(operations: readonly Operation[]): Promise<void> {
    try {
      await this.#commitGood(operations);
    } catch (error) {
      this.fail(error);
    }
    this.#options.onProgress?.(this.progress);
  }

  /** Throws an error that stops the writer. */
  fail(error: unknown): never {
    noteCommitted(error, this.progress);
    throw error;
  }

  /** Lists the error of a call, and tells whether the writer may go on without that call. */
  skip(index: number, error: unknown): boolean {
    if (!this.#isSkipped(error)) return false;
    this.failures.push({ index, error });
    return true;
  }

  #isSkipped(error: unknown): error is EdgewiseError {
    return (
      this.#options.onError === 'skip' && error instanceof EdgewiseError && OF_DATA.has(error.code as string)
    );
  }

  /** The graph refuses a write as a whole, so the calls that it objects to are found by halving. */
  async #commitGood(operations: readonly Operation[]): Promise<void> {
    try {
      await this.#commitAll(operations);
    } catch (error) {
      this.keys.vertex.rollback();
      this.keys.edge.rollback();
      if (!this.#isSkipped(error)) throw error;
      if (operations.length === 1) return void this.skip(operations[0].index, error);
      await this.#commitGood(operations.slice(0, operations.length >> 1));
      await this.#commitGood(operations.slice(operations.length >> 1));
    }
  }

  async #commitAll(operations: readonly Operation[]): Promise<void> {
    const { keys } = this;
    const { onError, durability, signal } = this.#options;
    const failures: BulkFailure[] = [];
    const reject = ({ index }: Operation, error: EdgewiseError): void => {
      if (onError !== 'skip') throw error;
      failures.push({ index, error });
    };
    const stats = await this.#scope.write(
      (writer) => applyAll({ writer, keys, reject }, operations).then(() => writer.stats),
      { durability, signal, large: operations.length >= MANY_ELEMENTS },
    );
    keys.vertex.commit();
    keys.edge.commit();
    for (const failure of failures) this.failures.push(failure);
    this.progress = {
      operations: this.progress.operations + operations.length - failures.length,
      vertices: this.progress.vertices + stats.verticesCreated,
      edges: this.progress.edges + stats.edgesCreated,
    };
  }
}
