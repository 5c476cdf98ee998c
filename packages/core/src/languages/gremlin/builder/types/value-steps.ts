import type { ZonedDateTime } from '../../../../values/temporal/zoned-date-time.js';
import type { Token } from '../tokens.js';
import type { ChildTraversal, TraversalTypes } from './shapes.js';
import type { Traversal } from './traversal.js';

/** The steps that compute with strings, lists and dates. */
export interface ValueSteps<S extends TraversalTypes> {
  /** The number of code points in a string. */
  length(): Traversal<number, S>;
  /** With `Scope.local`, the same for each member of a list. */
  length(scope: Token<'Scope'>): Traversal<number[], S>;
  /** A string in lower case. */
  toLower(): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  toLower(scope: Token<'Scope'>): Traversal<string[], S>;
  /** A string in upper case. */
  toUpper(): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  toUpper(scope: Token<'Scope'>): Traversal<string[], S>;
  /** A string without white space at its ends. */
  trim(): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  trim(scope: Token<'Scope'>): Traversal<string[], S>;
  /** A string without white space at its start. */
  lTrim(): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  lTrim(scope: Token<'Scope'>): Traversal<string[], S>;
  /** A string without white space at its end. */
  rTrim(): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  rTrim(scope: Token<'Scope'>): Traversal<string[], S>;
  /** A string with one part replaced everywhere. */
  replace(old: string, replacement: string): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  replace(scope: Token<'Scope'>, old: string, replacement: string): Traversal<string[], S>;
  /** The parts of a string. A null splits at white space. */
  split(separator: string | null): Traversal<string[], S>;
  /** With `Scope.local`, the same for each member of a list. */
  split(scope: Token<'Scope'>, separator: string | null): Traversal<string[][], S>;
  /** A part of a string. A negative position counts from the end. */
  substring(start: number, end?: number): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  substring(scope: Token<'Scope'>, start: number, end?: number): Traversal<string[], S>;
  /** The object as text. */
  asString(): Traversal<string, S>;
  /** With `Scope.local`, the same for each member of a list. */
  asString(scope: Token<'Scope'>): Traversal<string[], S>;
  /** Appends strings, or what traversals give. */
  concat(...parts: (string | ChildTraversal | null)[]): Traversal<string, S>;
  /** Fills a template. `%{name}` is a property or a label, and `%{_}` what the next `by()` gives. */
  format(template: string): Traversal<string, S>;
  /** A string or a list, backwards. */
  reverse<V = unknown>(): Traversal<V, S>;
  /** One list, followed by another. */
  combine(other: Iterable<unknown> | ChildTraversal): Traversal<unknown[], S>;
  /** The members of a list as one string. */
  conjoin(separator: string): Traversal<string, S>;
  /** The members that another list lacks. */
  difference(other: Iterable<unknown> | ChildTraversal): Traversal<Set<unknown>, S>;
  /** The members that only one of two lists has. */
  disjunct(other: Iterable<unknown> | ChildTraversal): Traversal<Set<unknown>, S>;
  /** The members that two lists share. */
  intersect(other: Iterable<unknown> | ChildTraversal): Traversal<Set<unknown>, S>;
  /** The members of two lists as a set, or the entries of two maps. */
  merge<V = unknown>(other: object): Traversal<V, S>;
  /** All pairs of a member of this list and one of another. */
  product(other: Iterable<unknown> | ChildTraversal): Traversal<[unknown, unknown][], S>;
  /** A boolean, from a number or a string. */
  asBool(): Traversal<boolean, S>;
  /** A number, from a string or a date, or of another type. */
  asNumber(type?: Token<'GType'>): Traversal<number, S>;
  /** A date and time, from ISO 8601 text or from milliseconds since 1970. */
  asDate(): Traversal<ZonedDateTime, S>;
  /** A later or an earlier date and time. */
  dateAdd(unit: Token<'DT'>, amount: number): Traversal<ZonedDateTime, S>;
  /** The milliseconds since another date and time. */
  dateDiff(other: ZonedDateTime | Date | ChildTraversal): Traversal<number, S>;
}
