// LevelDB's logs and manifests are rows of records, cut into fragments that fit into blocks (log_format.h there).
import { maskedCrc32c, viewOf } from './crc32c.js';

const BLOCK_SIZE = 32 * 1024;

/** A fragment starts with a checksum of four bytes, a length of two, and its type. */
const HEADER_SIZE = 7;
const WHOLE_RECORD = 1;
const FIRST_FRAGMENT = 2;
const LAST_FRAGMENT = 4;

/** A record of a log starts with its sequence number. */
const SEQUENCE_SIZE = 8;

interface Fragment {
  readonly type: number;
  readonly content: Buffer;
  readonly end: number;
  readonly isSound: () => boolean;
}

/** The records up to the first damage, where each ends, and whether a later block holds anything. */
export function readRecords(bytes: Buffer): { records: Buffer[]; ends: number[]; hasGap: boolean } {
  const records: Buffer[] = [];
  const ends: number[] = [];
  const parts: Buffer[] = [];
  for (let block = 0; block < bytes.length; block += BLOCK_SIZE) {
    for (const { type, content, end, isSound } of fragmentsIn(bytes, block)) {
      if (!isSound()) return { records, ends, hasGap: bytes.subarray(block + BLOCK_SIZE).some(Boolean) };
      parts.push(content);
      if (type !== WHOLE_RECORD && type !== LAST_FRAGMENT) continue;
      records.push(Buffer.concat(parts.splice(0)));
      ends.push(end);
    }
  }
  return { records, ends, hasGap: false };
}

/** Whether a log holds a write twice, as when a disk has put a block in the wrong place. LevelDB aborts on that. */
export function repeatsWrite(log: Buffer): boolean {
  const seen = new Map<bigint, Fragment>();
  for (let block = 0; block < log.length; block += BLOCK_SIZE) {
    for (const fragment of fragmentsIn(log, block)) {
      const { type, content } = fragment;
      if ((type !== WHOLE_RECORD && type !== FIRST_FRAGMENT) || content.length < SEQUENCE_SIZE) continue;
      const sequence = content.readBigUInt64LE();
      if (!seen.get(sequence)?.isSound()) seen.set(sequence, fragment);
      else if (fragment.isSound()) return true;
    }
  }
  return false;
}

/** It goes by the lengths alone, so all after a fragment that is not sound may be nonsense. */
function* fragmentsIn(bytes: Buffer, block: number): Generator<Fragment, void> {
  const view = viewOf(bytes);
  const limit = Math.min(block + BLOCK_SIZE, bytes.length);
  for (let next = block; next + HEADER_SIZE <= limit;) {
    const at = next;
    const start = at + HEADER_SIZE;
    const end = (next = start + bytes.readUInt16LE(at + 4));
    const isSound = (): boolean =>
      end <= limit && maskedCrc32c(view, start - 1, end) === bytes.readUInt32LE(at);
    yield { type: bytes[start - 1], content: bytes.subarray(start, end), end, isSound };
  }
}
