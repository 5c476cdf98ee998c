import type { Structured, StructuredType } from './structured.js';

/** For each structured type, reads back what its `toString()` wrote. */
export const STRUCTURED_PARSERS: ReadonlyMap<StructuredType, (text: string) => Structured> = new Map();

/** The date-time, in UTC, of a valid `Date`. */
export function fromDate(date: Date): Structured {
  throw new Error(`Cannot convert ${date.toISOString()}`);
}
