import { EdgewiseError, StorageError, type StorageErrorCode } from '@edgewise/core/storage';

/** LevelDB reports a system error only by its text. */
const CAUSES: readonly (readonly [pattern: RegExp, code: StorageErrorCode, summary: string])[] = [
  [/^LEVEL_LOCKED /, 'LOCKED', 'is already open, in this process or another'],
  [
    /^(ENOSPC|EDQUOT|EFBIG) |: (No space left on device|Dis[kc] quota exceeded|File too large)$/,
    'OUT_OF_SPACE',
    'has no room to grow',
  ],
  [
    /^EROFS |: Read-only file system$/,
    'READ_ONLY',
    'is on a read-only file system, where LevelDB cannot open',
  ],
  [
    /^LEVEL_CORRUPTION |^\S* Corruption: |\.ldb: Invalid argument$|\(create_if_missing is false\)$/,
    'CORRUPTED',
    'is damaged',
  ],
  [/(MANIFEST-\d+|\.ldb|\.sst): No such file or directory$/, 'CORRUPTED', 'has lost a file'],
];

/** Turns an error of LevelDB or the file system into ours. */
export function storageError(error: unknown, folder: string): EdgewiseError {
  if (error instanceof EdgewiseError) return error as EdgewiseError;
  let root = error;
  while (root instanceof Error && root.cause !== undefined) root = root.cause;
  const detail = root instanceof Error ? root.message : String(root);
  const text = `${systemCode(root) ?? ''} ${detail}`;
  const [, code, summary] = CAUSES.find(([pattern]) => pattern.test(text)) ?? [];
  const message = `The graph in ${folder} ${summary ?? 'cannot be read or written'} (${detail})`;
  return new StorageError(code ?? 'IO', message, { cause: error });
}

/** Runs `work`, and fails only with our errors. */
export async function withStorageErrors<T>(folder: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw storageError(error, folder);
  }
}

/** The error of a write that has failed, and may still show up later. */
export function mayBeStored(cause: EdgewiseError): EdgewiseError {
  if (cause.code === 'COMMIT_UNKNOWN') return cause;
  const message = `A write may or may not have been stored. ${cause.message}`;
  return new StorageError('COMMIT_UNKNOWN', message, { cause });
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function damaged(what: string): StorageError {
  return new StorageError('CORRUPTED', `The LevelDB store is damaged: ${what}`);
}
