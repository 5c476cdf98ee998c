// The first four bytes of every key say whose it is: they are its space.
import { StorageError } from '../errors/errors.js';
import type { KeyRange } from './contract.js';

export const SPACE_LENGTH = 4;

/** The spaces that core keeps for itself. Each index has one of its own, from `firstIndex` on. */
export const Space = { meta: 0, changeLog: 1, counts: 2, recordSizes: 3, firstIndex: 16 } as const;

/** The key in a space that goes on with these bytes. */
export function keyIn(space: number, rest: ArrayLike<number> = []): Uint8Array {
  const key = new Uint8Array(SPACE_LENGTH + rest.length);
  key[0] = space >>> 24;
  key[1] = space >>> 16;
  key[2] = space >>> 8;
  key[3] = space;
  key.set(rest, SPACE_LENGTH);
  return key;
}

export function spaceOf(key: Uint8Array): number {
  return ((key[0] << 24) | (key[1] << 16) | (key[2] << 8) | key[3]) >>> 0;
}

/** All keys that start with a prefix, which must have a byte that is not 0xff. */
export function prefixRange(prefix: Uint8Array): KeyRange {
  const to = prefix.slice(0, prefix.findLastIndex((byte) => byte !== 0xff) + 1);
  to[to.length - 1]++;
  return { from: prefix, to };
}

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The bytes of a text in UTF-8. */
export function toUtf8(text: string): Uint8Array {
  // The encoder costs more to call than a short name does to copy.
  if (text.length > 64) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) return encoder.encode(text);
    bytes[i] = unit;
  }
  return bytes;
}

export function fromUtf8(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    throw new StorageError('CORRUPTED', 'A stored text is not valid UTF-8', { cause });
  }
}

/** The bytes that {@link writeWhole} takes. */
export const WHOLE_LENGTH = 7;

/** Writes a whole number below 2^53, most significant byte first, so that the bytes sort as the numbers do. */
export function writeWhole(bytes: Uint8Array, at: number, value: number): void {
  const high = Math.floor(value / 2 ** 32);
  bytes[at] = high >>> 16;
  bytes[at + 1] = high >>> 8;
  bytes[at + 2] = high;
  bytes[at + 3] = value >>> 24;
  bytes[at + 4] = value >>> 16;
  bytes[at + 5] = value >>> 8;
  bytes[at + 6] = value;
}

/** Reads the number that {@link writeWhole} has written at an offset. */
export function readWhole(bytes: Uint8Array, at: number): number {
  const high = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
  const low = (bytes[at + 3] << 24) | (bytes[at + 4] << 16) | (bytes[at + 5] << 8) | bytes[at + 6];
  // The first branch keeps small numbers as the engine's small integers.
  return high === 0 && low >= 0 ? low : high * 2 ** 32 + (low >>> 0);
}
