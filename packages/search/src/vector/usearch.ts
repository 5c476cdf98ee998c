// All use of usearch and of Node, loaded when an index first needs them.
import { StorageError } from '@edgewise/core';

/** The part of usearch's `Index` that is used. Its own types are not there where it is not installed. */
export interface NativeIndex {
  add(keys: BigUint64Array, vectors: Float32Array[], threads: number): void;
  search(vector: Float32Array, count: number, threads: number): { keys: BigUint64Array };
  size(): number;
  save(path: string): void;
  load(path: string): void;
}

export interface Usearch {
  /** How many threads add vectors. */
  readonly threads: number;
  create(config: Readonly<Record<string, unknown>>): NativeIndex;
  save(index: NativeIndex): Promise<{ bytes: Uint8Array; size: number }>;
  load(index: NativeIndex, bytes: Uint8Array): Promise<void>;
  checksum(parts: readonly Uint8Array[]): number;
}

const MAX_THREADS = 8;

let loading: Promise<Usearch | undefined> | undefined;

/** Gives `undefined` where the package is not installed or has no binary, and in a browser. */
export function loadUsearch(): Promise<Usearch | undefined> {
  return (loading ??= Promise.resolve()
    .then(load)
    .catch(() => undefined));
}

function load(): Usearch {
  // Without import statements, a bundler for browsers finds nothing here that it cannot resolve.
  const { createRequire } = process.getBuiltinModule('node:module');
  const { mkdtemp, readFile, rm, writeFile } = process.getBuiltinModule('node:fs/promises');
  const { availableParallelism, tmpdir } = process.getBuiltinModule('node:os');
  const paths = process.getBuiltinModule('node:path');
  const { crc32 } = process.getBuiltinModule('node:zlib');
  const { Index } = createRequire(import.meta.url)('usearch') as {
    Index: new (config: object) => NativeIndex;
  };

  /** usearch saves and loads by path only. */
  async function withFile<T>(work: (path: string) => Promise<T>): Promise<T> {
    let folder: string | undefined;
    try {
      folder = await mkdtemp(paths.join(tmpdir(), 'edgewise-vectors-'));
      return await work(paths.join(folder, 'index'));
    } catch (cause) {
      throw new StorageError('IO', `A vector index could not pass through a temporary file in ${tmpdir()}`, {
        cause,
      });
    } finally {
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  }

  return {
    threads: Math.min(MAX_THREADS, availableParallelism()),
    create: (config) => new Index(config),
    save: (index) =>
      withFile(async (path) => {
        index.save(path);
        return { size: index.size(), bytes: await readFile(path) };
      }),
    load: (index, bytes) =>
      withFile(async (path) => {
        await writeFile(path, bytes);
        index.load(path);
      }),
    checksum: (parts) => parts.reduce((sum, part) => crc32(part, sum), 0),
  };
}
