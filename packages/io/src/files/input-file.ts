import { ImportError } from '@edgewise/core';
import { existsSync } from 'node:fs';
import { type FileHandle, open, realpath, stat } from 'node:fs/promises';
import {
  declaredEncoding,
  type Decoder,
  decoderFor,
  guessingDecoder,
  markedEncoding,
  Undecodable,
} from './decoders.js';
import { FREE_BYTES, gunzip, isGzip } from './gunzip.js';
import type { ImportLimits } from './limits.js';

const CHUNK_SIZE = 2 ** 18;

const SQLITE = 'a SQLite database, not a text file';

/** What is often taken for a text file, by its first bytes as Latin-1. */
const NOT_TEXT: readonly (readonly [start: string, what: string])[] = [
  ['PK\x03\x04', 'a ZIP archive or an Excel workbook. Unpack it, or save it as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save it as CSV'],
  ['SQLite format 3\0', SQLITE],
  ['PAR1\x15', 'a Parquet file. Save it as CSV'],
  ['\x28\xb5\x2f\xfd', 'packed with Zstandard. Unpack it, or use gzip'],
  ['\xfd7zXZ\0', 'packed with xz. Unpack it, or use gzip'],
  ['\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text. Save it as UTF-8'],
];

export interface FileSettings {
  /** What messages call the file. Default: its path. */
  readonly name?: string;
  /** A standard name. A byte-order mark overrules it. */
  readonly encoding?: string;
  readonly limits: ImportLimits;
  /** Told of what had to be guessed, perhaps more than once. */
  readonly warn: (message: string) => void;
}

/** A text file, whatever its encoding and whether or not it is gzipped. It can be read any number of times. */
export class InputFile {
  readonly name: string;
  readonly limits: ImportLimits;
  /** Its bytes on disk. */
  readonly size: number;
  /** How many of those the latest reading has got through. */
  bytesRead = 0;
  /** The bytes of text that all its readings have given. */
  textRead = 0;
  readonly #path: string;
  readonly #settings: FileSettings;
  /** It is known once reading has begun. */
  #isPacked = false;

  private constructor(path: string, size: number, settings: FileSettings) {
    this.name = settings.name ?? path;
    this.limits = settings.limits;
    this.size = size;
    this.#path = path;
    this.#settings = settings;
  }

  static async open(path: string, settings: FileSettings): Promise<InputFile> {
    const file = settings.name ?? path;
    const stats = await stat(path).catch((cause: unknown) => {
      throw unreadable(file, cause);
    });
    if (stats.isFile()) {
      const input = new InputFile(path, stats.size, settings);
      if (await isSqliteInUse(path)) throw input.error('INVALID_FORMAT', `This is ${SQLITE}`);
      await input.#refuseBomb();
      return input;
    }
    const message = stats.isDirectory()
      ? 'This is a folder. Name the files in it'
      : 'This is a pipe or a device, which cannot be read twice. Save its data to a file';
    throw new ImportError('IO', message, { file });
  }

  /** An error at a place in this file. */
  error(code: string, message: string, line?: number, column?: number): ImportError {
    return new ImportError(code, message, { file: this.name, line, column });
  }

  warn(message: string, line?: number): void {
    this.#settings.warn(`${this.name}${line === undefined ? '' : `, line ${line}`}: ${message}`);
  }

  /** The text as valid UTF-8, with no byte-order mark. Each chunk ends with a whole character. */
  async *chunks(): AsyncGenerator<Buffer, void> {
    try {
      for await (const chunk of this.#decoded()) {
        this.textRead += chunk.length;
        yield chunk;
      }
    } catch (error) {
      if (!(error instanceof Undecodable)) throw error;
      const message = `${error.message}. Mend the file, or name its encoding with the option encoding`;
      throw this.error('INVALID_ENCODING', message, error.before && (await this.#firstUndecodableLine()));
    }
  }

  /** The first chunks: at least `size` bytes, unless that is the whole text. */
  async start(size: number): Promise<{ bytes: Buffer; isWhole: boolean }> {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.chunks()) {
      if (length >= size) return { bytes: Buffer.concat(chunks), isWhole: false };
      chunks.push(chunk);
      length += chunk.length;
    }
    return { bytes: Buffer.concat(chunks), isWhole: true };
  }

  async *#decoded(): AsyncGenerator<Buffer, void> {
    let decode: Decoder | undefined;
    for await (let chunk of this.#unpacked()) {
      if (!decode) {
        const { encoding, markLength } = markedEncoding(chunk);
        this.#refuseOtherThanText(chunk);
        decode = this.#decoder(
          markLength > 0 ? encoding : (this.#settings.encoding ?? encoding ?? declaredEncoding(chunk)),
        );
        chunk = chunk.subarray(markLength);
      }
      yield decode(chunk);
    }
    const rest = decode?.();
    if (rest?.length) yield rest;
  }

