// `level` cannot make LevelDB verify the checksums of its tables, and builds it with assertions, so that reading or
// compacting a damaged table can abort the process. So the tables are verified before LevelDB sees them.
// LevelDB's checksum has to be computed in JavaScript. But a table never changes, so once it has passed, a CRC-32
// of the whole file is kept, which zlib computes much faster. That list only saves time: a table that is not
// on it, or differs from it, is verified anew.
import { yieldIfDue } from '@edgewise/core/storage';
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { systemCode } from '../errors.js';
import { GUARD_FOLDER } from './lock.js';
import { liveTables, readIfThere } from './manifest.js';
import { verifyTable } from './table-file.js';

/** Every release's `drop` deletes all that is in the guard's folder. */
const CHECKSUMS = join(GUARD_FOLDER, 'CHECKSUMS');

const PIECE_SIZE = 256 * 1024;

/** Closing leaves new tables beyond this many bytes to the next opening. */
const VERIFIED_ON_CLOSING = 256 * 2 ** 20;

let piece: Buffer | undefined;

/** The table files of a locked folder. */
export class Tables {
  readonly #folder: string;
  /** The CRC-32 of each table that has been found sound. */
  readonly #checksums = new Map<string, number>();
  /** What is wrong with each table that LevelDB has been given with a part in quarantine. */
  #quarantined: readonly string[] = [];
  #stored: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#stored = readIfThere(join(folder, CHECKSUMS)).toString();
    for (const [, name, checksum] of this.#stored.matchAll(/^(\d+\.ldb) (\d+)$/gm)) {
      this.#checksums.set(name, Number(checksum));
    }
  }

  get quarantined(): readonly string[] {
    return this.#quarantined;
  }

  /** Before LevelDB opens, makes it fail on each damaged part rather than look into it. */
  async quarantine(live = liveTables(this.#folder)): Promise<void> {
    const faults: string[] = [];
    for (const [name, size] of live) {
      const fault = await this.#faultIn(name, size, true);
      if (fault) faults.push(fault);
    }
    this.#quarantined = faults;
    // Some programs never close their graph.
    this.#store(live.keys());
  }

  /** Says what is wrong with each damaged table, and changes none. LevelDB may be open. */
  async faults(signal?: AbortSignal): Promise<string[]> {
    const faults: string[] = [];
    for (const [name, size] of liveTables(this.#folder)) {
      signal?.throwIfAborted();
      const fault = await this.#faultIn(name, size, false);
      if (fault) faults.push(fault);
    }
    return faults;
  }

  /** After LevelDB has closed, verifies its new tables, so that the next opening need not. */
  async record(): Promise<void> {
    const live = liveTables(this.#folder);
    let verified = 0;
    for (const [name, size] of live) {
      if (!this.#checksums.has(name) && (verified += size) <= VERIFIED_ON_CLOSING) {
        await this.#faultIn(name, size, false);
      }
    }
    this.#store(live.keys());
  }

  #store(names: Iterable<string>): void {
    const known = [...names].filter((name) => this.#checksums.has(name)).sort();
    const text = known.map((name) => `${name} ${this.#checksums.get(name)}\n`).join('');
    if (text === this.#stored) return;
    try {
      writeFileSync(join(this.#folder, CHECKSUMS), text);
      this.#stored = text;
    } catch {
      // The graph works without the list, as it must on a full disk.
    }
  }

  async #faultIn(name: string, size: number, quarantine: boolean): Promise<string | undefined> {
    const path = join(this.#folder, name);
    try {
      const known = this.#checksums.get(name);
      if (known !== undefined && known === (await checksumOfFile(path))) return undefined;
      this.#checksums.delete(name);
      const bytes = await readFile(path);
      const { fault, changed } = await verifyTable(bytes, size);
      if (quarantine && changed.length > 0) await writeBack(path, bytes, changed);
      if (fault) return `its table ${name} ${fault}`;
      if (!quarantine && changed.length > 0) return `its table ${name} has a wrong byte at ${changed[0]}`;
      this.#checksums.set(name, await checksumOf(piecesOf(bytes)));
      return undefined;
    } catch (error) {
      // LevelDB may have deleted it meanwhile, and reports a lost one itself.
      if (systemCode(error) === 'ENOENT') return undefined;
      throw error;
    }
  }
}

async function checksumOf(pieces: Iterable<Uint8Array>): Promise<number> {
  let checksum = 0;
  for (const bytes of pieces) {
    checksum = crc32(bytes, checksum);
    await yieldIfDue();
  }
  return checksum;
}

function* piecesOf(bytes: Buffer): Generator<Uint8Array, void> {
  for (let at = 0; at < bytes.length; at += PIECE_SIZE) yield bytes.subarray(at, at + PIECE_SIZE);
}

/** A trip to another thread would take longer than reading a piece does. */
function checksumOfFile(path: string): Promise<number> {
  const file = openSync(path, 'r');
  function* pieces(into: Buffer): Generator<Uint8Array, void> {
    for (let length; (length = readSync(file, into)) > 0;) yield into.subarray(0, length);
  }
  return checksumOf(pieces((piece ??= Buffer.allocUnsafe(PIECE_SIZE)))).finally(() => closeSync(file));
}

async function writeBack(path: string, bytes: Buffer, positions: readonly number[]): Promise<void> {
  const file = await open(path, 'r+');
  try {
    for (const position of positions) await file.write(bytes, position, 1, position);
  } finally {
    await file.close();
  }
}
