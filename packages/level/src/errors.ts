import { EdgewiseError, StorageError, type StorageErrorCode } from '@edgewise/core/storage';

type Cause = readonly [code: StorageErrorCode, summary: string, patterns: readonly RegExp[]];

/**
 * LevelDB reports a system error only by its text: that of a C library, or of Windows, which ends with a
 * full stop. Any failure to open a `LOCK` file on Windows has the code `LEVEL_LOCKED`, so that comes last.
 */
const CAUSES: readonly Cause[] = [
  [
    'OUT_OF_SPACE',
    'has no room to grow',
    [
      /^(ENOSPC|EDQUOT|EFBIG) /,
      /: (No space left on device|(Dis[kc] q|Q)uota exceeded|File too large)$/,
      /: (There is not enough space on the disk|The disk is full)\.$/,
      /: The requested file operation failed because the storage quota was exceeded\./,
    ],
  ],
  [
    'READ_ONLY',
    'is on a read-only file system, where LevelDB cannot open',
    [/^EROFS /, /: (Read-only file system|The media is write protected\.)$/],
  ],
  [
    'CORRUPTED',
    'is damaged',
    [/^LEVEL_CORRUPTION |^\S* Corruption: /, /\.ldb: Invalid argument$/, /\(create_if_missing is false\)$/],
  ],
  [
    'CORRUPTED',
    'has lost a file',
    [/(MANIFEST-\d+|\.ldb|\.sst): (No such file or directory|The system cannot find the file specified\.)$/],
  ],
  ['LOCKED', 'is already open, in this process or another', [/^LEVEL_LOCKED (?!.*: Access is denied\.$)/]],
];

/** Turns an error of LevelDB or the file system into ours. */
export function storageError(error: unknown, folder: string): EdgewiseError {
  if (error instanceof EdgewiseError) return error as EdgewiseError;
  let root = error;
  while (root instanceof Error && root.cause !== undefined) root = root.cause;
  const detail = (root instanceof Error ? root.message : String(root)).replace(/\r\n/g, ' ').trimEnd();
  const text = `${systemCode(root) ?? ''} ${detail}`;
  const [code, summary] =
    CAUSES.find(([, , patterns]) => patterns.some((pattern) => pattern.test(text))) ?? [];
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
