import { crc32 } from 'node:zlib';
import { damaged } from '../errors.js';

const CHECKSUM_SIZE = 4;

/** Appends a checksum of key and value, because LevelDB does not verify its own on reading. */
export function seal(key: string, value: Uint8Array): Buffer {
  const sealed = Buffer.allocUnsafe(value.length + CHECKSUM_SIZE);
  sealed.set(value);
  sealed.writeUInt32LE(checksum(key, value), value.length);
  return sealed;
}

/**
 * The value that {@link seal} was given.
 * @throws StorageError `CORRUPTED` if it, or its key, has changed.
 */
export function unseal(key: string, sealed: Buffer): Uint8Array {
  const length = sealed.length - CHECKSUM_SIZE;
  if (length >= 0) {
    const value = new Uint8Array(sealed.buffer, sealed.byteOffset, length);
    if (checksum(key, value) === sealed.readUInt32LE(length)) return value;
  }
  throw damaged(`the value under the key ${Buffer.from(key).toString('hex', 0, 32)} fails its checksum`);
}

function checksum(key: string, value: Uint8Array): number {
  let seed = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) seed = Math.imul(seed ^ key.charCodeAt(i), 0x01000193);
  return value.length === 0 ? seed >>> 0 : crc32(value, seed >>> 0);
}
