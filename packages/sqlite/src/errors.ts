import { EdgewiseError, StorageError, type StorageErrorCode } from '@edgewise/core/storage';

type Meaning = readonly [code: StorageErrorCode, description: string];

/** By extended result code or, failing that, by primary one. */
const MEANINGS = new Map<string, Meaning>([
  ['SQLITE_FULL', ['OUT_OF_SPACE', 'has no room to grow']],
  ['ENOSPC', ['OUT_OF_SPACE', 'has no room to grow']],
  ['SQLITE_IOERR_SHMSIZE', ['OUT_OF_SPACE', 'has no room for the index of its log']],
  ['SQLITE_CORRUPT', ['CORRUPTED', 'is damaged']],
  ['SQLITE_NOTADB', ['INVALID_FORMAT', 'is not a SQLite database']],
  ['SQLITE_BUSY', ['LOCKED', 'is locked by another connection']],
  ['SQLITE_LOCKED', ['LOCKED', 'is locked']],
  ['SQLITE_PROTOCOL', ['LOCKED', 'is locked by another connection']],
  ['SQLITE_READONLY', ['READ_ONLY', 'cannot be written']],
  [
    'SQLITE_READONLY_DIRECTORY',
    [
      'READ_ONLY',
      'needs a writable folder for its log. Opened read-only, a backup or a small file does without',
    ],
  ],
  ['SQLITE_CANTOPEN', ['IO', 'cannot be opened']],
]);

const DAMAGED_ROW = 'DAMAGED_ROW';

/** SQLite has no result code for these. Our statements meet them only if the file's header or schema is damaged. */
const MISSHAPEN = /^(?:no such (?:column|index)|no query solution|table \S+ has |unsupported file format)/;

/** Core checks each write first, so only stale counters or damaged rows break the constraints of our tables. */
const BROKEN_LAYOUT = /^SQLITE_CONSTRAINT_(?:PRIMARYKEY|NOTNULL|DATATYPE)$/;

/** The extended result code of an error of the driver, or the empty string. */
export function resultCodeOf(error: unknown): string {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';
}

/** Turns whatever was thrown while working on a file into one of our errors. */
export function translate(cause: unknown, path: string): EdgewiseError {
  if (cause instanceof EdgewiseError) return cause as EdgewiseError;
  const detail = cause instanceof Error ? cause.message : String(cause);
  const [code, description] = meaningOf(resultCodeOf(cause), detail);
  return new StorageError(code, `The file ${path} ${description} (${detail})`, { cause });
}

/** For a value that its column cannot have. SQLite does not check types on reading. */
export function damagedRow(expected: string): Error {
  return Object.assign(new Error(`a column does not hold ${expected}`), { code: DAMAGED_ROW });
}

function meaningOf(result: string, detail: string): Meaning {
  if (detail.startsWith('no such table: edgewise_')) return ['GRAPH_NOT_FOUND', 'no longer holds the graph'];
  if (result === DAMAGED_ROW || cannotParse(result, detail)) return ['CORRUPTED', 'holds a damaged row'];
  if (result === 'SQLITE_ERROR' && MISSHAPEN.test(detail)) return ['CORRUPTED', 'is damaged'];
  if (BROKEN_LAYOUT.test(result) && detail.includes(' edgewise_')) return ['CORRUPTED', 'is damaged'];
  const primary = result.split('_', 2).join('_');
  return MEANINGS.get(result) ?? MEANINGS.get(primary) ?? ['IO', 'could not be read or written'];
}

/** Both SQLite and JavaScript parse stored JSON, and both name it when they fail. */
function cannotParse(result: string, detail: string): boolean {
  return (result === '' || result === 'SQLITE_ERROR') && detail.includes('JSON');
}
