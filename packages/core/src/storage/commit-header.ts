import { StorageError } from '../errors/errors.js';
import { fromUtf8, keyIn, readWhole, Space, toUtf8, WHOLE_LENGTH, writeWhole } from './keyspace.js';
import { MIGRATIONS } from './migrations.js';

/** The version of what core keeps in the keyspace. Each backend has another, for its own layout. */
export const KEYSPACE_FORMAT = MIGRATIONS.length + 1;

export const HEADER_KEY = keyIn(Space.meta, [0]);

/** The one entry that every commit rewrites, and that every view reads first. */
export interface CommitHeader {
  /** How many commits there have been. */
  commit: number;
  /** Random, so that it tells commits apart even where a store was restored or made anew. */
  stamp: number;
  /** The stamp of the catalog's last change; 0 if there is no catalog. */
  catalogStamp: number;
  nextVertexId: number;
  nextEdgeId: number;
  vertexCount: number;
  edgeCount: number;
  /** How many elements have ever been added, relabelled or removed. Plans grow old by it. */
  modificationCount: number;
  /** What recent commits have added to the counts of labels and keys, beyond their entries. */
  recentCounts: string;
}

/** The header of a graph that has never been written. */
export const EMPTY_HEADER: Readonly<CommitHeader> = {
  commit: 0,
  stamp: 0,
  catalogStamp: 0,
  nextVertexId: 1,
  nextEdgeId: 1,
  vertexCount: 0,
  edgeCount: 0,
  modificationCount: 0,
  recentCounts: '',
};

/** The numbers, in their stored order. One byte for the format comes before them, and the recent counts after. */
const FIELDS = [
  'commit',
  'stamp',
  'catalogStamp',
  'nextVertexId',
  'nextEdgeId',
  'vertexCount',
  'edgeCount',
  'modificationCount',
] as const;
const LENGTH = 1 + FIELDS.length * WHOLE_LENGTH;
const UNFINISHED_LENGTH = 1 + WHOLE_LENGTH;

/** Microseconds since 1970, and never the same twice. */
let clock = 0;

/** The clock keeps stamps apart where an application has seeded `Math.random`, or a test has fixed it. */
export function newStamp(): number {
  clock = Math.max(clock + 1, Date.now() * 1000);
  return 1 + ((Math.floor(Math.random() * 2 ** 52) + clock) % 2 ** 52);
}

export function encodeHeader(header: Readonly<CommitHeader>): Uint8Array {
  const recentCounts = toUtf8(header.recentCounts);
  const bytes = new Uint8Array(LENGTH + recentCounts.length);
  bytes.set(recentCounts, LENGTH);
  bytes[0] = KEYSPACE_FORMAT;
  FIELDS.forEach((field, i) => writeWhole(bytes, 1 + i * WHOLE_LENGTH, header[field]));
  return bytes;
}

/** What a backup has in place of its header until it is whole: the format 0, and a stamp that tells whose it is. */
export function unfinishedHeader(): Uint8Array {
  const bytes = new Uint8Array(UNFINISHED_LENGTH);
  writeWhole(bytes, 1, newStamp());
  return bytes;
}

/** @param last - The header that was read last. It is given back if nothing has been committed since. */
export function decodeHeader(bytes: Uint8Array | undefined, last = EMPTY_HEADER): Readonly<CommitHeader> {
  if (!bytes) return EMPTY_HEADER;
  if (bytes[0] !== KEYSPACE_FORMAT || bytes.length < LENGTH) throw refusalOf(bytes);
  if (readWhole(bytes, 1 + WHOLE_LENGTH) === last.stamp) return last;
  const header = { ...EMPTY_HEADER, recentCounts: fromUtf8(bytes.subarray(LENGTH)) };
  FIELDS.forEach((field, i) => (header[field] = readWhole(bytes, 1 + i * WHOLE_LENGTH)));
  return header;
}

function refusalOf(bytes: Uint8Array): StorageError {
  const [format] = bytes;
  if (format > KEYSPACE_FORMAT) {
    const message = `The graph has format ${format}, and this version of Edgewise reads up to ${KEYSPACE_FORMAT}`;
    return new StorageError('INVALID_FORMAT', `${message}. Upgrade Edgewise to open it`);
  }
  if (format > 0 && format < KEYSPACE_FORMAT) {
    const advice = `Open it for writing, with migration allowed, to bring it to format ${KEYSPACE_FORMAT}`;
    return new StorageError('MIGRATION_NEEDED', `The graph has format ${format}. ${advice}`);
  }
  if (format === 0 && bytes.length === UNFINISHED_LENGTH) {
    return new StorageError(
      'CORRUPTED',
      'The graph is a backup that has not been finished. Drop it, and back up again',
    );
  }
  return new StorageError('CORRUPTED', "The graph's counters are damaged");
}
