import { invalidArgument } from '@edgewise/core/internal';
import { isAscii, isUtf8 } from 'node:buffer';

/** Turns the chunks of a file into UTF-8 that ends with a whole character. No chunk means the end. */
export type Decoder = (chunk?: Buffer) => Buffer;

/** Bytes that are not of the encoding. */
export class Undecodable extends Error {
  /** The text of this chunk that comes before them, as far as it is known. */
  readonly before: Buffer | undefined;

  constructor(encoding: string, before?: Buffer) {
    super(`This is not valid ${encoding.toUpperCase()} text`);
    this.before = before;
  }
}

const NOTHING: Buffer = Buffer.alloc(0);

/** The characters of the bytes 0x80 to 0x9F. Node 20's `TextDecoder` reads them as Latin-1 does. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** In bytes that are read as Latin-1: a well-formed UTF-8 character beyond ASCII, or else one such byte. */
const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** The standard name of an encoding. */
export function encodingNamed(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw invalidArgument(
      `There is no encoding ${JSON.stringify(name)}. Some are utf-8, utf-16le, windows-1252 and shift_jis`,
    );
  }
}

/** The encoding that the first bytes of a file show, and the length of its byte-order mark. */
export function markedEncoding(start: Buffer): { encoding?: string; markLength: number } {
  if (start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf)
    return { encoding: 'utf-8', markLength: 3 };
  if (start[0] === 0xff && start[1] === 0xfe) return { encoding: 'utf-16le', markLength: 2 };
  if (start[0] === 0xfe && start[1] === 0xff) return { encoding: 'utf-16be', markLength: 2 };
  const zeros = [...start.subarray(0, 4)].map((byte) => (byte === 0 ? '0' : 'x')).join('');
  if (zeros === 'x0x0') return { encoding: 'utf-16le', markLength: 0 };
  if (zeros === '0x0x') return { encoding: 'utf-16be', markLength: 0 };
  return { markLength: 0 };
}

/** The encoding that an XML declaration names. UTF-8 and UTF-16 are often named wrongly, so the bytes decide those. */
export function declaredEncoding(start: Buffer): string | undefined {
  const name = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(start.toString('latin1', 0, 256))?.[1];
  return name === undefined || /^utf/i.test(name) ? undefined : encodingNamed(name);
}

export function decoderFor(encoding: string): Decoder {
  if (encoding === 'utf-8') return inWholeCharacters(checkUtf8);
  if (encoding === 'windows-1252') return (chunk = NOTHING) => fromWindows1252(chunk);
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (chunk) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new Undecodable(encoding);
    }
  };
}

/** Reads UTF-8, or Windows-1252 if the first chunk that goes beyond ASCII has no UTF-8 character at all. */
export function guessingDecoder(onWindows1252: () => void): Decoder {
  let decode: ((bytes: Buffer) => Buffer) | undefined;
  return inWholeCharacters((bytes) => {
    if (!decode && isAscii(bytes)) return bytes;
    if (!decode) {
      const hasUtf8 = isUtf8(bytes) || beyondAscii(bytes).some(([found]) => found.length > 1);
      decode = hasUtf8 ? checkUtf8 : fromWindows1252;
      if (!hasUtf8) onWindows1252();
    }
    return decode(bytes);
  });
}

function beyondAscii(bytes: Buffer): RegExpExecArray[] {
  return [...bytes.toString('latin1').matchAll(BEYOND_ASCII)];
}

function checkUtf8(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const stray = beyondAscii(bytes).find(([found]) => !isUtf8(Buffer.from(found, 'latin1')));
  throw new Undecodable('utf-8', bytes.subarray(0, stray?.index));
}

function fromWindows1252(bytes: Buffer): Buffer {
  if (isAscii(bytes)) return bytes;
  const text = bytes.toString('latin1');
  return Buffer.from(text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]));
}

/** Holds back what may be the start of a UTF-8 character until the next chunk. */
function inWholeCharacters(decode: (bytes: Buffer) => Buffer): Decoder {
  let held = NOTHING;
  return (chunk) => {
    if (!chunk) return decode(held);
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    let lead = bytes.length - 1;
    while (lead > bytes.length - 4 && (bytes[lead] & 0xc0) === 0x80) lead--;
    const end = bytes[lead] >= 0xc0 ? lead : bytes.length;
    held = bytes.subarray(end);
    return decode(bytes.subarray(0, end));
  };
}
