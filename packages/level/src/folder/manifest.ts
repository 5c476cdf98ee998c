// A manifest is LevelDB's list of its tables: a log of edits, in blocks (log_format.h and version_edit.cc there).
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { damaged, systemCode } from '../errors.js';
import { ByteReader } from '../layout/bytes.js';
import { maskedCrc32c, viewOf } from './crc32c.js';

const BLOCK_SIZE = 32 * 1024;

/** A fragment of a record starts with a checksum of four bytes, a length of two, and its type. */
const HEADER_SIZE = 7;
const WHOLE_RECORD = 1;
const LAST_FRAGMENT = 4;

const TAGS = {
  comparator: 1,
  log: 2,
  nextFile: 3,
  lastSequence: 4,
  compactPointer: 5,
  deletedTable: 6,
  newTable: 7,
  previousLog: 9,
} as const;

/** What a manifest says, up to where it is cut short or damaged. */
export interface Manifest {
  /** The size of each table, by the name of its file. */
  readonly tables: Map<string, number>;
  /** The oldest log whose commits are in no table. */
  log: string | undefined;
  /** The manifest that the next opening writes. */
  successor: string | undefined;
  edits: number;
}

/** The name of the manifest that `CURRENT` points to, unless that file is lost or damaged. */
export function currentManifest(folder: string): string | undefined {
  return /^(MANIFEST-\d+)\n$/.exec(readIfThere(join(folder, 'CURRENT')).toString())?.[1];
}

/** A lost manifest reads as one without edits. */
export function readManifest(folder: string, name: string): Manifest {
  const manifest: Manifest = { tables: new Map(), log: undefined, successor: undefined, edits: 0 };
  for (const record of recordsOf(readIfThere(join(folder, name)))) {
    for (const edit = new ByteReader(record); !edit.done;) applyField(manifest, edit);
    manifest.edits++;
  }
  return manifest;
}

function* recordsOf(bytes: Buffer): Generator<Buffer, void> {
  const view = viewOf(bytes);
  const fragments: Buffer[] = [];
  for (let at = 0; at + HEADER_SIZE <= bytes.length;) {
    const start = at + HEADER_SIZE;
    const end = start + bytes.readUInt16LE(at + 4);
    if (end > bytes.length || maskedCrc32c(view, start - 1, end) !== bytes.readUInt32LE(at)) return;
    fragments.push(bytes.subarray(start, end));
    const type = bytes[start - 1];
    if (type === WHOLE_RECORD || type === LAST_FRAGMENT) yield Buffer.concat(fragments.splice(0));
    const restOfBlock = BLOCK_SIZE - (end % BLOCK_SIZE);
    at = restOfBlock < HEADER_SIZE ? end + restOfBlock : end;
  }
}

/** An edit lists the tables that it deletes first, so one that moves to another level stays. */
function applyField(manifest: Manifest, edit: ByteReader): void {
  switch (edit.number()) {
    case TAGS.log:
      manifest.log = `${fileNumber(edit)}.log`;
      break;
    case TAGS.nextFile:
      manifest.successor = `MANIFEST-${fileNumber(edit)}`;
      break;
    case TAGS.deletedTable:
      edit.number(); // The level
      manifest.tables.delete(`${fileNumber(edit)}.ldb`);
      break;
    case TAGS.newTable:
      edit.number(); // The level
      manifest.tables.set(`${fileNumber(edit)}.ldb`, edit.number());
      edit.sized(); // The first key
      edit.sized(); // The last key
      break;
    case TAGS.compactPointer:
      edit.number();
      edit.sized();
      break;
    case TAGS.comparator:
      edit.sized();
      break;
    case TAGS.lastSequence:
    case TAGS.previousLog:
      edit.number();
      break;
    default:
      throw damaged('its manifest has an unknown field');
  }
}

function fileNumber(edit: ByteReader): string {
  return String(edit.number()).padStart(6, '0');
}

function readIfThere(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return Buffer.alloc(0);
    throw error;
  }
}
