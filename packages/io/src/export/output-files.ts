import { EdgewiseError, StorageError } from '@edgewise/core';
import { describeInput, invalidArgument } from '@edgewise/core/internal';
import { link, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that is to be written. It is gzipped if its name ends in `.gz`. */
export interface Output {
  readonly path: string;
  readonly text: AsyncIterable<string>;
}

/** Where an output goes, and where it is until it is complete. */
interface Place {
  readonly path: string;
  readonly draft: string;
  /** The permissions of the file that it replaces. */
  readonly mode: number | undefined;
}

const CHUNK_LENGTH = 2 ** 17;

export function pathOf(target: string | URL, caller: string): string {
  if (target instanceof URL && target.protocol === 'file:') return fileURLToPath(target);
  if (typeof target === 'string' && target !== '' && !target.includes('\0')) return target;
  throw invalidArgument(`${caller} takes the path of a file, not ${describeInput(target)}`);
}

/** Writes files under other names, and gives them their own only once all are complete and on disk. */
export async function writeOutputs(outputs: readonly Output[], overwrite: boolean): Promise<void> {
  const places: Place[] = [];
  try {
    for (const { path } of outputs) places.push(await explained(path, () => placeFor(path, overwrite)));
    for (const [i, output] of outputs.entries())
      await explained(output.path, () => writeDraft(output, places[i]));
    for (const place of places) await explained(place.path, () => publish(place, overwrite));
  } finally {
    for (const { draft } of places) await rm(draft, { force: true }).catch(() => undefined);
  }
}

async function placeFor(given: string, overwrite: boolean): Promise<Place> {
  const stats = await stat(given).catch(() => undefined);
  if (stats && !stats.isFile()) throw new StorageError('IO', `${given} is a folder or a device, not a file`);
  if (stats && !overwrite) throw alreadyThere(given);
  const path = stats ? await realpath(given) : given;
  const draft = join(dirname(path), `.edgewise-${globalThis.crypto.randomUUID()}.part`);
  return { path, draft, mode: stats && stats.mode & 0o777 };
}

async function writeDraft({ path, text }: Output, { draft, mode }: Place): Promise<void> {
  const handle = await open(draft, 'wx', mode);
  try {
    const write = async (chunks: AsyncIterable<string | Buffer>): Promise<void> => {
      for await (const chunk of chunks) await handle.writeFile(chunk);
    };
    await (/\.gz$/i.test(path) ? writeGzipped(inChunks(text), write) : write(inChunks(text)));
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function writeGzipped(
  chunks: AsyncGenerator<string, void>,
  write: (packed: AsyncIterable<Buffer>) => Promise<void>,
): Promise<void> {
  const [{ createGzip }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream/promises'),
  ]);
  try {
    await pipeline(chunks, createGzip({ chunkSize: CHUNK_LENGTH }), write);
  } finally {
    // A pipeline that fails does not wait for its source, which has cursors to close.
    await chunks.return();
  }
}

async function* inChunks(text: AsyncIterable<string>): AsyncGenerator<string, void> {
  let chunk = '';
  for await (const part of text) {
    chunk += part;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

async function publish({ path, draft }: Place, overwrite: boolean): Promise<void> {
  if (overwrite) await rename(draft, path);
  else await linkNew(draft, path);
  // Not every system can sync a folder.
  const folder = await open(dirname(path)).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Unlike renaming, linking fails if a file has appeared meanwhile. Some file systems have no links. */
async function linkNew(draft: string, path: string): Promise<void> {
  try {
    await link(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') throw alreadyThere(path);
    await rename(draft, path);
  }
}

function alreadyThere(path: string): EdgewiseError {
  return new EdgewiseError(
    'FILE_EXISTS',
    `The file ${path} is there already. The option overwrite replaces it`,
  );
}

async function explained<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const { code, syscall } = (cause ?? {}) as NodeJS.ErrnoException;
    if (syscall === undefined) throw cause;
    if (code === 'ENOSPC' || code === 'EDQUOT')
      throw new StorageError('OUT_OF_SPACE', `There is no space left to write ${path}`, { cause });
    const reason = code === 'ENOENT' ? `there is no folder ${dirname(path)}` : code;
    throw new StorageError('IO', `The file ${path} cannot be written: ${reason}`, { cause });
  }
}
