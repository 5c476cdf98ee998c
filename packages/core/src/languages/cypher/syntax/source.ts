import { locate, QueryError } from '../../../errors/query-error.js';

/** A part of a text, from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function syntaxError(message: string, text: string, offset: number): QueryError {
  return locate(new QueryError('SyntaxError', message), text, offset);
}
