// A manifest is LevelDB's list of its tables: a log of edits (version_edit.cc there).
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { damaged, systemCode } from '../errors.js';
import { ByteReader } from '../layout/bytes.js';
import { readRecords } from './log-format.js';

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
  readonly edits: number;
  /** The bytes that those edits take. */
  readonly size: number;
  /** Whether more follows the damage, in later blocks. LevelDB passes over zeros, and would read on there. */
  readonly hasGap: boolean;
}

/** The name of the manifest that `CURRENT` points to, unless that file is lost or damaged. */
export function currentManifest(folder: string): string | undefined {
  return /^(MANIFEST-\d+)\n$/.exec(readIfThere(join(folder, 'CURRENT')).toString())?.[1];
}

export function hasDamagedCurrent(folder: string): boolean {
  return existsSync(join(folder, 'CURRENT')) && currentManifest(folder) === undefined;
}

/** Reads up to `most` edits. A lost manifest reads as one without any. */
export function readManifest(folder: string, name: string, most = Infinity): Manifest {
  const { records, ends, hasGap } = readRecords(readIfThere(join(folder, name)));
  const edits = Math.min(records.length, most);
  const manifest: Manifest = {
    tables: new Map(),
    log: undefined,
    successor: undefined,
    edits,
    size: ends[edits - 1] ?? 0,
    hasGap,
  };
  for (const record of records.slice(0, edits)) {
    for (const edit = new ByteReader(record); !edit.done;) applyField(manifest, edit);
  }
  return manifest;
}

/** The tables that LevelDB uses, with their sizes. The folder may hold others, which a compaction has not finished. */
export function liveTables(folder: string): Map<string, number> {
  return readManifest(folder, requireCurrent(folder)).tables;
}

export function requireCurrent(folder: string): string {
  const name = currentManifest(folder);
  if (name === undefined) throw damaged('its file CURRENT is lost, or names no manifest');
  return name;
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

/** A lost file reads as an empty one. */
export function readIfThere(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return Buffer.alloc(0);
    throw error;
  }
}
