// The entries of a property index. Each key starts with a stem: the index's space, and the values of its keys.
//
// - An ordinary entry has the element's id after the stem, and an empty value.
// - A shared entry is the stem alone, and its value lists ids. A unique index has these wherever uniqueness
//   applies, so that one point read finds an element. It lists several only while a statement runs.
import { sha256 } from '@noble/hashes/sha2.js';
import { readWhole, WHOLE_LENGTH, writeWhole } from '../../storage/keyspace.js';
import { equals } from '../../values/equality.js';
import type { Value } from '../../values/value.js';
import type { PropertyIndex } from './definition.js';
import { KeyBuilder } from './key-builder.js';

/** A longer stem is cut to this length and followed by a hash. Stems that are cut alike are in no order. */
export const STEM_LIMIT = 256;
const HASH_LENGTH = 16;

export const NO_BYTES = new Uint8Array();

const builder = new KeyBuilder();

/** Whether `=` can find these values. It cannot find null or NaN, nor what holds them. */
export function areFindable(values: readonly Value[]): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'object' ? !equals(value, value) : Number.isNaN(value)) return false;
  }
  return true;
}

export function hasSharedEntry(index: PropertyIndex, values: readonly Value[]): boolean {
  return index.unique && areFindable(values);
}

/** The stem for a value of each key, or with `id`, the key of an ordinary entry. */
export function entryKey({ space }: PropertyIndex, values: readonly Value[], id?: number): Uint8Array {
  builder.start(space, values);
  if (builder.length > STEM_LIMIT) builder.replaceFrom(STEM_LIMIT, hashOf);
  return (id === undefined ? builder : builder.id(id)).finish();
}

export function stemLength(key: Uint8Array, value: Uint8Array): number {
  return value.length === 0 ? key.length - WHOLE_LENGTH : key.length;
}

/** Adds the ids of an entry to a list, ascending. */
export function readIds(key: Uint8Array, value: Uint8Array, ids: number[]): number[] {
  if (value.length === 0) ids.push(readWhole(key, key.length - WHOLE_LENGTH));
  for (let at = 0; at < value.length; at += WHOLE_LENGTH) ids.push(readWhole(value, at));
  return ids;
}

/** The value of a shared entry, or null if it is to go. */
export function sharedValue(ascendingIds: readonly number[]): Uint8Array | null {
  if (ascendingIds.length === 0) return null;
  const value = new Uint8Array(ascendingIds.length * WHOLE_LENGTH);
  for (let i = 0; i < ascendingIds.length; i++) writeWhole(value, i * WHOLE_LENGTH, ascendingIds[i]);
  return value;
}

function hashOf(bytes: Uint8Array): Uint8Array {
  return sha256(bytes).subarray(0, HASH_LENGTH);
}
