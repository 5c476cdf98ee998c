// What the table of value types says about each of them.
import type { Numeric, Value, ValueList } from './value.js';

/** All that core knows of a type whose values are a `T`. */
export type TypeEntry<T = Value> = TypeFacts<T> & (ByParts<T> | ByItself<T>);

interface TypeFacts<T> {
  /** How GQL spells it, and then its aliases. Its key in the table, in capitals, is a name of it too. */
  readonly names: readonly [string, ...string[]];
  /** Its place in ORDER BY, and the first byte of its index keys. The gaps are for types to come. Stored. */
  readonly rank: number;
  /** Its place in a union that a catalog has, such as `integer | string`. Stored. Without one, no property can have it. */
  readonly catalogOrder?: number;
  /** Whether `<` has an answer for two of its values. For numbers and lists, `compare` decides. */
  readonly isComparable?: boolean;
  /** Its stored form, where JSON has none. */
  readonly json?: JsonCodec<T>;
  /** A value in an error message. Default: its `toString()`. */
  show?(value: T): string;
  /** Roughly the bytes of heap that a value takes, if it may be more than a small object. */
  size?(value: T): number;
}

/** A value is stored as `{"$tag":"text"}`. */
export interface JsonCodec<T> {
  readonly tag: string;
  encode(value: T): string;
  decode(text: string): T;
}

/** A type whose order, equality and index keys all follow from those of simpler values. */
interface ByParts<T> {
  /** The first decides first. */
  parts(value: T): ValueList;
}

/** A type that is not made of simpler ones. Its three methods must agree on which values are the same. */
interface ByItself<T> {
  readonly parts?: undefined;
  order(left: T, right: T): number;
  /** Text that no other value has, of any type. */
  identity(value: T): string;
  /** Writes what follows the rank in an index key: bytes that sort as `order` does, and start no other value's. */
  writeKey(value: T, key: KeyWriter): void;
}

/** The encodings of which index keys are made. */
export interface KeyWriter {
  byte(byte: number): void;
  bytes(bytes: Uint8Array): void;
  id(id: number): void;
  number(value: Numeric): void;
  string(text: string): void;
}
