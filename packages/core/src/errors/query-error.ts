import { brandError, EdgewiseError } from './errors.js';
import { lazyPattern } from './lazy-pattern.js';

const controlCharacters = lazyPattern(String.raw`\p{Cc}`, 'gu');

/** The types of error that openCypher knows. */
export type QueryErrorKind =
  | 'SyntaxError'
  | 'SemanticError'
  | 'ParameterMissing'
  | 'ConstraintVerificationFailed'
  | 'EntityNotFound'
  | 'TypeError'
  | 'ArgumentError'
  | 'ArithmeticError'
  | 'ProcedureError';

const EXCERPT_WIDTH = 100;

/** A query is not valid, or failed while it ran. Its `code` is its `kind` in capitals: `SYNTAX_ERROR`. */
export class QueryError extends EdgewiseError {
  static {
    brandError(this, 'QueryError');
  }

  /** The type of error, as the openCypher TCK names it. */
  readonly kind: QueryErrorKind;
  /** The line of the query, counted from 1. */
  line: number | undefined;
  /** The column of that line, counted in characters from 1. */
  column: number | undefined;
  /** That line, and under it a caret that points at the column. */
  excerpt: string | undefined;

  constructor(kind: QueryErrorKind, message: string, options?: ErrorOptions) {
    super(kind.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toUpperCase(), message, options);
    this.kind = kind;
  }
}

/** Points an error at an offset of the query's text, unless it already points somewhere. */
export function locate(error: QueryError, text: string, offset: number): QueryError {
  if (error.line !== undefined) return error;
  const linesBefore = text.slice(0, offset).split(/\r\n|\r|\n/);
  const before = Array.from(linesBefore[linesBefore.length - 1]);
  const after = Array.from(text.slice(offset, offset + 2 * EXCERPT_WIDTH).split(/\r|\n/, 1)[0]);
  const left = before.length > EXCERPT_WIDTH ? ['…', ...before.slice(-EXCERPT_WIDTH / 2)] : before;
  const right = after.length > EXCERPT_WIDTH ? [...after.slice(0, EXCERPT_WIDTH / 2), '…'] : after;
  const shown = [...left, ...right].join('').replace(controlCharacters(), ' ');

  error.line = linesBefore.length;
  error.column = before.length + 1;
  error.excerpt = `${shown}\n${' '.repeat(left.length)}^`;
  const message = `${error.message} (line ${error.line}, column ${error.column})\n${error.excerpt}`;
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}
