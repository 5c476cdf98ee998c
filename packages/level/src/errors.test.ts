import { expect, it } from 'vitest';
import { storageError } from './errors.js';

// As env_posix.cc and env_win.cc of LevelDB put them together, with the codes that `level` gives them.
it.each([
  ['/g/000003.log: No space left on device', 'OUT_OF_SPACE'],
  ['/g/000003.log: Disk quota exceeded', 'OUT_OF_SPACE'],
  ['/g/000003.log: Quota exceeded', 'OUT_OF_SPACE'],
  ['/g/LOCK: Read-only file system', 'READ_ONLY'],
  ['/g/MANIFEST-000002: No such file or directory', 'CORRUPTED'],
  ['/g/000003.log: Input/output error', 'IO'],
  ['lock /g/LOCK: Resource temporarily unavailable', 'LOCKED'],
  ['C:\\g/000003.logAppend: cannot write: There is not enough space on the disk.\r\n', 'OUT_OF_SPACE'],
  ['C:\\g/000003.log: The disk is full.\r\n', 'OUT_OF_SPACE'],
  [
    'C:\\g/000003.log: The requested file operation failed because the storage quota was exceeded.\r\nTo free up disk space',
    'OUT_OF_SPACE',
  ],
  ['LockFile C:\\g/LOCK: There is not enough space on the disk.\r\n', 'OUT_OF_SPACE'],
  ['LockFile C:\\g/LOCK: The media is write protected.\r\n', 'READ_ONLY'],
  ['LockFile C:\\g/LOCK: Access is denied.\r\n', 'IO'],
  [
    'LockFile C:\\g/LOCK: The process cannot access the file because it is being used by another process.\r\n',
    'LOCKED',
  ],
  ['C:\\g/MANIFEST-000002: The system cannot find the file specified.\r\n', 'CORRUPTED'],
  ['C:\\g/000005.ldb: The system cannot find the file specified.\r\n', 'CORRUPTED'],
  ['C:\\g/000005.ldb: Access is denied.\r\n', 'IO'],
])('the I/O error %j is %s', (text, code) => {
  const cause = Object.assign(new Error(`IO error: ${text}`), {
    code: /^lock/i.test(text) ? 'LEVEL_LOCKED' : 'LEVEL_IO_ERROR',
  });
  const error = storageError(new Error('Database failed to open', { cause }), 'g');
  expect(error.code).toBe(code);
  expect(error.message).not.toMatch(/[\r\n]/);
});
