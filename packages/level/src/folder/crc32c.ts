// LevelDB's checksum. It has another polynomial than the CRC-32 of zlib.
const POLYNOMIAL = 0x82f63b78;
const MASK_DELTA = 0xa282ead8;

/** Eight tables of 256, one for each byte of a step. */
const TABLE = makeTables();

/** The CRC-32C of a range of bytes, masked as LevelDB stores it. */
export function maskedCrc32c(bytes: DataView, start: number, end: number): number {
  let crc = -1;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const low = crc ^ bytes.getInt32(at, true);
    const high = bytes.getInt32(at + 4, true);
    crc =
      TABLE[0x700 + (low & 255)] ^
      TABLE[0x600 + ((low >>> 8) & 255)] ^
      TABLE[0x500 + ((low >>> 16) & 255)] ^
      TABLE[0x400 + (low >>> 24)] ^
      TABLE[0x300 + (high & 255)] ^
      TABLE[0x200 + ((high >>> 8) & 255)] ^
      TABLE[0x100 + ((high >>> 16) & 255)] ^
      TABLE[high >>> 24];
  }
  for (; at < end; at++) crc = TABLE[(crc ^ bytes.getUint8(at)) & 255] ^ (crc >>> 8);
  return (((~crc >>> 15) | (~crc << 17)) + MASK_DELTA) >>> 0;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function makeTables(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
    table[byte] = crc;
  }
  for (let i = 256; i < table.length; i++) table[i] = table[table[i - 256] & 255] ^ (table[i - 256] >>> 8);
  return table;
}