  /** Unpacking alone reaches the limit on gzip long before reading the rows would. */
  async #refuseBomb(): Promise<void> {
    let size = 0;
    for await (const chunk of this.#unpacked()) {
      size += chunk.length;
      if (!this.#isPacked || size > FREE_BYTES) break;
    }
  }

  #decoder(encoding: string | undefined): Decoder {
    if (encoding) return decoderFor(encoding);
    return guessingDecoder(() =>
      this.warn('This is not UTF-8, and is read as Windows-1252. The option encoding names another'),
    );
  }

  #refuseOtherThanText(chunk: Buffer): void {
    const start = chunk.toString('latin1', 0, 16);
    const found = NOT_TEXT.find(([magic]) => start.startsWith(magic));
    if (found) throw this.error('INVALID_FORMAT', `This is ${found[1]}`);
  }

  async *#unpacked(): AsyncGenerator<Buffer, void> {
    let handle: FileHandle | undefined;
    try {
      handle = await open(this.#path);
      const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0);
      const stored = this.#stored(handle);
      this.#isPacked = isGzip(buffer);
      yield* this.#isPacked ? gunzip(stored, this.name, this.limits.gzipRatio) : stored;
    } catch (cause) {
      throw cause instanceof ImportError ? cause : unreadable(this.name, cause);
    } finally {
      await handle?.close();
    }
  }

  /** Reads one chunk ahead, so that the disk works while the last is parsed. */
  async *#stored(handle: FileHandle): AsyncGenerator<Buffer, void> {
    const readAt = (position: number): Promise<Buffer | ImportError> =>
      handle.read(Buffer.allocUnsafe(CHUNK_SIZE), 0, CHUNK_SIZE, position).then(
        ({ buffer, bytesRead }) => buffer.subarray(0, bytesRead),
        (cause: unknown) => unreadable(this.name, cause),
      );
    for (let position = 0, next = readAt(0); ;) {
      const chunk = await next;
      if (chunk instanceof ImportError) throw chunk;
      if (chunk.length === 0) return;
      this.bytesRead = position += chunk.length;
      next = readAt(position);
      yield chunk;
    }
  }

  /** Reads the file again, so that good files need not pay for counting lines. */
  async #firstUndecodableLine(): Promise<number> {
    let line = 1;
    let previous = 0;
    const count = (bytes: Uint8Array): void => {
      for (const byte of bytes) {
        if (byte === 0x0d || (byte === 0x0a && previous !== 0x0d)) line++;
        previous = byte;
      }
    };
    try {
      for await (const chunk of this.#decoded()) count(chunk);
    } catch (error) {
      if (error instanceof Undecodable && error.before) count(error.before);
    }
    return line;
  }
}

/** Tells it by the files of the log, as opening and closing a database or its index drops the process's locks on it. */
async function isSqliteInUse(path: string): Promise<boolean> {
  const database = (await realpath(path).catch(() => path)).replace(/-shm$/, '');
  return existsSync(`${database}-wal`) && existsSync(`${database}-shm`);
}

export function unreadable(file: string, cause: unknown): ImportError {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === 'ENOENT' || code === 'ENOTDIR')
    return new ImportError('FILE_NOT_FOUND', 'There is no such file', { file }, { cause });
  return new ImportError('IO', `The file cannot be read (${code ?? message})`, { file }, { cause });
}
