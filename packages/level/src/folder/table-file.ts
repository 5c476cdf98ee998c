// A table is a row of blocks, each followed by a byte for its compression and a checksum. Its footer points to two
// that list the others: one the filter, one the data (table/format.cc and table/block.cc in LevelDB).
// LevelDB ignores the checksums. But it refuses a block of an unknown compression, and a table without its
// magic number, before it looks inside. So one byte is enough to quarantine either.
import { yieldIfDue } from '@edgewise/core/storage';
import { ByteReader } from '../layout/bytes.js';
import { maskedCrc32c, viewOf } from './crc32c.js';
import { uncompress } from './snappy.js';

const FOOTER_SIZE = 48;
const MAGIC_NUMBER = 0xdb4775248b80fb57n;
const MAGIC_SIZE = 8;
const TRAILER_SIZE = 5;

const UNCOMPRESSED = 0;
const SNAPPY = 1;
const QUARANTINED = 0xff;

const BLOCKS_AT_ONCE = 64;

/** Where a block is, without its trailer. */
interface Block {
  readonly start: number;
  readonly end: number;
}

/** What the checksums say about a table. */
export interface Verdict {
  /** The rest of a sentence about the table, if it is damaged. */
  readonly fault: string | undefined;
  /** The positions of the bytes that must go back into the file before LevelDB reads it. */
  readonly changed: readonly number[];
}

/**
 * Verifies a table, and quarantines its damaged parts in `bytes`. A part that has become sound again, as
 * after a passing fault of the hardware, is released.
 * @param size - The size that the manifest has for it.
 */
export async function verifyTable(bytes: Buffer, size: number): Promise<Verdict> {
  if (bytes.length < size) return { fault: 'is cut short', changed: [] };
  const table = new Table(bytes.subarray(0, size));
  return { fault: await table.verify(), changed: table.changed };
}

class Table {
  readonly changed: number[] = [];
  readonly #bytes: Buffer;
  readonly #view: DataView;
  readonly #damaged: Block[] = [];

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }

  async verify(): Promise<string | undefined> {
    const indexes = this.#indexes();
    this.#setMagicNumber(indexes !== undefined);
    if (!indexes) return 'has a damaged footer';
    let count = 0;
    for (const index of indexes) {
      if (!this.#verifyBlock(index)) continue;
      const content = this.#bytes.subarray(index.start, index.end);
      for (const block of blocksIn(this.#bytes[index.end] === SNAPPY ? uncompress(content) : content)) {
        this.#verifyBlock(block);
        if (++count % BLOCKS_AT_ONCE === 0) await yieldIfDue();
      }
    }
    const [first, ...more] = this.#damaged;
    if (!first) return undefined;
    return `fails the checksum of its block at byte ${first.start}${more.length ? `, and of ${more.length} more` : ''}`;
  }

  /** The footer has no checksum, but the two blocks that it names end just before it, one after the other. */
  #indexes(): Block[] | undefined {
    const start = this.#bytes.length - FOOTER_SIZE;
    const footer = new ByteReader(this.#bytes, start, this.#bytes.length - MAGIC_SIZE);
    try {
      const [ofFilter, ofData] = [readBlock(footer), readBlock(footer)];
      const fits = ofFilter.end + TRAILER_SIZE === ofData.start && ofData.end + TRAILER_SIZE === start;
      return fits ? [ofFilter, ofData] : undefined;
    } catch {
      return undefined;
    }
  }

  #setMagicNumber(isFooterSound: boolean): void {
    const start = this.#bytes.length - MAGIC_SIZE;
    if (isFooterSound === (this.#view.getBigUint64(start, true) === MAGIC_NUMBER)) return;
    this.#view.setBigUint64(start, isFooterSound ? MAGIC_NUMBER : 0n, true);
    for (let at = start; at < this.#bytes.length; at++) this.changed.push(at);
  }

  #verifyBlock(block: Block): boolean {
    const { end } = block;
    const found = this.#bytes[end];
    if (this.#isSoundAs(block, found)) return true;
    const compression = [UNCOMPRESSED, SNAPPY].find((other) => this.#isSoundAs(block, other));
    this.#bytes[end] = compression ?? QUARANTINED;
    if (this.#bytes[end] !== found) this.changed.push(end);
    if (compression === undefined) this.#damaged.push(block);
    return compression !== undefined;
  }

  #isSoundAs({ start, end }: Block, compression: number): boolean {
    this.#bytes[end] = compression;
    return maskedCrc32c(this.#view, start, end + 1) === this.#view.getUint32(end + 1, true);
  }
}

function readBlock(handle: ByteReader): Block {
  const start = handle.number();
  return { start, end: start + handle.number() };
}

/** An index is a list of keys with blocks, and then one of offsets into that, with its length at the end. */
function blocksIn(index: Buffer): Block[] {
  const offsets = index.readUInt32LE(index.length - 4);
  const blocks: Block[] = [];
  for (const entries = new ByteReader(index, 0, index.length - 4 * (offsets + 1)); !entries.done;) {
    entries.number(); // What the key shares with the one before
    const keyLength = entries.number();
    entries.number(); // The length of the value
    entries.position += keyLength;
    blocks.push(readBlock(entries));
  }
  return blocks;
}
