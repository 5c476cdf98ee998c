// All use of usearch and of Node, loaded when an index first needs them.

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
  /** Whether there is a temporary folder to write in. It may still be too full to save or load an index. */
  canSave(): Promise<boolean>;
  save(index: NativeIndex): Promise<{ bytes: Uint8Array; size: number } | undefined>;
  /** Tells whether it has. */
  load(index: NativeIndex, bytes: Uint8Array): Promise<boolean>;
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

  let hasWarned = false;

  /** usearch saves and loads by path only. A failure gives `undefined`, as a scan finds the same vectors. */
  async function withFile<T>(work: (path: string) => T | Promise<T>): Promise<T | undefined> {
    try {
      const folder = await mkdtemp(paths.join(tmpdir(), 'edgewise-vectors-'));
      try {
        return await work(paths.join(folder, 'index'));
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    } catch (cause) {
      if (!hasWarned) {
        process.emitWarning(
          `A vector index could not pass through a temporary file in ${tmpdir()}, so searches scan every ` +
            `vector. Set TMPDIR to a writable folder with room for the index (${String(cause)})`,
        );
      }
      hasWarned = true;
      return undefined;
    }
  }

  return {
    threads: Math.min(MAX_THREADS, availableParallelism()),
    create: (config) => new Index(config),
    canSave: async () => (await withFile(() => true)) ?? false,
    save: (index) =>
      withFile(async (path) => {
        index.save(path);
        return { size: index.size(), bytes: await readFile(path) };
      }),
    load: async (index, bytes) =>
      (await withFile(async (path) => {
        await writeFile(path, bytes);
        index.load(path);
        return true;
      })) ?? false,
    checksum: (parts) => parts.reduce((sum, part) => crc32(part, sum), 0),
  };
}
