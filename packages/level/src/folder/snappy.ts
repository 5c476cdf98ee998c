import { ByteReader } from '../layout/bytes.js';

/** The two low bits of an element's first byte. The other two values are copies with longer distances. */
const LITERAL = 0;
const NEAR_COPY = 1;

/** From here on, the first byte of a literal says how many bytes its length takes. */
const LONG_LITERAL = 60;

/** Expands a block in Snappy's raw format. It trusts the bytes, so their checksum comes first. */
export function uncompress(bytes: Buffer): Buffer {
  const header = new ByteReader(bytes);
  const output = Buffer.alloc(header.number());
  let from = header.position;
  const take = (size: number): number => bytes.readUIntLE((from += size) - size, size);
  for (let to = 0; from < bytes.length;) {
    const kind = bytes[from] & 3;
    const high = bytes[from++] >> 2;
    if (kind === LITERAL) {
      const end = to + 1 + (high < LONG_LITERAL ? high : take(high - LONG_LITERAL + 1));
      while (to < end) output[to++] = bytes[from++];
    } else {
      const end = to + (kind === NEAR_COPY ? 4 + (high & 7) : 1 + high);
      const distance = kind === NEAR_COPY ? 256 * (high >> 3) + bytes[from++] : take(2 * (kind - 1));
      for (; to < end; to++) output[to] = output[to - distance];
    }
  }
  return output;
}
