import {
  type GraphStorage,
  type GraphStorageMut,
  type MaybePromise,
  StorageError,
  type Store,
  type StoreInfo,
  type StoreOptions,
  type WriteOptions,
} from '@edgewise/core/storage';
import { problemsOf } from './check.js';
import { type AnyConnection, Connection } from './connection.js';
import { translate } from './errors.js';
import { connectOrCopy, FileCopy } from './file-copy.js';
import { leaveWal, sizeOf } from './file.js';
import { describeGraph } from './format.js';
import { MIN_READ_WAIT_MS, type LockWait, UnseenTime, WriterBackoff, whenUnlocked } from './lock-wait.js';
import { checkpointOnThread } from './long-log.js';
import type { Settings } from './options.js';
import { Pool } from './pool.js';
import { Snapshots } from './snapshots.js';
import { ThreadWriter } from './thread-writer.js';
import { SqliteWriter } from './writer.js';

export class SqliteStore implements Store {
  readonly #settings: Settings;
  readonly #options: StoreOptions;
  readonly #format: number;
  readonly #pool: Pool;
  readonly #snapshots: Snapshots;
  readonly #readWait: LockWait;
  readonly #backoff = new WriterBackoff();
  readonly #unseen = new UnseenTime();
  #inspector: Connection | undefined;
  /** What is read in place of the file, for as long as that cannot have a log. */
  #copy: FileCopy | undefined;
  #closed = false;

  constructor(settings: Settings, first: Connection | FileCopy, options: StoreOptions, format: number) {
    this.#settings = settings;
    this.#options = options;
    this.#format = format;
    this.#pool = new Pool(settings, options.readOnly);
    this.#snapshots = new Snapshots(this.#pool);
    const lockTimeout = Math.max(options.lockTimeout, MIN_READ_WAIT_MS);
    this.#readWait = { path: settings.path, lockTimeout };
    this.#adopt(first);
  }

  read(): MaybePromise<GraphStorage> {
    return this.#whenReadable(() => (this.#currentCopy() ?? this.#snapshots).view());
  }

  async write({ durability, signal, large }: WriteOptions): Promise<GraphStorageMut> {
    const onThread = large ? await this.#pool.connectOnThread().catch(() => undefined) : undefined;
    const pause = this.#backoff.giveWay();
    if (pause) await pause;
    let connection: AnyConnection = onThread ?? (await this.#whenReadable(() => this.#pool.takeUnchecked()));
    const begin = (): void => {
      if (!connection.isAliveNow()) connection = this.#pool.take();
      connection.beginWrite(durability);
    };
    try {
      signal?.throwIfAborted();
      await whenUnlocked(begin, {
        path: this.#settings.path,
        lockTimeout: this.#options.lockTimeout,
        signal,
        progress: () => (connection.database.open ? connection.dataVersion() : undefined),
      });
    } catch (error) {
      this.#pool.give(connection);
      throw error;
    }
    const began = performance.now();
    const release = (): void => {
      if (this.#unseen.add(began, !connection.database.inTransaction)) connection.commitNothing();
      this.#pool.give(connection);
      this.#backoff.ended();
    };
    if (connection === onThread) return new ThreadWriter(onThread, release);
    return new SqliteWriter(connection, release, () => checkpointOnThread(this.#pool));
  }

  info(): StoreInfo {
    const { path } = this.#settings;
    const sizes = { fileSize: sizeOf(path), logSize: sizeOf(`${path}-wal`) };
    return { location: path, formatVersion: this.#format, ...sizes };
  }

  async check(signal?: AbortSignal): Promise<readonly string[]> {
    const wait = { lockTimeout: this.#readWait.lockTimeout, signal };
    return await this.#whenReadable(() => {
      const copy = this.#currentCopy();
      if (copy) return problemsOf(copy.connection, wait);
      // A new connection has no pages in memory, so it sees the file as it is.
      const connection = this.#pool.connect(true);
      return problemsOf(connection, wait).finally(() => connection.close());
    });
  }

  /** Runs some work on a connection that cannot write, and that sees the latest commit. */
  inspect<T>(work: (connection: Connection) => T): MaybePromise<T> {
    return this.#whenReadable(() => {
      const copy = this.#currentCopy();
      if (copy) return work(copy.connection);
      if (!this.#inspector?.isAliveNow()) this.#inspector = this.#pool.connect(true);
      return work(this.#inspector);
    });
  }

  close(): void {
    this.#closed = true;
    try {
      this.#adopt(undefined);
      this.#inspector?.close();
      this.#snapshots.close();
      if (this.#options.archive) this.#archive();
    } catch (error) {
      throw translate(error, this.#settings.path);
    } finally {
      this.#pool.close();
    }
  }

  /** A file that somebody else has open is in use, and stays in WAL mode. */
  #archive(): void {
    const last = this.#pool.take();
    try {
      this.#pool.close();
      // Only EXTRA syncs the removal of the journal, which would otherwise undo the change after a power cut.
      last.database.exec('PRAGMA synchronous = EXTRA');
      leaveWal(last);
    } finally {
      last.close();
    }
  }

  #currentCopy(): FileCopy | undefined {
    if (this.#copy?.isCurrent() === false)
      this.#adopt(connectOrCopy(this.#settings, this.#options.readOnly, () => this.#pool.take()));
    return this.#copy;
  }

  #adopt(source: Connection | FileCopy | undefined): void {
    this.#copy?.close();
    this.#copy = source instanceof FileCopy ? source : undefined;
    if (source instanceof Connection) this.#pool.give(source);
  }

  #whenReadable<T>(attempt: () => T): MaybePromise<T> {
    return whenUnlocked(() => {
      if (this.#closed) throw new StorageError('CLOSED', `${describeGraph(this.#settings)} is closed`);
      return attempt();
    }, this.#readWait);
  }
}
