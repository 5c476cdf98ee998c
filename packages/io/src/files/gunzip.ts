import { ImportError } from '@edgewise/core';
import { pastLimit } from './limits.js';

/** Up to this size, a file may have any ratio. */
export const FREE_BYTES = 2 ** 24;

export function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

export async function* gunzip(
  packed: AsyncIterable<Buffer>,
  file: string,
  maxRatio: number,
): AsyncGenerator<Buffer, void> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const inflater = createGunzip({ chunkSize: 2 ** 18 });
  const fed = new Promise((resolve) => pipeline(packed, inflater, resolve));
  let size = 0;
  try {
    for await (const chunk of inflater as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > FREE_BYTES && size > inflater.bytesWritten * maxRatio) {
        const what = `The gzip data grows to more than ${maxRatio} times its size, as a gzip bomb does`;
        throw pastLimit('gzipRatio', what, { file });
      }
      yield chunk;
    }
  } catch (cause) {
    if (cause instanceof ImportError) throw cause;
    const message = `The gzip data is damaged or cut short (${(cause as Error).message})`;
    throw new ImportError('INVALID_FORMAT', message, { file }, { cause });
  } finally {
    inflater.destroy();
    await fed;
  }
}
