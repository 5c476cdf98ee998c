import { brand } from './brand.js';

/**
 * The base of every error that Edgewise throws. Thrown itself, with the code `INVALID_ARGUMENT`,
 * when a call is given something that it cannot take.
 */
export class EdgewiseError<Code extends string = string> extends Error {
  static {
    brandError(this, 'EdgewiseError');
  }

  /** Says what went wrong, for programs. Unlike the message, it stays the same between releases. */
  readonly code: Code;

  constructor(code: Code, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The codes of a {@link StorageError}. */
export type StorageErrorCode =
  | 'VERTEX_NOT_FOUND'
  | 'EDGE_NOT_FOUND'
  | 'GRAPH_NOT_FOUND'
  | 'GRAPH_EXISTS'
  | 'UNKNOWN_BACKEND'
  | 'IO'
  | 'INVALID_FORMAT'
  | 'MIGRATION_NEEDED'
  | 'CORRUPTED'
  | 'OUT_OF_SPACE'
  | 'LOCKED'
  | 'READ_ONLY'
  | 'CLOSED'
  | 'CONFLICT'
  | 'COMMIT_UNKNOWN';

/** A graph or an element is missing, or the store could not do what was asked. */
export class StorageError extends EdgewiseError<StorageErrorCode> {
  static {
    brandError(this, 'StorageError');
  }
}

/** The codes of a {@link TraversalError}. */
export type TraversalErrorCode = 'NOT_ONE' | 'INVALID_TRAVERSAL';

/** A Gremlin traversal cannot be run, or did not give what its terminal step asks for. */
export class TraversalError extends EdgewiseError<TraversalErrorCode> {
  static {
    brandError(this, 'TraversalError');
  }

  /** For `NOT_ONE`, the number of results. */
  declare readonly count?: number;

  constructor(code: TraversalErrorCode, message: string, options?: ErrorOptions & { count?: number }) {
    super(code, message, options);
    if (options?.count !== undefined) this.count = options.count;
  }
}

/** The codes of a {@link MutationError}. */
export type MutationErrorCode =
  | 'MISSING_EDGE_END'
  | 'EMPTY_EDGE_END'
  | 'AMBIGUOUS_EDGE_END'
  | 'UNKNOWN_STEP_LABEL'
  | 'NOT_A_VERTEX'
  | 'AMBIGUOUS_MATCH';

/** A write does not say clearly enough which elements it means. */
export class MutationError extends EdgewiseError<MutationErrorCode> {
  static {
    brandError(this, 'MutationError');
  }
}

/** The codes of a {@link SchemaError}. */
export type SchemaErrorCode =
  | 'CONSTRAINT_VIOLATION'
  | 'CONSTRAINT_EXISTS'
  | 'CONSTRAINT_NOT_FOUND'
  | 'INDEX_EXISTS'
  | 'INDEX_NOT_FOUND'
  | 'TYPE_EXISTS'
  | 'TYPE_NOT_FOUND'
  | 'INVALID_SCHEMA'
  | 'PLUGIN_MISSING';

/** Data breaks the schema, or a change to the schema cannot be made. */
export class SchemaError extends EdgewiseError<SchemaErrorCode> {
  static {
    brandError(this, 'SchemaError');
  }
}

/** The codes of a {@link LimitError}. */
export type LimitErrorCode = 'TIMEOUT' | 'ABORTED' | 'TOO_DEEP' | 'TOO_LARGE';

/** Work was stopped by a deadline, a signal or a limit. The graph stays usable. */
export class LimitError extends EdgewiseError<LimitErrorCode> {
  static {
    brandError(this, 'LimitError');
  }
}

/** Brands an error class, and gives it a name that survives minifying. */
export function brandError(constructor: { readonly prototype: Error }, name: string): void {
  brand(constructor, name);
  Object.defineProperty(constructor.prototype, 'name', { value: name, writable: true, configurable: true });
}

/** The error for something that a call cannot take. */
export function invalidArgument(message: string): EdgewiseError {
  return new EdgewiseError('INVALID_ARGUMENT', message);
}
